import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { chidsey } from "../../maths/marcus.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";

const RADIUS = 1e-8;

/** The kinetics in series with the diffusion of both species. Each rate constant is an integral of its own. */
function waveAt(potential: number, reorganization: number): number {
  const constant = (volts: number): number => chidsey(volts / THERMAL_VOLTAGE, reorganization / THERMAL_VOLTAGE).value;
  const [anodic, cathodic] = [potential, -potential].map((volts) => (1e-4 * constant(volts)) / constant(0));
  const flux = (0.5 * anodic - cathodic) / (1 + RADIUS * (anodic / 5e-10 + cathodic / 1e-9));
  return 4 * Math.PI * RADIUS ** 2 * FARADAY * flux;
}

export const marcus: Variant[] = [0.2, 0.5, 1.2].map((reorganization) => ({
  label: `λ = ${reorganization} eV`,
  run: (solve) =>
    [-1.5, -0.4, -0.1, 0.3].map((E) => ({
      quantity: `current at ${E} V`,
      computed: solve(source, { E, reorganization: `${reorganization} eV` }).electrodes.left.current,
      expected: waveAt(E, reorganization),
      accuracy: 1e-9,
    })),
}));
