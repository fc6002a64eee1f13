import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { binaryCurrent, supportedLimit } from "./exact.ts";

/** The limiting current of diffusion alone, −FADc/δ, in A. */
const DIFFUSION_LIMIT = -FARADAY * 1e-8;

function variant(label: string, z: number, overpotential: number, support: number, expected: number): Variant {
  return {
    label,
    tolerance: 1e-5,
    tightest: 1e-6,
    run(solve) {
      const E = overpotential + (THERMAL_VOLTAGE / z) * Math.log(0.01);
      const { current } = solve(source, { E, z, support }).electrodes.working;
      return [{ quantity: "I over diffusion's limit", computed: current / (z * DIFFUSION_LIMIT), expected }];
    },
  };
}

export const binarySalt: Variant[] = [
  variant("1:1 salt at its limit", 1, -0.7, 0, binaryCurrent(-0.7, 1)),
  variant("2:2 salt on the wave", 2, -0.03, 0, binaryCurrent(-0.03, 2)),
  variant("as much inert salt", 1, -0.7, 10, supportedLimit(1)),
  variant("100 times as much", 1, -0.7, 1000, supportedLimit(100)),
];
