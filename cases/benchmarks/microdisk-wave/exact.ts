import { THERMAL_VOLTAGE } from "../../maths/constants.ts";

/** The part of its limit that a steady Nernstian current has, on any shape. `ratio` is D_O/D_R. */
export function steadyWave(potential: number, ratio: number): number {
  return 1 / (1 + ratio * Math.exp(potential / THERMAL_VOLTAGE));
}
