import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { axisPotential, diskResistance, primaryDensity } from "./exact.ts";
import { DISK, MEAN_DENSITY, potentialAt } from "./scales.ts";

export const disk: Variant[] = [2, 1.2, 100].map((reach) => ({
  label: `arc at ${reach} r0`,
  tolerance: 1e-8,
  run(solve) {
    const result = solve(source, { reach });
    return [
      {
        quantity: "resistance (Ω)",
        computed: result.electrodes.disk.potential / DISK.current,
        expected: diskResistance(DISK.radius, DISK.conductivity),
      },
      potentialAt(result, "axis", axisPotential(1), 1),
      densityAt(result, "centre", MEAN_DENSITY, primaryDensity(0)),
      densityAt(result, "0.9 r0", MEAN_DENSITY, primaryDensity(0.9)),
    ];
  },
}));
