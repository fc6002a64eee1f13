import { type Benchmark, oneVariant } from "../benchmark.ts";
import source from "./case.yaml";
import { moultonResistance } from "./exact.ts";

export const moulton: Benchmark = {
  name: "moulton",
  title: "Rectangle with a strip electrode (Moulton 1905)",
  variants: oneVariant((solve) => [
    { quantity: "κRd", computed: 1 / solve(source).electrodes.strip.current, expected: moultonResistance() },
  ]),
};
