import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { cylinderDensity } from "./exact.ts";

const RADIUS = 1e-3;
/** κE, in A/m². */
const FAR_DENSITY = 200;

export const floatingCylinder: Variant[] = [1, 0.01].map((wagner) => ({
  label: `κRt/a = ${wagner}`,
  run(solve) {
    const result = solve(source, { wagner });
    const peak = cylinderDensity(0, wagner);
    // The net current is zero, so i_avg stands for the mean of |i|.
    const mean = (2 / Math.PI) * peak;
    const at = (probe: string, angle: number) =>
      densityAt(result, probe, mean * FAR_DENSITY, cylinderDensity(angle, wagner) / mean);
    return [
      {
        quantity: "anodic current/(κEad)",
        computed: result.electrodes.cylinder.anodicCurrent / (FAR_DENSITY * RADIUS),
        expected: 2 * peak,
        scale: 4 * peak,
      },
      at("downstream", 0),
      at("flank", Math.atan2(0.8, -0.6)),
    ];
  },
}));
