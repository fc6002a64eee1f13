import { THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { densityAt, type Variant } from "../benchmark.ts";
import { DISK } from "../disk/scales.ts";
import source from "./case.yaml";
import { tafelDisk } from "./exact.ts";

const SLOPE = THERMAL_VOLTAGE / 0.5;
const EXCHANGE_DENSITY = 100;

export const diskTafel: Variant[] = [1, 10].map((delta) => ({
  label: `δ = ${delta}`,
  run(solve) {
    const density = (delta * SLOPE * DISK.conductivity) / DISK.radius;
    const result = solve(source, { density: `${density} A/m2` });
    const exact = tafelDisk(delta);
    const ohmicDrop = (Math.PI / 4) * delta * SLOPE;
    const uniform = (SLOPE * Math.log(density / EXCHANGE_DENSITY)) / ohmicDrop;
    return [
      {
        quantity: "(V − η_uniform)/φ0p",
        computed: result.electrodes.disk.potential / ohmicDrop - uniform,
        expected: exact.potential,
        scale: exact.potential + uniform,
      },
      densityAt(result, "centre", density, exact.currentDensity(0)),
      densityAt(result, "rim", density, exact.currentDensity(1)),
    ].map((comparison) => ({ ...comparison, accuracy: 1e-10 }));
  },
}));
