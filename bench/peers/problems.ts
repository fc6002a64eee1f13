/**
 * The electrochemical problems. The peers solve them in the cell's own units: lengths in its size, potentials in RT/F,
 * and conductivity and capacitance 1. Ours gets a case in SI, at a size that changes so that no cache can serve it.
 */
import type { CellResult } from "../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import type { CellCase } from "../../io/models/cell/spec.ts";

export interface CellProblem {
  /** What the peers are told. */
  readonly data: Readonly<Record<string, unknown>>;
  /** The case for a run, counted from 0. */
  caseFor(run: number): CellCase;
  /** A result's numbers, in the peers' units and order. */
  read(result: CellResult, run: number): number[];
}

type Electrode = NonNullable<CellCase["electrodes"]>[string];

const logarithmic = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));

/** In metres. The conductivity is 1 S/m and the capacitance 1 F/m², so this is also the unit of time. */
const sizeOf = (run: number): number => 1e-3 * (1 + run / 1000);

function disk(size: number, electrode: Electrode, study?: CellCase["study"]): CellCase {
  const arc = { to: [0, 2 * size], center: [0, 0], open: true } as const;
  return {
    geometry: {
      coordinates: "axisymmetric",
      regions: { bath: { outline: [[0, 0], { to: [size, 0], name: "metal" }, [2 * size, 0], arc] } },
    },
    materials: { bath: { conductivity: 1 } },
    electrodes: { metal: electrode },
    study,
  };
}

function butlerVolmer(rate: number, size: number): Electrode {
  return { kinetics: { law: "butler-volmer", i0: (rate * THERMAL_VOLTAGE) / size, alphaA: 0.5, alphaC: 0.5 } };
}

const thermal = (potentials: unknown[]): number[] => potentials.flat().map((value) => Number(value) / THERMAL_VOLTAGE);
const metalOf = (result: CellResult): number[] => thermal([result.electrodes.metal.potential]);

export const OMEGAS = logarithmic(1e-2, 1e4, 50);
const [CURRENT, RATE, PULSE] = [40, 0.4, 10];
const WAITS = logarithmic(0.01, 8, 10);
const RATES = [RATE, 1.25 * RATE];
/** The first row of Lanzi and Landau's Table 1, times the pore's area. */
const PORE_CURRENT = 1.657 * 0.036;
/** The microdisk of bench/voltammetry.ts: 10 µm, and 0.3 V to −0.3 V and back at 0.1 V/s. Time is in radius²/D. */
const CYCLE = { start: 0.3, duration: 120, samples: 240, oxidized: 1e-9, reduced: 4e-10 };
const radiusOf = (run: number): number => sizeOf(run) / 100;

export const PROBLEMS = {
  primary: {
    data: { shape: "disk", study: "primary" },
    caseFor: (run) => disk(sizeOf(run), { current: THERMAL_VOLTAGE * sizeOf(run) }),
    read: metalOf,
  },
  impedance: {
    data: { shape: "disk", study: "modes", rate: 1, omegas: OMEGAS },
    caseFor(run) {
      const size = sizeOf(run);
      const frequencies = OMEGAS.map((omega) => omega / (2 * Math.PI * size));
      return disk(size, { ...butlerVolmer(1, size), capacitance: 1, current: 0 }, { type: "impedance", frequencies });
    },
    read(result, run) {
      if (result.study !== "impedance") return [];
      const { re, im } = result.impedance;
      return re.flatMap((real, k) => [real * sizeOf(run), im[k] * sizeOf(run)]);
    },
  },
  pore: {
    data: { shape: "pore", study: "tafel", current: PORE_CURRENT },
    caseFor(run) {
      const size = sizeOf(run);
      const at = (sixths: number, y: number): [number, number] => [(size * sixths) / 6, size * y];
      const wall = [5, 4, 3, 2, 1, 0].flatMap((step) => {
        const heights = step % 2 ? [0.012, 0.06] : [0.06, 0.012];
        return heights.slice(0, step > 0 ? 2 : 1).map((y) => ({ to: at(step, y), name: "metal" }));
      });
      const outline = [at(0, 0), at(6, 0), at(6, 0.012), ...wall, { to: at(0, 0), name: "mouth" }];
      const kinetics = { law: "tafel", i0: THERMAL_VOLTAGE / size, alphaA: 1 } as const;
      return {
        geometry: { regions: { pore: { outline } } },
        materials: { pore: { conductivity: 1 } },
        electrodes: { metal: { kinetics, current: PORE_CURRENT * THERMAL_VOLTAGE }, mouth: { potential: 0 } },
        probes: { back: at(6, 0.012) },
      };
    },
    read: (result) => thermal([result.electrodes.metal.potential, result.probes.back.potential]),
  },
  interruption: {
    data: { shape: "disk", study: "transient", current: CURRENT, rate: RATE, pulse: PULSE, waits: WAITS },
    caseFor(run) {
      const size = sizeOf(run);
      const times = [0, PULSE].flatMap((start) => [0, ...WAITS].map((wait) => (start + wait) * size));
      const steps: [number, number][] = [
        [0, CURRENT * THERMAL_VOLTAGE * size],
        [PULSE * size, 0],
      ];
      const electrode = { ...butlerVolmer(RATE, size), capacitance: 1, current: { steps } };
      return disk(size, electrode, { type: "transient", times });
    },
    read: metalOf,
  },
  again: {
    data: { shape: "disk", study: "again", current: CURRENT, rates: RATES },
    caseFor(run) {
      const size = sizeOf(0);
      return disk(size, { ...butlerVolmer(RATES[run % 2], size), current: CURRENT * THERMAL_VOLTAGE * size });
    },
    read: metalOf,
  },
  voltammogram: {
    data: {
      shape: "disk",
      study: "voltammogram",
      start: CYCLE.start / THERMAL_VOLTAGE,
      duration: CYCLE.duration,
      samples: CYCLE.samples,
      diffusivity: CYCLE.reduced / CYCLE.oxidized,
    },
    caseFor(run) {
      const { start, duration, samples, oxidized, reduced } = CYCLE;
      const end = (duration * radiusOf(run) ** 2) / oxidized;
      const electrode: Electrode = {
        kinetics: { law: "redox", oxidized: "O", reduced: "R" },
        potential: { cycle: { start, vertices: [-start], rate: (4 * start) / end } },
      };
      const study = { type: "transient", times: { from: 0, to: end, count: samples + 1 } } as const;
      const species = { O: { diffusivity: oxidized, bulk: 1 }, R: { diffusivity: reduced } };
      return { ...disk(radiusOf(run), electrode, study), materials: undefined, species };
    },
    read(result, run) {
      const currents = [result.electrodes.metal.current].flat().slice(1);
      return currents.map((current) => Number(current) / (FARADAY * CYCLE.oxidized * radiusOf(run)));
    },
  },
} satisfies Record<string, CellProblem>;

export type ProblemName = keyof typeof PROBLEMS;
