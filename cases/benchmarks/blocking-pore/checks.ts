import type { ImpedanceResult } from "../../../physics/result.ts";
import { edited, impedanceAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { poreImpedance } from "./exact.ts";

const [RADIUS, LENGTH] = [1e-6, 1e-3];
/** RC is 1 s, so these are also ωRC. */
const OMEGAS = [0.1, 1, 10, 100];

export const blockingPore: Variant = {
  run(solve) {
    const frequencies = OMEGAS.map((omega) => omega / (2 * Math.PI));
    const { impedance } = solve<ImpedanceResult>(edited(source, { "study.frequencies": frequencies }));
    const resistance = LENGTH / (Math.PI * RADIUS ** 2);
    return OMEGAS.flatMap((omega, k) => {
      // The thin limit leaves out a radial resistance of a/4κ in series with the wall.
      const accuracy = (omega / 8) * (RADIUS / LENGTH) ** 2 * 1.01;
      return impedanceAt(impedance, k, resistance, poreImpedance(omega), `Z/R at ωRC = ${omega}`, accuracy);
    });
  },
};
