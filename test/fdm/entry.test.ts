import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

function importStrictly(file: string): void {
  const script = `await import(${JSON.stringify(new URL(file, import.meta.url))})`;
  const flags = ["--disallow-code-generation-from-strings", "--import", "tsx", "--input-type=module"];
  execFileSync(process.execPath, [...flags, "--eval", script], { stdio: "pipe" });
}

test("only the entry for views needs to generate code", { timeout: 60_000 }, () => {
  expect(() => importStrictly("../../api/index.ts")).not.toThrow();
  expect(() => importStrictly("../../api/fdm.ts")).toThrow(/Code generation/);
});
