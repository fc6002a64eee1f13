import { type Benchmark, oneVariant } from "../benchmark.ts";
import source from "./case.yaml";
import { motzConductance } from "./exact.ts";

export const motz: Benchmark = {
  name: "motz",
  title: "Motz problem (Motz 1947)",
  variants: oneVariant((solve) => [
    {
      quantity: "total flux",
      computed: solve(source).electrodes.source.current,
      expected: 500 * motzConductance(),
    },
  ]),
};
