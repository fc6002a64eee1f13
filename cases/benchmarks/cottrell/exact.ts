import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { integrate } from "../../maths/quadrature.ts";

/** A one-electron couple with only O in the bulk, and α = ½. */
export interface Couple {
  readonly bulk: number;
  readonly oxidized: number;
  readonly reduced: number;
  readonly k0?: number;
}

/** exp(x²) erfc(x) = (2/√π) ∫₀^∞ exp(−u² − 2ux) du. */
function scaledErfc(x: number): number {
  return (2 / Math.sqrt(Math.PI)) * integrate((s, rest) => Math.exp(-(s / rest) * (s / rest + 2 * x)) / rest ** 2);
}

/** The current density at a plane, a time t after a step to `potential` from the formal one. */
export function stepDensity({ bulk, oxidized, reduced, k0 }: Couple, potential: number, t: number): number {
  const ratio = Math.exp(potential / THERMAL_VOLTAGE);
  const hindrance = 1 + ratio * Math.sqrt(oxidized / reduced);
  if (k0 === undefined) return (-FARADAY * bulk * Math.sqrt(oxidized / (Math.PI * t))) / hindrance;
  const forward = k0 / Math.sqrt(ratio);
  return -FARADAY * bulk * forward * scaledErfc(forward * hindrance * Math.sqrt(t / oxidized));
}

/** When a constant current density has used up O at a plane (Sand 1901). */
export function transitionTime({ bulk, oxidized }: Couple, density: number): number {
  return Math.PI * oxidized * ((FARADAY * bulk) / (2 * density)) ** 2;
}
