import { readdirSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { parseCase, verify } from "../api/index.ts";
import template from "../cases/templates/benchmark.yaml";

vi.spyOn(console, "log").mockImplementation(() => {});

test.each([
  ["new-geometry", "resistance", 1e-8],
  ["new-rate-law", "density", 1e-8],
  ["new-term", "share", 1e-6],
  ["new-equation", "hottest", 1e-6],
  ["new-transient", "arrival", 1e-4],
  ["heated-cell", "hottest", 1e-4],
  ["poisson-boltzmann", "charge", 1e-6],
])("%s gives the exact %s", async (name, quantity, tolerance) => {
  const example = await import(`../examples/${name}.ts`);
  expect(Math.abs(example[quantity] / example.exact - 1)).toBeLessThan(tolerance);
});

test("the study of convergence shows the rate 2p, in under 40 lines", async () => {
  const { series } = await import("../examples/convergence.ts");
  expect(series.map(({ rate }) => Math.round(rate))).toEqual([2, 4, 6, 8]);
  expect(readFileSync(new URL("../examples/convergence.ts", import.meta.url), "utf8").split("\n").length).toBeLessThan(
    40,
  );
});

test("the benchmark passes at each time, in under 40 lines, as its template does", async () => {
  const { passed, checks } = await import("../examples/benchmark.ts");
  expect([passed, checks.length]).toEqual([true, 9]);
  expect(verify(parseCase(template)).checks.map((check) => check.passed)).toEqual([true, true, true, true]);
  for (const text of [readFileSync(new URL("../examples/benchmark.ts", import.meta.url), "utf8"), template])
    expect(text.split("\n").length).toBeLessThan(40);
});

test.each(["heated-cell", "poisson-boltzmann"])("the example and the template %s have under 40 lines", (name) => {
  for (const file of [`../examples/${name}.ts`, `../cases/templates/${name}.yaml`])
    expect(readFileSync(new URL(file, import.meta.url), "utf8").split("\n").length).toBeLessThan(40);
});

test("the extension examples are short, and import only what is public", () => {
  const folder = new URL("../examples/", import.meta.url);
  for (const name of readdirSync(folder).filter((file) => file.startsWith("new-"))) {
    const text = readFileSync(new URL(name, folder), "utf8");
    expect(text.split("\n").length).toBeLessThan(60);
    for (const [, source] of text.matchAll(/from "(.*)"/g)) expect(source).toMatch(/^galvafem(\/\w+)?$/);
  }
});
