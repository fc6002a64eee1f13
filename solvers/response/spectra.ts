import { doubles } from "../../base/pool.ts";
import type { SparseVector } from "../numerics/sparse-vector.ts";
import type { LinearSolver } from "../systems/assembly.ts";

/** For each functional, its complex value at each frequency. */
export interface Spectra {
  readonly omegas: readonly number[];
  readonly re: Float64Array[];
  readonly im: Float64Array[];
}

/** At each frequency, the largest relative difference between the results that two calls of `read` give. */
export type Distance = (a: Spectra, b: Spectra) => number[];

export interface CheckedSpectra {
  readonly spectra: Spectra;
  /** The largest error at any frequency, as a `Distance`. */
  readonly error: number;
  /** How far the results move for a relative change of each frequency. It is at most 1, except near a resonance. */
  readonly steepness: number[];
}

/** The relative step in frequency over which slopes are taken. */
export const SLOPE_STEP = 1e-4;

/** The response of linearised equations to one load, across frequencies. Vectors here are whole. */
export interface FrequencyResponse {
  /** Solves with a real rate in place of jω. */
  atRate(rate: number): LinearSolver;
  /** With `shifted`, it reads a `SLOPE_STEP` above each frequency, in a way that makes the difference accurate. */
  read(functionals: readonly SparseVector[], omegas: readonly number[], shifted?: boolean): Spectra;
  /** A result that is only a `guide` to refinement may leave rounding unchecked. */
  readChecked(
    functionals: readonly SparseVector[],
    omegas: readonly number[],
    distance: Distance,
    guide?: boolean,
  ): CheckedSpectra;
}

/** `all` holds each functional's real parts, then its imaginary parts. `shifted` is as in `read`. */
export function emptySpectra(
  functionals: readonly unknown[],
  unshifted: readonly number[],
  shifted = false,
): Spectra & { all: Float64Array } {
  const omegas = shifted ? unshifted.map((omega) => omega * (1 + SLOPE_STEP)) : unshifted;
  const count = omegas.length;
  const all = doubles(2 * functionals.length * count);
  const row = (k: number): Float64Array => all.subarray(k * count, (k + 1) * count);
  return { omegas, all, re: functionals.map((_, f) => row(2 * f)), im: functionals.map((_, f) => row(2 * f + 1)) };
}

export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}
