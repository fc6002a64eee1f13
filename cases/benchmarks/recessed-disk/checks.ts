import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { recessedDiskResistance } from "./exact.ts";

export const recessedDisk: Variant[] = [1, 4].map((depth) => ({
  label: `depth ${depth} a`,
  run: (solve) => [
    {
      quantity: "κaR",
      // κa is 1 mS and the current 1 mA.
      computed: solve(source, { recess: `${depth} mm` }).electrodes.disk.potential,
      expected: recessedDiskResistance(depth),
    },
  ],
}));
