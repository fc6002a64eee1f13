import type { TransientResult } from "../../../physics/result.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { integrate } from "../../maths/quadrature.ts";
import { type Benchmark, edited, type Variant } from "../benchmark.ts";
import { file } from "../closed-forms.ts";
import source from "./case.yaml";

/** In V and in A: RT/nF, and n²F²vΓA/RT, for the case as it stands. */
const WIDTH = THERMAL_VOLTAGE / 2;
const UNIT_A = (-2 * FARADAY * 0.1 * 1e-6 * 1e-4) / WIDTH;
/** nF(E − E°)/RT at the start. */
const START = 0.3 / WIDTH;
const STEPPED = { tolerance: 1e-5, tightest: 1e-6 };

/**
 * The full width at half height is 2 ln(3 + √8) = 3.525 times RT/nF. Rounding can change the steps of the second, stiff run
 * that finds the top, so that is solved ten times more tightly than it is checked.
 */
const peak: Variant = {
  label: "peak and width",
  tolerance: 1e-6,
  tightest: 1e-6,
  run(solve) {
    const half = Math.log(3 + Math.sqrt(8));
    const times = [-2 * half, -half, -0.3, 0.4, half, 2 * half].map((f) => ((START + f) * WIDTH) / 0.1);
    const { electrodes, voltammograms } = solve<TransientResult>(edited(source, { "study.times": times }));
    const [top] = voltammograms?.left.peaks ?? [];
    return [
      { quantity: "peak current", computed: top && top.current / UNIT_A, expected: 1 / 4, tolerance: 1e-5 },
      {
        quantity: "peak potential (RT/nF)",
        computed: top && top.potential / WIDTH,
        expected: 0,
        scale: 1,
        tolerance: 2e-3,
      },
      ...[1, 4].map((k) => ({
        quantity: `current ${k === 1 ? "before" : "after"} the peak, at half height`,
        computed: electrodes.left.current[k] / UNIT_A,
        expected: 1 / 8,
        scale: 1 / 4,
      })),
    ];
  },
};

/**
 * The rate at which the reduced share θ grows as f = nF(E − E°)/RT falls, for m = k0 RT/nFv and a symmetric barrier. Its
 * equation is linear, so θ is an integral.
 */
function sweepCurrent(m: number, f: number): number {
  const memory = (earlier: number): number => Math.exp(-4 * m * (Math.sinh(earlier / 2) - Math.sinh(f / 2)));
  const reduced = integrate((x) => {
    const earlier = f + x * (START - f);
    return (START - f) * m * Math.exp(-earlier / 2) * memory(earlier);
  });
  return m * (Math.exp(-f / 2) - 2 * Math.cosh(f / 2) * reduced);
}

const sweeps = [0.1, 2].map(
  (m): Variant => ({
    label: `sweep, k0 RT/nFv = ${m}`,
    ...STEPPED,
    run(solve) {
      const potentials = [4, 1, -1, -3, -5];
      const times = potentials.map((f) => ((START - f) * WIDTH) / 0.1);
      const text = edited(source, { "study.times": times, "electrodes.left.kinetics.k0": (m * 0.1) / WIDTH });
      const { current } = solve<TransientResult>(text).electrodes.left;
      const expected = potentials.map((f) => sweepCurrent(m, f));
      return potentials.map((f, k) => ({
        quantity: `current at ${f} RT/nF`,
        computed: current[k] / UNIT_A,
        expected: expected[k],
        scale: Math.max(...expected),
        accuracy: 1e-9,
      }));
    },
  }),
);

export const adsorbedCouple: Benchmark["variants"] = [file("adsorbed-couple", "whole wave", undefined, STEPPED), peak];

export const adsorbedKinetics: Benchmark["variants"] = [
  file("adsorbed-couple-kinetic", "step", undefined, STEPPED),
  ...sweeps,
];
