import type { Dynamics } from "./dynamics.ts";
import type { Linearised } from "./linearised.ts";
import type { FrequencyResponse } from "./spectra.ts";
import { ByFactorisation } from "./spectrum-direct.ts";
import { ByKrylov } from "./spectrum-krylov.ts";

/** A few of the frequencies, with the lowest and the highest, such that each other is within a decade of one. */
export function anchorsOf(omegas: readonly number[]): number[] {
  const sorted = [...new Set(omegas)].sort((a, b) => a - b);
  const anchors = [sorted[0]];
  for (let k = 1; k < sorted.length; k++) {
    if (!(sorted[k + 1] <= 100.1 * anchors[anchors.length - 1])) anchors.push(sorted[k]);
  }
  return anchors;
}

/** The part of the tolerance that the algebra aims at, and the part beyond which the Krylov spaces are given up. */
const AIM = 0.01;
const MOST_SHARE = 0.2;
const ROUNDING = 1e-12;

/**
 * Uses Krylov spaces where they serve and pass their check, and otherwise a factorisation for each frequency. The load
 * must lie on border unknowns. Frequencies within a decade of the anchors are the cheapest to read.
 */
export function frequencyResponse(
  dynamics: Dynamics,
  linearised: Linearised,
  load: Float64Array,
  anchors: readonly number[],
  tolerance: number,
): FrequencyResponse {
  const aim = Math.max(ROUNDING, AIM * tolerance);
  const direct = (): FrequencyResponse => new ByFactorisation(linearised, load, aim);
  if (dynamics.orders.length > 1) return direct();
  const krylov = new ByKrylov(dynamics, linearised, load, anchors, aim);
  let response: FrequencyResponse = krylov;
  return {
    atRate: (rate) => krylov.atRate(rate),
    read: (...asked) => response.read(...asked),
    readChecked(...asked) {
      const checked = response.readChecked(...asked);
      if (checked.error <= MOST_SHARE * tolerance) return checked;
      response = direct();
      return response.readChecked(...asked);
    },
  };
}
