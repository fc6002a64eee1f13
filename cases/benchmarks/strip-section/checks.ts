import type { ImpedanceResult } from "../../../physics/result.ts";
import { impedanceAt, type Variant } from "../benchmark.ts";
import { stripSectionImpedance } from "../strip-line/exact.ts";
import source from "./case.yaml";

const CELL = {
  width: 0.01,
  length: 0.65,
  gap: 1e-3,
  thickness: 1e-4,
  permittivity: 81,
  capacitance: 0.5,
  resistance: 6e-3,
};

function variant(label: string, rhoM: number, rhoE: number): Variant {
  return {
    label,
    // At 100 MHz the double layers conduct 1e7 times as well as the gap, and their rounding shows.
    tightest: rhoE > 1 ? 1e-6 : undefined,
    run(solve) {
      const { frequencies, impedance } = solve<ImpedanceResult>(source, { rhoM, rhoE });
      return frequencies.flatMap((frequency, k) => {
        const exact = stripSectionImpedance(
          { ...CELL, metalResistivity: rhoM, electrolyteResistivity: rhoE },
          frequency,
        );
        return impedanceAt(impedance, k, 1, exact, `Z (Ω) at ${frequency.toExponential(0)} Hz`, 1e-10);
      });
    },
  };
}

export const stripSection: Variant[] = [variant("copper, 1 Ω cm", 1.7e-8, 0.01), variant("carbon, 10 Ω m", 3.5e-5, 10)];
