import type { TransientResult } from "../../../physics/result.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { bandCurrent, earlyBandCurrent } from "./exact.ts";

const TAUS = [0.05, 1, 10, 100];

export const microband: Variant = {
  tolerance: 2e-5,
  tightest: 1e-5,
  run(solve) {
    const flux = solve<TransientResult>(source).boundaries?.band.flux.O ?? [];
    return TAUS.map((tau, k) => ({
      quantity: `I/(FDc length) at Dt/a² = ${tau}`,
      computed: (-2 * flux[k]) / 1e-9,
      expected: k === 0 ? earlyBandCurrent(tau) : bandCurrent(tau),
      scale: earlyBandCurrent(TAUS[0]),
      accuracy: 1e-6,
    }));
  },
};
