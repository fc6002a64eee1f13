import type { TransientResult } from "../../../physics/result.ts";
import type { Comparison, Solve, Variant } from "../benchmark.ts";
import { DISK, MEAN_DENSITY, MEAN_POTENTIAL, OHMIC_DROP, TIME_UNIT } from "../disk/scales.ts";
import { diskSeries } from "../disk-series/index.ts";
import { diskCase } from "./source.ts";

const DECADES = [1e-4, 1e-3, 1e-2, 0.1, 1, 10];
const FROM_SWITCH = [0, ...DECADES];
const SERIES_ACCURACY = 1e-10;
/** The tolerance for a number that combines two results, and so has the errors of both. */
const COMBINED_TOLERANCE = 2e-6;

/** Potentials over the ohmic drop, and i/i_avg, at each time asked for. */
interface Trace {
  readonly metal: number[];
  readonly centre: number[];
  readonly axis: number[];
  readonly centreDensity: number[];
}

function trace(solve: Solve, J: number, current: unknown, thetas: readonly number[]): Trace {
  const study = { type: "transient", times: thetas.map((theta) => theta * TIME_UNIT) };
  const { electrodes, probes } = solve<TransientResult>(diskCase(J, { current }, study));
  const scaled = (potentials: number[]): number[] => potentials.map((potential) => potential / OHMIC_DROP);
  return {
    metal: scaled(electrodes.disk.potential),
    centre: scaled(probes.centre.potential),
    axis: scaled(probes.axis.potential),
    centreDensity: thetas.map((_, k) => (probes.centre.currentDensity?.[k] ?? Number.NaN) / MEAN_DENSITY),
  };
}

function charging(solve: Solve, J: number): Trace {
  return trace(solve, J, DISK.current, FROM_SWITCH);
}

export function decay(solve: Solve, J: number, thetas: readonly number[]): Trace {
  return trace(solve, J, { steps: [[0, 0]], before: DISK.current }, thetas);
}

/** The metal's potential under a current that flows from θ = 0 to `length`. */
export function underPulse(solve: Solve, J: number, length: number, thetas: readonly number[]): number[] {
  const steps = [0, length].map((theta, k) => [theta * TIME_UNIT, k === 0 ? DISK.current : 0]);
  return trace(solve, J, { steps }, thetas).metal;
}

/** The metal's potential just before a pulse ends, and at the given times after. */
function pulse(solve: Solve, J: number, length: number, thetas: readonly number[]): { peak: number; after: number[] } {
  const times = [length * (1 - 1e-9), ...thetas.map((theta) => length + theta)];
  const [peak, ...after] = underPulse(solve, J, length, times);
  return { peak, after };
}

function curve(name: string, computed: number[], exact: (theta: number) => number, scale: number): Comparison[] {
  return FROM_SWITCH.map((theta, k) => ({
    quantity: `${name} at θ = ${theta}`,
    computed: computed[k],
    expected: exact(theta),
    scale,
    accuracy: SERIES_ACCURACY,
  }));
}

function interruption(jump: number, scale: number, label: string): Comparison {
  const claim = "On interruption V drops by the primary ohmic drop, whatever J and the pulse's length";
  return { quantity: `drop after ${label}`, computed: jump, expected: 1, scale, tolerance: COMBINED_TOLERANCE, claim };
}

/** The decay rate between two late times, at which the values still exceed their error. The next mode adds about 1 %. */
function lateRate(name: string, values: number[], thetas: number[], expected: number, claim: string): Comparison {
  const computed = Math.log(values[0] / values[1]) / (thetas[1] - thetas[0]);
  return { quantity: `late decay rate of ${name}`, computed, expected, tolerance: 0.02, claim };
}

const figure2 = (J: number): Variant => ({
  label: `J = ${J}`,
  run(solve) {
    const series = diskSeries(J);
    const { steady } = series.metal;
    const [on, off] = [charging(solve, J), decay(solve, J, FROM_SWITCH)];
    const highest = series.metal.charging(10);
    const claim = "Fig. 2: charging and decay mirror each other, and sum to the steady potential";
    const mirrored = { expected: steady, tolerance: COMBINED_TOLERANCE, claim };
    return [
      ...curve("Fig. 2, V charging", on.metal, series.metal.charging, highest),
      ...curve("φ(0, r0) charging", on.axis, series.electrolyte([0, 1]).charging, highest),
      ...curve("Fig. 3, V decaying", off.metal, series.metal.decay, steady),
      ...[2, 4].map((k) => ({
        quantity: `V charging + V decaying at θ = ${FROM_SWITCH[k]}`,
        computed: on.metal[k] + off.metal[k],
        ...mirrored,
      })),
      interruption(steady - off.metal[0], steady, "the steady state"),
    ];
  },
});

