import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { slabCurrentDensity } from "./exact.ts";

const [AREA, RESISTANCE] = [1e-3, 1e-3];

export const slab: Variant[] = [
  { voltage: 2, i0: 1e-6 },
  { voltage: 50, i0: 1e-6 },
  { voltage: 1e-6, i0: 1e-12 },
  { voltage: 50, i0: 1e6 },
].map(({ voltage, i0 }) => ({
  label: `${voltage} V, i0 = ${i0.toExponential()} A/m²`,
  run: (solve) => [
    {
      quantity: "i (A/m²)",
      computed: solve(source, { voltage: `${voltage} V`, i0: `${i0} A/m2` }).electrodes.working.current / AREA,
      expected: slabCurrentDensity(voltage, RESISTANCE, i0),
    },
  ],
}));
