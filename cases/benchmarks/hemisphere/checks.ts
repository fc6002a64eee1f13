import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { hemisphereResistance } from "./exact.ts";

const [RADIUS, CONDUCTIVITY] = [1e-3, 5];

export const hemisphere: Variant = {
  run(solve) {
    const result = solve(source);
    const expected = hemisphereResistance(RADIUS, CONDUCTIVITY);
    return [
      { quantity: "resistance (Ω)", computed: 1 / result.electrodes.drop.current, expected },
      { quantity: "φ/E at 2a", computed: result.probes["2a"].potential, expected: 1 / 2, scale: 1 },
      densityAt(result, "surface", CONDUCTIVITY / RADIUS, 1),
    ];
  },
};
