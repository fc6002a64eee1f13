import { THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { bisect } from "../../maths/convergence.ts";

/** The current density at which symmetric Butler–Volmer kinetics and a resistance in Ω m² use up a positive voltage. */
export function slabCurrentDensity(voltage: number, resistance: number, i0: number): number {
  const overpotential = (i: number): number => 2 * THERMAL_VOLTAGE * Math.asinh(i / (2 * i0));
  return bisect((i) => overpotential(i) + resistance * i - voltage, 0, voltage / resistance);
}
