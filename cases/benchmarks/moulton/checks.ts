import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { moultonResistance } from "./exact.ts";

export const moulton: Variant = {
  run: (solve) => [
    { quantity: "κRd", computed: 1 / solve(source).electrodes.strip.current, expected: moultonResistance() },
  ],
};
