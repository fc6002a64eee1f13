import { describe, expect, test } from "vitest";
import { BENCHMARKS } from "../../cases/benchmarks/index.ts";
import { runVariant, trueError } from "../../cases/benchmarks/verify.ts";

const runs = BENCHMARKS.flatMap(({ name, variants }) =>
  variants
    .filter(({ derived }) => !derived)
    .flatMap((variant) =>
      [...new Set([1e-3, 1e-6, 1e-8].map((each) => Math.max(each, variant.tightest ?? 0)))].map((tolerance) => {
        let trial: ReturnType<typeof runVariant>;
        const run = () => {
          trial ??= runVariant(variant, tolerance);
          return { estimate: trial.errorEstimate, actual: trueError(trial) };
        };
        return [`${name} ${variant.label ?? ""}`.trim(), tolerance, run] as const;
      }),
    ),
);

describe("the error estimate is honest", () => {
  test.each(runs)("%s at %d: true error ≤ estimate ≤ tolerance", (_, tolerance, run) => {
    const { estimate, actual } = run();
    expect(estimate).toBeLessThanOrEqual(tolerance);
    expect(actual?.certain, actual?.quantity).toBeLessThanOrEqual(estimate);
  });

  test("over references good to 1e-10, the median estimate is within 100 times the true error", () => {
    const ratios = runs
      .map(([, , run]) => run())
      .filter(({ actual }) => actual.accuracy <= 1e-10)
      .map(({ estimate, actual }) => estimate / Math.max(actual.error, Number.EPSILON))
      .sort((a, b) => a - b);
    expect(ratios.length).toBeGreaterThan(50);
    expect(ratios[ratios.length >> 1]).toBeLessThan(100);
  });
});
