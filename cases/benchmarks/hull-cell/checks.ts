import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { hullCell } from "./exact.ts";

export const hull: Variant = {
  run(solve) {
    const result = solve(source);
    const exact = hullCell(48, 127, 64);
    const mean = -1 / (exact.resistance * Math.hypot(0.079, 0.064));
    return [
      { quantity: "κRd", computed: 1 / result.electrodes.anode.current, expected: exact.resistance },
      ...[0.1, 0.5, 0.9].map((share) => densityAt(result, String(share), mean, exact.currentDensity(share))),
    ];
  },
};
