import type { TransientResult } from "../../../physics/result.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";

const ELECTRONS = 2;
const HALF_PERIOD = 0.02;

/** The share of the couple that is reduced at the surface during half period k. */
function reducedShare(k: number): number {
  const potential = 0.2 - 0.01 * Math.floor(k / 2) + (k % 2 === 0 ? -0.05 : 0.05);
  return k < 0 ? 0 : 1 / (1 + Math.exp(potential / THERMAL_VOLTAGE));
}

/** Each change of that share starts a Cottrell current. This is their sum as half period k ends, over nFAc√(D/πτ). */
function sumOfSteps(k: number): number {
  let sum = 0;
  for (let j = 0; j <= k; j++) sum += (reducedShare(j) - reducedShare(j - 1)) / Math.sqrt(k + 1 - j);
  return sum;
}

export const squareWave: Variant = {
  tolerance: 1e-5,
  tightest: 1e-6,
  run(solve) {
    const { forward, reverse, net } = solve<TransientResult>(source).voltammograms?.left ?? {};
    const unit = -ELECTRONS * FARADAY * 1e-4 * Math.sqrt(1e-9 / (Math.PI * HALF_PERIOD));
    const exact = (k: number): number[] => {
      const [first, second] = [sumOfSteps(2 * k), sumOfSteps(2 * k + 1)];
      return [first, second, first - second];
    };
    return [10, 20, 25, 40].flatMap((k) =>
      Object.entries({ forward, reverse, net }).map(([name, currents], j) => ({
        quantity: `${name} at ${200 - 10 * k} mV/n`,
        computed: currents && currents[k] / unit,
        expected: exact(k)[j],
        scale: exact(20)[2],
      })),
    );
  },
};
