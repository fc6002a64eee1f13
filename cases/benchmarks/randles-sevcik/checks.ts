import type { TransientResult } from "../../../physics/result.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { PEAK, sweepCurrent } from "./exact.ts";

const SCALED_SWEEP_RATE = 0.1 / THERMAL_VOLTAGE;
const UNIT_A = -FARADAY * 1e-4 * Math.sqrt(SCALED_SWEEP_RATE * 1e-9);

export const randlesSevcik: Variant = {
  tolerance: 1e-4,
  tightest: 1e-4,
  run(solve) {
    const { times, electrodes, voltammograms } = solve<TransientResult>(source);
    const peak = voltammograms?.working.peaks[0];
    return [
      { quantity: "peak current", computed: peak && peak.current / UNIT_A, expected: PEAK.current, accuracy: 2e-6 },
      {
        quantity: "peak potential (RT/F)",
        computed: peak && peak.potential / THERMAL_VOLTAGE,
        expected: PEAK.potential,
        tolerance: 2e-3,
      },
      ...[60, 120, 176, 240].map((k) => ({
        quantity: `current at ${times[k]} s`,
        computed: electrodes.working.current[k] / UNIT_A,
        expected: sweepCurrent(0.35 / THERMAL_VOLTAGE, -0.25 / THERMAL_VOLTAGE, SCALED_SWEEP_RATE * times[k]),
        scale: PEAK.current,
      })),
    ];
  },
};
