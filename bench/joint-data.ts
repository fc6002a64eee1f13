/** Seeded data for joint fits, each from an exact solution that owes nothing to the solver. */
import type { Case, FitOptions, MeasuredValues, OutlineEntry } from "../api/index.ts";
import { DISK_CASE, diskSpectrum, normals, PER_VOLT, TRUTH } from "./noisy-disk.ts";

export interface JointProblem {
  readonly spec: Case;
  readonly options: FitOptions;
  /** Under the names that the result has. */
  readonly truth: Readonly<Record<string, number>>;
  data(seed: number): MeasuredValues[];
}

const EXCHANGE = [3, 10, 30, 100, 300];

/** Five spectra of the disk, each with its own exchange current and with noise from 0.3 % to 3 %. */
export const DISK_SPECTRA: JointProblem = {
  spec: DISK_CASE,
  options: { free: ["kappa", "cdl"], local: ["i0"], set: { kappa: 3, cdl: 0.2 } },
  truth: {
    kappa: TRUTH.kappa,
    cdl: TRUTH.cdl,
    ...Object.fromEntries(EXCHANGE.map((i0, k) => [`i0[${k + 1}]`, i0])),
  },
  data: (seed) => [0.01, 0.003, 0.03, 0.02, 0.005].map((noise, k) => diskSpectrum(noise, 5 * seed + k, EXCHANGE[k])),
};

/** Two plates of 1 cm², 1 cm apart, which are a resistance in series with the electrode. */
function slab(parameters: object, we: object, study: object): Case {
  const outline: OutlineEntry[] = [[0, 0], [1, 0], { to: [1, 1], name: "ce" }, [0, 1], { to: [0, 0], name: "we" }];
  return {
    parameters: { kappa: "0.3 S/cm", cdl: "20 uF/cm2", ...parameters },
    geometry: { unit: "cm", depth: "1 cm", regions: { bath: { outline } } },
    materials: { bath: { conductivity: "kappa" } },
    electrodes: { ce: { potential: 0 }, we: { capacitance: "cdl", ...we } },
    study,
  } as Case;
}

const SLAB = { kappa: 10, cdl: 0.5, i0: 2, alpha: 0.4 };
const AREA = 1e-4;
const [SERIES, CAPACITANCE] = [0.01 / (SLAB.kappa * AREA), SLAB.cdl * AREA];

const BUTLER_VOLMER = slab(
  { i0: "0.5 mA/cm2", alpha: { value: 0.5, min: 0.05, max: 0.95 }, bias: "0 mV" },
  { potential: "bias", kinetics: { law: "butler-volmer", i0: "i0", alphaA: "alpha", alphaC: "1 - alpha" } },
  { type: "impedance", electrode: "we", frequencies: [1] },
);

/** The current at an overpotential, its slope, and the potential that has to be applied for it. */
function steadyAt(eta: number): { current: number; slope: number; applied: number } {
  const [anodic, cathodic] = [SLAB.alpha, SLAB.alpha - 1].map((a) => SLAB.i0 * AREA * Math.exp(a * PER_VOLT * eta));
  const slope = PER_VOLT * (SLAB.alpha * anodic + (1 - SLAB.alpha) * cathodic);
  return { current: anodic - cathodic, slope, applied: eta + SERIES * (anodic - cathodic) };
}

function slabSpectrum(eta: number, count: number, noise: number, normal: () => number): MeasuredValues {
  const { slope } = steadyAt(eta);
  const frequencies = Array.from({ length: count }, (_, k) => 10 ** ((4 * k) / (count - 1)));
  const exact = frequencies.map((frequency) => {
    const susceptance = 2 * Math.PI * frequency * CAPACITANCE;
    return [SERIES + slope / (slope ** 2 + susceptance ** 2), -susceptance / (slope ** 2 + susceptance ** 2)];
  });
  const [re, im] = [0, 1].map((part) => exact.map((z) => z[part] + noise * Math.hypot(...z) * normal()));
  return { frequencies, impedance: { re, im } };
}

const OVERPOTENTIALS = [-0.1, 0, 0.06, 0.15];

/** Spectra at four biases, of 6 to 60 points and with noise from 0.2 % to 5 %. */
export const BIASED_SPECTRA: JointProblem = {
  spec: BUTLER_VOLMER,
  options: { free: Object.keys(SLAB), each: { bias: OVERPOTENTIALS.map((eta) => steadyAt(eta).applied) } },
  truth: SLAB,
  data(seed) {
    const normal = normals(seed);
    return OVERPOTENTIALS.map((eta, k) => slabSpectrum(eta, [6, 60, 25, 40][k], [0.002, 0.05, 0.01, 0.03][k], normal));
  },
};

/** A spectrum in ohms with 2 % noise, and a polarization curve in amperes with 0.5 % and 2 µA. */
export const SPECTRUM_AND_CURVE: JointProblem = {
  spec: BUTLER_VOLMER,
  options: { free: Object.keys(SLAB) },
  truth: SLAB,
  data(seed) {
    const normal = normals(seed);
    const points = Array.from({ length: 14 }, (_, k) => steadyAt(-0.2 + 0.031 * k));
    const current = points.map((point) => point.current * (1 + 0.005 * normal()) + 2e-6 * normal());
    return [slabSpectrum(0, 25, 0.02, normal), { potential: points.map(({ applied }) => applied), current }];
  },
};

const RATES = [2, 10, 50];
const [VERTEX, TRANSFER] = [0.1, 40];

/** The current of the circuit under a ramp of 1 V/s from time zero. */
function rampCurrent(time: number): number {
  const lag = (CAPACITANCE * SERIES * TRANSFER) / (SERIES + TRANSFER);
  const charging = (1 / SERIES - 1 / (SERIES + TRANSFER)) * lag * (1 - Math.exp(-time / lag));
  return time > 0 ? time / (SERIES + TRANSFER) + charging : 0;
}

/** Voltammograms of a linear electrode at three rates, of 30 to 200 points and with noise from 5 to 100 µA. */
export const VOLTAMMOGRAMS: JointProblem = {
  spec: slab(
    { rct: "100 ohm cm2", rate: "1 V/s" },
    {
      potential: { cycle: { start: 0, vertices: [VERTEX], rate: "rate" } },
      kinetics: { law: "linear", resistance: "rct" },
    },
    { type: "transient", times: [1e-3] },
  ),
  options: { free: ["kappa", "cdl", "rct"], each: { rate: RATES } },
  truth: { kappa: SLAB.kappa, cdl: SLAB.cdl, rct: TRANSFER * AREA },
  data(seed) {
    const normal = normals(seed);
    return RATES.map((rate, k) => {
      const [count, noise, turn] = [[200, 30, 80][k], [2e-5, 5e-6, 1e-4][k], VERTEX / rate];
      const times = Array.from({ length: count }, (_, point) => (2 * turn * (point + 0.5)) / count);
      return {
        times,
        current: times.map((t) => rate * (rampCurrent(t) - 2 * rampCurrent(t - turn)) + noise * normal()),
      };
    });
  },
};
