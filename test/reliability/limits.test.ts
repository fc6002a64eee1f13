import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "tsup";
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../base/limits.ts";
import { command } from "../../tsup.config.ts";

test("input past each limit is refused by name, under a heap of 512 MB", async () => {
  const outDir = mkdtempSync(join(tmpdir(), "galvafem-limits-"));
  onTestFinished(() => rmSync(outDir, { recursive: true }));
  const outExtension = () => ({ js: ".mjs" });
  await build({
    ...command,
    entry: { limits: "bench/limits.ts" },
    plugins: [],
    outDir,
    outExtension,
    config: false,
    silent: true,
  });
  const words = ["--max-old-space-size=512", join(outDir, "limits.mjs")];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const lines = stdout.trim().split("\n");
  expect(lines.length).toBeGreaterThan(30);
  expect(lines.filter((line) => !/InputError: .*limit/.test(line))).toEqual([]);
}, 400_000);

test("the manual gives every limit", () => {
  const page = readFileSync(new URL("../../docs/reference/limits.md", import.meta.url), "utf8").replace(/ +/g, " ");
  const spelt = (name, value) =>
    name.endsWith("Bytes")
      ? `${value / 2 ** 20} MiB`
      : value < 1e9
        ? value.toLocaleString("en-US")
        : value.toExponential().replace("+", "");
  expect(Object.entries(LIMITS).filter((limit) => !page.includes(`| ${spelt(...limit)} |`))).toEqual([]);
});
