import type { ImpedanceResult } from "../../../physics/result.ts";
import { edited, impedanceAt, type Variant } from "../benchmark.ts";
import { poreImpedance } from "../blocking-pore/exact.ts";
import source from "./case.yaml";
import { porousResistivity } from "./exact.ts";

// The layer is as wide as it is thick and 1 m deep, so a resistance in Ω is also a resistivity in Ω m.

function steady(sigma: number, nu: number): Variant {
  return {
    label: `σ/κ = ${sigma}, ν = ${nu}`,
    run: (solve) => [
      {
        quantity: "resistance (Ω)",
        computed: solve(source, { sigma, nu }).electrodes.collector.potential,
        expected: porousResistivity(1, sigma, nu),
      },
    ],
  };
}

const OMEGAS = [0.1, 1, 10, 100];
/** a L² C/κ, in s. */
const CHARGING_TIME = 0.02;
const CONTRAST = 1e12;

const blocking: Variant = {
  label: "blocking, with a perfect matrix (de Levie 1963)",
  run(solve) {
    const frequencies = OMEGAS.map((omega) => omega / (2 * Math.PI * CHARGING_TIME));
    const edits = {
      "materials.layer.porous.kinetics": undefined,
      "electrodes.collector.current": 0,
      study: { type: "impedance", electrode: "collector", frequencies },
    };
    const { impedance } = solve<ImpedanceResult>(edited(source, edits), { sigma: CONTRAST });
    return OMEGAS.flatMap((omega, k) =>
      impedanceAt(impedance, k, 1, poreImpedance(omega), `Z/R at ωRC = ${omega}`, 10 / CONTRAST),
    );
  },
};

export const porousLayer: Variant[] = [steady(10, 2), steady(1, 30), blocking];
