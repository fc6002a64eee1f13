import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { motzConductance } from "./exact.ts";

export const motz: Variant = {
  run: (solve) => [
    {
      quantity: "total flux",
      computed: solve(source).electrodes.source.current,
      expected: 500 * motzConductance(),
    },
  ],
};
