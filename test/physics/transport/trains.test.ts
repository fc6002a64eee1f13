import { expect, test } from "vitest";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { couple, D, LAYER, redox, run, slab, stirred, working } from "./cells.ts";

const [ON, OFF] = [2 ** -8, 3 * 2 ** -8];

/** The fall in concentration at the electrode, `age` into a pulse of unit flux, by the layer's cosine modes. */
function depletion(cycles, age, isStirred) {
  let sum = isStirred ? LAYER / D : LAYER / (3 * D) + (cycles * ON + age) / LAYER;
  for (let n = isStirred ? 0.5 : 1; n < 500; n++) {
    const rate = D * ((n * Math.PI) / LAYER) ** 2;
    const gain = -Math.expm1(-rate * ON) * Math.exp(-rate * OFF);
    const start = (gain * Math.expm1(-rate * (ON + OFF) * cycles)) / Math.expm1(-rate * (ON + OFF));
    sum += (2 * (start - 1) * Math.exp(-rate * age)) / (rate * LAYER);
  }
  return sum;
}

test.each([
  ["a stirred layer that settles", true, 2e-5, [200, 90_000]],
  ["a closed layer that runs down", false, 5e-7, [30_000]],
])("a long train of pulses in %s", (_, isStirred, flux, cycles) => {
  const pulses = [
    [ON, -FARADAY * flux],
    [OFF, 0],
  ];
  const times = cycles.map((count) => count * (ON + OFF) + ON / 2);
  const result = run(
    slab(),
    couple(),
    isStirred && stirred(),
    working({ currentDensity: { pulses }, kinetics: redox({ k0: 1e-6 }) }),
    {
      tolerance: 3e-3,
      study: { type: "transient", times },
    },
  );
  const exact = cycles.map((count) => flux * depletion(count, ON / 2, isStirred));
  const errors = result.electrodes.working.concentration.O.map((found, k) => Math.abs(1 - found - exact[k]));
  expect(Math.max(...errors) / Math.max(...exact)).toBeLessThan(result.errorEstimate);
});