const figure3 = (J: number): Variant => ({
  label: `J = ${J}`,
  tolerance: 1e-7,
  derived: true,
  run(solve) {
    const thetas = [6, 8].map((lateness) => lateness / (J + 2));
    return [lateRate("V", decay(solve, J, thetas).metal, thetas, J, "Fig. 3: late in the decay, ln V has slope −J")];
  },
});

const figure4: Variant = {
  label: "J = 0",
  run(solve) {
    const series = diskSeries(0);
    const { metal, axis, centreDensity } = charging(solve, 0);
    const [ramp, last] = [40 / Math.PI, FROM_SWITCH.length - 1];
    const scale = ramp + MEAN_POTENTIAL;
    const claim = "Fig. 4: a blocking disk tends to the ramp 4θ/π + D, and its current becomes uniform";
    const offset = { computed: metal[last] - ramp, expected: MEAN_POTENTIAL, printed: 1.08076 };
    return [
      ...curve("Fig. 4, V charging", metal, series.metal.charging, scale),
      ...curve("φ(0, r0) charging", axis, series.electrolyte([0, 1]).charging, scale),
      { quantity: "D = V − 4θ/π at θ = 10", ...offset, scale, claim },
      { quantity: "i/i_avg at the centre at θ = 10", computed: centreDensity[last], expected: 1, claim },
    ];
  },
};

const figure5: Variant = {
  label: "J = 0",
  run(solve) {
    const { metal } = diskSeries(0);
    const lengths = [0.01, 0.1, 1, 10];
    const pulses = lengths.map((length) => ({ length, ...pulse(solve, 0, length, FROM_SWITCH) }));
    const excess = pulses.map(({ length, after }) => after[FROM_SWITCH.indexOf(0.1)] - (4 * length) / Math.PI);
    return [
      ...pulses.flatMap(({ length, peak, after }) => {
        const scale = metal.charging(length);
        const label = `θch = ${length}`;
        const claim = "Fig. 4: after a pulse a blocking disk settles at 4θch/π";
        return [
          ...curve(`Fig. 5, V after ${label}`, after, (theta) => metal.decay(theta, length), scale),
          {
            quantity: `plateau after ${label}`,
            computed: after.at(-1),
            expected: (4 * length) / Math.PI,
            scale,
            claim,
          },
          interruption(peak - after[0], scale, label),
        ];
      }),
      {
        claim: "Fig. 5: shorter pulses lower the amplitude of the decay",
        confirmed: excess.every((value, k) => k === 0 || value > excess[k - 1]),
      },
    ];
  },
};

const figure5Slope: Variant = {
  label: "J = 0",
  tolerance: 1e-7,
  derived: true,
  run(solve) {
    const thetas = [1, 1.4];
    const excess = pulse(solve, 0, 1, thetas).after.map((potential) => potential - 4 / Math.PI);
    const claim = "Fig. 5: late in the decay, ln(V − 4θch/π) has slope −Λ_1";
    return [lateRate("V − 4θch/π", excess, thetas, diskSeries().eigenvalues(1)[0], claim)];
  },
};

const shortPulses = (J: number): Variant => ({
  label: `J = ${J}`,
  derived: true,
  run: (solve) =>
    [0.01, 1].map((length) => {
      const { peak, after } = pulse(solve, J, length, [0]);
      return interruption(peak - after[0], peak, `θch = ${length}`);
    }),
});

const twoProbes: Variant = {
  label: "J = 1",
  tolerance: 1e-7,
  derived: true,
  run(solve) {
    const thetas = [1.2, 1.5];
    const { centre, axis } = decay(solve, 1, thetas);
    const difference = centre.map((potential, k) => potential - axis[k]);
    const claim = "The difference between two probes on the axis has no uniform mode, so it decays at the rate Λ_1 + J";
    return [lateRate("φ(0, 0) − φ(0, r0)", difference, thetas, diskSeries().eigenvalues(1)[0] + 1, claim)];
  },
};

export const diskTransient: Variant[] = [
  ...[0.1, 1, 10, 100].map(figure2),
  ...[0.1, 1, 10].map(figure3),
  figure4,
  figure5,
  figure5Slope,
  ...[1, 10].map(shortPulses),
  twoProbes,
];
