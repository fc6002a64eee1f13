import type { ImpedanceResult } from "../../../physics/result.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { impedanceAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { finiteWarburg } from "./exact.ts";

const [LAYER, K0, CAPACITANCE] = [1e-4, 1e-4, 20e-6];
/** The resistance of a step whose rate constant is 1 m/s. */
const RESISTANCE_UNIT = THERMAL_VOLTAGE / (FARADAY * 1e-4);

function randlesCircuit(omega: number): { re: number; im: number } {
  let [re, im] = [RESISTANCE_UNIT / K0, 0];
  for (const diffusivity of [1e-9, 4e-10]) {
    const part = finiteWarburg((omega * LAYER ** 2) / diffusivity);
    re += (part.re * RESISTANCE_UNIT * LAYER) / diffusivity;
    im += (part.im * RESISTANCE_UNIT * LAYER) / diffusivity;
  }
  const [g, b] = [re / (re * re + im * im), omega * CAPACITANCE - im / (re * re + im * im)];
  return { re: g / (g * g + b * b), im: -b / (g * g + b * b) };
}

export const warburg: Variant = {
  tightest: 1e-6,
  run(solve) {
    const { frequencies, impedance } = solve<ImpedanceResult>(source);
    return frequencies.flatMap((f, k) =>
      impedanceAt(impedance, k, 1, randlesCircuit(2 * Math.PI * f), `Z (Ω) at ${f} Hz`),
    );
  },
};
