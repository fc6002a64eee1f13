import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { channelPlates } from "./exact.ts";

const GAP = 0.01;

export const wagner: Variant[] = [1, 5].map((ratio) => ({
  label: `L/h = ${ratio}`,
  run(solve) {
    const length = ratio * GAP;
    const result = solve(source, { L: `${length} m` });
    const exact = channelPlates(length, GAP);
    const mean = 1 / (exact.resistance * length);
    return [
      { quantity: "κRd", computed: 1 / result.electrodes.anode.current, expected: exact.resistance },
      densityAt(result, "centre", mean, exact.currentDensity(0)),
      densityAt(result, "0.4 L", mean, exact.currentDensity(0.4 * length)),
    ];
  },
}));
