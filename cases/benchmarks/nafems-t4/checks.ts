import { densityAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { cooledPlate } from "./exact.ts";

const [HELD, CONDUCTIVITY, COOLING] = [100, 52, 750];

export const nafemsT4: Variant = {
  run(solve) {
    const result = solve(source);
    const exact = cooledPlate(0.6, 1, COOLING / CONDUCTIVITY);
    const [value, flux] = [HELD * exact.value(0.6, 0.2), HELD * CONDUCTIVITY * exact.flux];
    const mean = flux / 1.6;
    return [
      { quantity: "u(0.6, 0.2)", computed: result.probes.E.potential, expected: value, scale: HELD },
      { quantity: "total flux", computed: result.electrodes.held.current, expected: flux, accuracy: 1e-12 },
      densityAt(result, "E", -mean, (COOLING * value) / mean),
    ];
  },
};
