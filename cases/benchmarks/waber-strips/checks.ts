import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { galvanicStrips } from "./exact.ts";

const HALF_PERIOD = 0.01;

export const waberStrips: Variant[] = [1, 0.05].map((wagner) => ({
  label: `κRt/c = ${wagner}`,
  run(solve) {
    const result = solve(source, { wagner });
    const { current, centreDensity } = galvanicStrips(wagner);
    return [
      { quantity: "I/(κ ΔE d)", computed: result.electrodes.anode.current, expected: current },
      densityAt(result, "mid-anode", (2 * current) / HALF_PERIOD, centreDensity / (2 * current)),
    ];
  },
}));
