import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { checkFolder, writeFolder } from "../../node/folder.ts";
import { textFile } from "../../report/files/file.ts";

let root = "";
let folder = "";
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "galvafem-folder-"));
  folder = join(root, "deep", "out");
});
afterEach(() => rmSync(root, { recursive: true }));

const write = (files, command = "run") =>
  writeFolder(
    folder,
    command,
    Object.entries(files).map(([name, text]) => textFile(name, text)),
  );
const contents = () =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name !== ".galvafem-files.json")
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

test("a second run replaces its own files and removes its stale ones, and no others", () => {
  write({ "a.csv": "1 µA", "stale.csv": "1", "edited.csv": "1" });
  write({ "geometry.svg": "1" }, "inspect");
  writeFileSync(join(folder, "edited.csv"), "mine");
  writeFileSync(join(folder, "notes.txt"), "mine");
  write({ "a.csv": "2" });
  expect(contents()).toEqual({ "a.csv": "2", "edited.csv": "mine", "geometry.svg": "1", "notes.txt": "mine" });
});

test.each([
  ["b.csv", /not written by galvafem/],
  ["a.csv", /has changed/],
])("somebody's %s stops the whole write", (name, message) => {
  write({ "a.csv": "1", "c.csv": "1" });
  writeFileSync(join(folder, name), "mine");
  const before = contents();
  expect(() => write({ "c.csv": "2", "a.csv": "2", "b.csv": "2" })).toThrow(message);
  expect(contents()).toEqual(before);
});

test("a link is not written through", () => {
  write({ "a.csv": "1" });
  writeFileSync(join(root, "target"), "1");
  rmSync(join(folder, "a.csv"));
  symlinkSync(join(root, "target"), join(folder, "a.csv"));
  expect(() => write({ "a.csv": "2" })).toThrow(InputError);
  expect(readFileSync(join(root, "target"), "utf8")).toBe("1");
});

test("a failure halfway leaves the earlier files whole, and no draft", () => {
  write({ "a.csv": "1" });
  function* pieces() {
    yield "half";
    throw new Error("cut short");
  }
  expect(() => writeFolder(folder, "run", [textFile("a.csv", "2"), { name: "b.csv", pieces }])).toThrow("cut short");
  expect(contents()).toEqual({ "a.csv": "1" });
});

test("a damaged list vouches for nothing, and one that points outside the folder removes nothing", () => {
  write({ "a.csv": "1" });
  const list = join(folder, ".galvafem-files.json");
  writeFileSync(join(folder, "..", "a.csv"), "1");
  writeFileSync(list, readFileSync(list, "utf8").replace("a.csv", "../a.csv"));
  write({ "b.csv": "1" });
  expect(existsSync(join(folder, "..", "a.csv"))).toBe(true);
  writeFileSync(list, "{");
  expect(() => write({ "b.csv": "2" })).toThrow(/not written by galvafem/);
});

test("the early check makes nothing, and refuses a file in the folder's place", () => {
  checkFolder(folder, ["a.csv"]);
  expect(readdirSync(root)).toEqual([]);
  writeFileSync(join(root, "deep"), "");
  expect(() => checkFolder(folder, [])).toThrow(/where a folder is needed/);
  expect(() => checkFolder("", [])).toThrow(InputError);
});
