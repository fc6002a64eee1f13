import { FARADAY } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { levichFactor } from "./exact.ts";

const VISCOSITY = 1e-6;
const SPEED = (1600 * Math.PI) / 30;

export const rotatingDisk: Variant[] = [100, 1000].map((schmidt) => ({
  label: `Sc = ${schmidt}`,
  tolerance: 1e-5,
  tightest: 1e-6,
  run(solve) {
    const { current, area } = solve(source, { D: `${VISCOSITY / schmidt} m2/s` }).electrodes.disk;
    const unit = -FARADAY * area * Math.sqrt(SPEED * VISCOSITY) * schmidt ** (-2 / 3);
    const expected = levichFactor(schmidt);
    return [{ quantity: "i/(Fc √(ων) Sc^(−2/3))", computed: current / unit, expected, accuracy: 1e-8 }];
  },
}));
