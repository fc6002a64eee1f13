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

/** With perfect metal and an insulating gap, the loss is a staircase that rises by 2·Z₀·I at each echo. */
const ringing: Variant = {
  label: "lossless line, step of 1 A",
  run(solve) {
    const [inductance, capacitance] = [4e-7 * Math.PI * 0.1, 81 * 8.8541878128e-12 * 10];
    const trip = 2 * 0.2 * Math.sqrt(inductance * capacitance);
    const trips = [0.99, 1.01, 2.5, 20.9];
    const lossless = { "metal.resistivity": 0, "electrolyte.resistivity": 1e30, interface: undefined };
    const { loss } = solve<StripLinePulse>(
      edited(finite, { ...lossless, "study.times": trips.map((count) => count * trip) }),
    );
    const stairs = trips.map((count) => Math.sqrt(inductance / capacitance) * (1 + 2 * Math.floor(count)));
    return trips.map((count, k) => ({
      quantity: `loss (V) after ${count} round trips`,
      computed: loss[k],
      expected: stairs[k],
      scale: Math.max(...stairs),
    }));
  },
};

export const stripLine: Variant[] = [
  ...ENDLESS.map(endless),
  ...Object.entries(FINITE).map(terminated),
  step,
  ringing,
].map((variant) => ({
  ...variant,
  tolerance: TOLERANCE,
}));
