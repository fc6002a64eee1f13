// A concentration that is a straight line in time lets the steps grow very long, so what happens inside one must be found.
import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";

/** So thin that it stays well mixed to 1e-8, over a run of about a second. */
const THICKNESS = 1e-8;
const geometry = { layers: [{ name: "bath", thickness: THICKNESS }], area: 1 };
const diffusivity = 1e-8;

/** Solves c + K ln c = 1 − t by bisection in ln c. */
function remaining(half: number, t: number): number {
  let [low, high] = [-700, 0];
  for (let k = 0; k < 80; k++) {
    const middle = (low + high) / 2;
    if (Math.exp(middle) + half * middle > 1 - t) high = middle;
    else low = middle;
  }
  return Math.exp(low);
}

const cases = [1e-3, 1e-4, 1e-6].flatMap((half) => [1e-2, 1e-3].map((tolerance) => ({ half, tolerance })));

test.each(cases)(
  "a flux that saturates at $half stops when its reactant is gone, to $tolerance",
  ({ half, tolerance }) => {
    for (const last of [1.7, 4.1, 9.3]) {
      const times = Array.from({ length: 40 }, (_, k) => (last * (k + 1)) / 40);
      const { boundaries, errorEstimate } = solve({
        tolerance,
        geometry,
        species: { A: { diffusivity, bulk: 1 } },
        boundaries: { left: { flux: { A: `-(${THICKNESS} mol/(m2 s))*A/(A + ${half} mol/m3)` } } },
        study: { type: "transient", times },
      });
      const exact = times.map((t) => remaining(half, t) / (half + remaining(half, t)));
      const errors = exact.map((flux, k) => Math.abs(boundaries.left.flux.A[k] / THICKNESS + flux));
      expect(Math.max(...errors), `until ${last} s`).toBeLessThan(errorEstimate);
    }
  },
);
