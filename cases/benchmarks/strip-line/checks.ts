import type { StripLinePulse, StripLineSpectrum } from "../../../physics/strip-line/index.ts";
import { type Comparison, edited, impedanceAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { type Curve, ENDLESS, ENDLESS_FREQUENCIES, FINITE, FINITE_FREQUENCIES, STEP } from "./converged.ts";
import finite from "./finite.yaml";

/** With the references' eight digits, this makes each check's tolerance 1e-6. */
const TOLERANCE = 9e-7;
const rounded = (comparison: Comparison): Comparison => ({ ...comparison, accuracy: 1e-7 });

function endless({ name, metal, electrolyte, gap, skin, values }: Curve): Variant {
  return {
    label: name,
    run(solve) {
      const set = { rhoMetal: metal, rhoElectrolyte: electrolyte, u: gap };
      const { impedance, penetration } = solve<StripLineSpectrum>(edited(source, { "metal.skin": skin }), set);
      return values.flatMap(([modulus, degrees, reach], k) => {
        const at = `at ${ENDLESS_FREQUENCIES[k].toExponential()} Hz`;
        const [re, im] = [impedance.re[k], impedance.im[k]];
        return [
          { quantity: `|Z| (Ω) ${at}`, computed: Math.hypot(re, im), expected: modulus },
          { quantity: `phase (°) ${at}`, computed: (180 / Math.PI) * Math.atan2(im, re), expected: degrees },
          { quantity: `penetration (m) ${at}`, computed: penetration[k], expected: reach },
        ].map(rounded);
      });
    },
  };
}

function terminated([end, values]: [string, readonly (readonly [number, number])[]]): Variant {
  return {
    label: `finite line, end: ${end}`,
    run(solve) {
      const study = { type: "impedance", frequencies: FINITE_FREQUENCIES };
      const { impedance } = solve<StripLineSpectrum>(edited(finite, { end, study, current: undefined }));
      const name = (k: number): string => `Z (Ω) at ${FINITE_FREQUENCIES[k].toExponential()} Hz`;
      return values.flatMap(([re, im], k) => impedanceAt(impedance, k, 1, { re, im }, name(k))).map(rounded);
    },
  };
}

const step: Variant = {
  label: "finite line, step of 1 A",
  run(solve) {
    const { times, loss } = solve<StripLinePulse>(finite);
    return times.map((t, k) => rounded({ quantity: `loss (V) at ${t} s`, computed: loss[k], expected: STEP[k] }));
  },
};

export const stripLine: Variant[] = [...ENDLESS.map(endless), ...Object.entries(FINITE).map(terminated), step].map(
  (variant) => ({
    ...variant,
    tolerance: TOLERANCE,
  }),
);
