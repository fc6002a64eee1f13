import { FARADAY } from "../../maths/constants.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { steadyWave } from "./exact.ts";

const LIMIT = -4 * FARADAY * 1e-9 * 1e-5;

export const microdiskWave: Variant[] = [0.05, -0.025, -0.5].map((E) => ({
  label: `${E} V`,
  tolerance: 1e-5,
  tightest: 1e-6,
  run: (solve) => [
    {
      quantity: "I/4FDca",
      computed: solve(source, { E }).electrodes.disk.current / LIMIT,
      expected: steadyWave(E, 2.5),
    },
  ],
}));
