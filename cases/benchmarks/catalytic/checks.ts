import { FARADAY } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { catalyticRate } from "./exact.ts";

export const catalytic: Variant[] = [10, 1e4, 1e9].map((k) => ({
  label: `k = ${k.toExponential()}/s`,
  tolerance: 1e-5,
  tightest: 1e-6,
  run(solve) {
    const { current, area } = solve(source, { k }).electrodes.tip;
    return [{ quantity: "i/Fc (m/s)", computed: -current / area / FARADAY, expected: catalyticRate(1e-5, 1e-9, k) }];
  },
}));
