import { expect, onTestFinished, test } from "vitest";
import { allowWasm } from "../../base/wasm.ts";
import { edited } from "../../cases/benchmarks/benchmark.ts";
import { BENCHMARK_FILES } from "../../cases/benchmarks/files.ts";
import { BENCHMARKS } from "../../cases/benchmarks/index.ts";
import slab from "../../cases/benchmarks/slab/case.yaml";
import { verify } from "../../cases/benchmarks/verify.ts";
import { summariseVerification } from "../../report/verification.ts";
import closedForms from "../reference/closed-forms.json" with { type: "json" };

const sample = (...runs) => [{ name: "sample", title: "A sample", variants: runs.map((run) => ({ run })) }];

test.each(BENCHMARKS.map((benchmark) => [benchmark.name, benchmark]))(
  "%s passes, and gives the same numbers without the compiled hot loops",
  (name, benchmark) => {
    const { checks, claims } = verify([benchmark]);
    expect(checks.length).toBeGreaterThan(0);
    expect([...checks, ...claims].filter(({ passed }) => !passed)).toEqual([]);
    const byName = new Map(checks.map((check) => [check.quantity, check]));
    for (const [quantity, [expected, tolerance]] of Object.entries(closedForms[name] ?? {})) {
      expect(Math.abs(byName.get(quantity)?.expected / expected - 1), quantity).toBeLessThan(1e-10);
      expect(byName.get(quantity).tolerance / tolerance, quantity).toBeCloseTo(1, 6);
    }

    onTestFinished(() => allowWasm(true));
    allowWasm(false);
    // The variants of this one take seconds each, and run the same loops.
    const variants = name === "pore-periods" ? benchmark.variants.slice(0, 1) : benchmark.variants;
    const plain = verify([{ ...benchmark, variants }]);
    expect(plain.passed).toBe(true);
    // Sums in lanes round differently. That moves no error by a hundredth of its tolerance.
    const moved = plain.checks.filter(
      ({ error }, k) => !(Math.abs(error - checks[k].error) <= checks[k].tolerance / 100),
    );
    expect(moved).toEqual([]);
  },
);

test("every file that users can copy is run as a benchmark", () => {
  const run = new Set(BENCHMARKS.flatMap(({ variants }) => variants.map(({ source }) => source)));
  expect(Object.keys(BENCHMARK_FILES).filter((name) => !run.has(BENCHMARK_FILES[name]))).toEqual([]);
});

test("a wrong or missing number fails, and takes its claim with it", () => {
  const benchmarks = sample(() => [
    { quantity: "right", computed: 2 + 1e-6, expected: 2, claim: "A", printed: 2.01, note: "misprint" },
    { quantity: "wrong", computed: 2 + 3e-6, expected: 2, claim: "A" },
    { quantity: "scaled", computed: 2 + 3e-6, expected: 2, scale: 10, claim: "B" },
    { quantity: "missing", computed: null, expected: 0, scale: 1 },
  ]);
  const verification = verify(benchmarks);
  expect(verification.passed).toBe(false);
  expect(verification.checks.map(({ passed }) => passed)).toEqual([true, false, true, false]);
  const text = summariseVerification(verification, benchmarks);
  expect(text).toMatch(/right +2.000001000 +2.000000000 +2.01 +5.0e-7 +1.0e-6 +ok +misprint/);
  expect(text).toContain("FAILED, not confirmed: A\nconfirmed: B\n\n3 passed, 3 failed");
});

test("a claim known to be wrong passes by not being confirmed", () => {
  const passes = (confirmed) => verify(sample(() => [{ claim: "A", confirmed, holds: false }])).passed;
  expect([passes(false), passes(true)]).toEqual([true, false]);
});

test("a solve that fails is one failed check, and the rest still run", () => {
  const broken = (solve) => [solve(edited(slab, { "materials.slab.conductivity": -1 }))];
  const { checks } = verify(sample(broken, () => [{ quantity: "next", computed: 1, expected: 1 }]));
  expect(checks).toMatchObject([{ passed: false, note: expect.stringContaining("conductivity") }, { passed: true }]);
});
