import { solve } from "../../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type {
  ImpedanceResult,
  ModesResult,
  PeriodicResult,
  SteadyResult,
  TransientResult,
} from "../../../physics/result.ts";

export const [F, VT] = [FARADAY, THERMAL_VOLTAGE];
/** In mol/m². */
export const SITES = 1e-5;
/** 1 m² of a plane under 1 mm of solution. */
export const LAYER = { layers: [{ name: "bath", thickness: 1e-3 }] };
export const COUPLE = { law: "redox", oxidized: "O", reduced: "R" };

/** A disk of radius 1 mm in an endless bath. */
export const DISK = {
  coordinates: "axisymmetric",
  regions: {
    bath: {
      outline: [[0, 0], { to: [1e-3, 0], name: "disk" }, [2e-3, 0], { to: [0, 2e-3], center: [0, 0], open: true }],
    },
  },
};

export function monolayer(on: string, oxidized = 1): object {
  return { O: { on, initial: oxidized * SITES }, R: { on, initial: (1 - oxidized) * SITES } };
}

function solver<Result>(study: (...values: number[]) => object): (spec: object, ...values: number[]) => Result {
  return (spec, ...values) =>
    solve({ geometry: LAYER, tolerance: 1e-5, study: study(...values), ...spec } as never) as Result;
}

export const steady = solver<SteadyResult>(() => ({ type: "steady" }));
export const transient = solver<TransientResult>((...times) => ({ type: "transient", times }));
export const periodic = solver<PeriodicResult>((...times) => ({ type: "periodic", times }));
export const spectrum = solver<ImpedanceResult>((...frequencies) => ({
  type: "impedance",
  electrode: "left",
  frequencies,
}));
export const modes = solver<ModesResult>((count) => ({ type: "modes", count }));

/** The largest difference of some numbers from others, over the largest of those. */
export function mismatch(found: readonly (number | null | undefined)[] | undefined, exact: readonly number[]): number {
  const errors = exact.map((value, k) => Math.abs((found?.[k] ?? Number.NaN) - value));
  return Math.max(...errors) / Math.max(...exact.map(Math.abs));
}
