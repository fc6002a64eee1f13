import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { createFile } from "../../node/files.ts";
import { writeFolder } from "../../node/folder.ts";
import { textFile } from "../../report/files/file.ts";

/** Called before each change to the disk. */
const disk = vi.hoisted(() => ({ before: undefined }));
vi.mock("node:fs", async (original) => {
  const real = await original();
  const watched = ["openSync", "writeFileSync", "renameSync", "rmSync"].map((name) => [
    name,
    (...given) => {
      disk.before?.(name);
      return real[name](...given);
    },
  ]);
  return { ...real, ...Object.fromEntries(watched) };
});

const root = fs.mkdtempSync(join(tmpdir(), "galvafem-writes-"));
afterEach(() => {
  disk.before = undefined;
});
afterAll(() => fs.rmSync(root, { recursive: true }));

const NAMES = ["a.csv", "b.csv"];
const write = (folder, text) =>
  writeFolder(
    folder,
    "run",
    NAMES.map((name) => textFile(name, text)),
  );
const read = (folder) => NAMES.map((name) => fs.readFileSync(join(folder, name), "utf8"));

function fillAfter(writes) {
  let left = writes;
  disk.before = (call) => {
    if (call === "writeFileSync" && left-- <= 0) throw Object.assign(new Error("no space"), { code: "ENOSPC" });
  };
}

test("a kill at any moment leaves each file whole, and the next run mends the folder", () => {
  const folder = join(root, "killed");
  write(folder, "old");
  const moments = [];
  disk.before = () => {
    moments.push(join(root, `moment-${moments.length}`));
    fs.cpSync(folder, moments.at(-1), { recursive: true });
  };
  write(folder, "new");
  disk.before = undefined;
  expect(new Set(moments.map((copy) => read(copy).join()))).toEqual(new Set(["old,old", "new,old", "new,new"]));
  for (const copy of moments) {
    for (const name of fs.readdirSync(copy)) fs.utimesSync(join(copy, name), 1, 1);
    write(copy, "next");
    expect([read(copy), fs.readdirSync(copy).length]).toEqual([["next", "next"], 3]);
  }
});

test.each([0, 1, 2, 3])("a disk that fills after %i writes is named, and leaves one run's files", (writes) => {
  const folder = join(root, `full-${writes}`);
  write(folder, "old");
  fillAfter(writes);
  expect(() => write(folder, "new")).toThrow("The disk is full");
  expect([read(folder), fs.readdirSync(folder).length]).toEqual([NAMES.map(() => (writes < 3 ? "old" : "new")), 3]);
});

test("a new case that does not fit leaves no stump to block the next try", () => {
  fillAfter(0);
  expect(() => createFile(join(root, "case.yaml"), "title: A")).toThrow("The disk is full");
  expect(fs.existsSync(join(root, "case.yaml"))).toBe(false);
});
