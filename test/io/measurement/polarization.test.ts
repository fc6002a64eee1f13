import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { polarizationCurve } from "../../../io/formats/measurement/polarization.ts";
import { seeded } from "../../solvers/dense/random.ts";

const grid = (count, from, to) => Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
const butlerVolmer = (e) => 0.1 * (Math.exp(12 * e) - Math.exp(-25 * e));
const limited = (e) => butlerVolmer(e) / (1 + Math.max(0, -butlerVolmer(e)) / 2);
const passive = (e) => butlerVolmer(e) / (1 + Math.exp(60 * (e - 0.25))) + 0.01 * Math.exp(3 * e);

function sample(law, count, noise = 0, seed = 1) {
  const random = seeded(seed);
  const draws = Array.from({ length: 12 * count }, random);
  const mean = draws.reduce((a, b) => a + b) / draws.length;
  const spread = Math.sqrt(draws.reduce((sum, draw) => sum + (draw - mean) ** 2, 0) / count);
  const normal = (k) => draws.slice(12 * k, 12 * k + 12).reduce((sum, draw) => sum + draw - mean, 0) / spread;
  const potentials = grid(count, -0.5, 0.5).reverse();
  return polarizationCurve(
    potentials,
    potentials.map((e, k) => law(e) * (1 + noise * normal(k))),
  );
}

/** Relative to the current, or near its zero to the exchange current. */
const errors = (curve, law) =>
  grid(777, -0.49, 0.49).map((e) => Math.abs(curve.current(e) - law(e)) / (Math.abs(law(e)) + 0.1));
const worstError = (curve, law) => Math.max(...errors(curve, law));

describe("a measured polarization curve", () => {
  test("a straight line is kept exactly, also beyond its ends", () => {
    for (const count of [2, 3, 50]) {
      const curve = sample((e) => 3 * e + 1, count);
      for (const e of [-2, -0.123, 0.4, 5])
        expect([curve.current(e), curve.slope(e)]).toEqual([expect.closeTo(3 * e + 1, 11), expect.closeTo(3, 11)]);
    }
  });

  test("a Tafel line needs only a few points", () => {
    const tafel = (e) => Math.exp(20 * e);
    expect(worstError(sample(tafel, 5), tafel)).toBeLessThan(1e-3);
  });

  test("clean points are followed at third order or better", () => {
    const [coarse, fine] = [51, 101].map((count) => worstError(sample(butlerVolmer, count), butlerVolmer));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(2.8);
    expect(fine).toBeLessThan(1e-3);
  });

  test.each([1, 2, 3, 4, 5])("noise of a twentieth is averaged out and hides no passive region (seed %d)", (seed) => {
    for (const law of [butlerVolmer, limited, passive]) {
      const curve = sample(law, 2000, 0.05, seed);
      // The raw points miss by 0.05 on average and by about 0.17 at worst. Little can be averaged at a sharp bend.
      expect(Math.hypot(...errors(curve, law)) / Math.sqrt(777)).toBeLessThan(0.05 / 4);
      expect(worstError(curve, law)).toBeLessThan(0.17 / 2);
      expect(curve.monotone).toBe(law !== passive);
    }
  });

  test("repeated potentials are averaged, and one potential is no curve", () => {
    expect(polarizationCurve([1, 0, 1], [1, 0, 3]).current(1)).toBeCloseTo(2, 12);
    expect(polarizationCurve([1, 1], [1, 2])).toBeUndefined();
  });

  test("on any points the slope is the derivative, and a monotone curve never falls", () => {
    const points = fc.uniqueArray(fc.tuple(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -99, max: 99 })), {
      minLength: 2,
      maxLength: 40,
      size: "max",
      selector: ([e]) => e,
    });
    const property = fc.property(points, (pairs) => {
      const curve = polarizationCurve(
        pairs.map(([e]) => e),
        pairs.map(([, i]) => i),
      );
      for (const e of grid(181, -45, 45)) {
        const difference = (curve.current(e + 1e-7) - curve.current(e - 1e-7)) / 2e-7;
        expect(Math.abs(curve.slope(e) - difference)).toBeLessThan(1e-3 * (1 + Math.abs(difference)));
        if (curve.monotone) expect(curve.slope(e)).toBeGreaterThan(-1e-12);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });
});
