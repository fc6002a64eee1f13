import { bisectLeft } from "d3-array";
import type { Int } from "../../base/wasm.ts";
import type { Contour } from "../time/index.ts";

/** From its time until the next piece's, a load's strength is value + slope · (t − time). */
export interface Piece {
  readonly time: number;
  readonly value: number;
  readonly slope: number;
}

/**
 * A run of pieces that is shorter than this part of its age is taken whole, by its moments. The responses to the steps
 * and ramps at its two ends grow with age, and their difference would lose its digits.
 */
export const SHORT = 1 / 8;
/** For a run that short, the series in its moments is then cut off at 1e-13. */
const MOMENTS = 16;

/** Adds the moments of a part of a run, whose length and distance from the run's end are fractions of the run's length. */
function addShifted(part: Float64Array, length: number, distance: number, out: Float64Array): void {
  for (let i = 0, power = 1; i < MOMENTS; i++, power *= length) {
    for (let j = i, term = part[i] * power; j < MOMENTS; term *= distance / (++j - i)) out[j] += term;
  }
}

/**
 * The past of a load. Older pieces are gathered into ever longer runs, as in a multipole method, so that the work for
 * one time grows only as the logarithm of their number.
 */
export class LoadHistory {
  readonly onsets: Float64Array;
  /** The moments of the runs of 2^level pieces that have been needed, by level and place. */
  private readonly known: Map<number, Float64Array>[] = [];

  constructor(private readonly pieces: readonly Piece[]) {
    this.onsets = Float64Array.from(pieces, ({ time }) => time);
  }

  /** Adds all of the load before the time t, as edges and runs, each to the transform that serves its age. */
  visit(t: number, transformAt: (age: number) => LoadTransform): void {
    const { pieces, onsets } = this;
    const count = bisectLeft(onsets, t);
    const isShort = (first: number, level: number): boolean => {
      const end = first + 2 ** level;
      return end < count && onsets[end] - onsets[first] <= SHORT * (t - onsets[end]);
    };
    // A long piece is a step and a ramp that never end, so the opposite step and ramp are added where it ends.
    let [step, ramp] = [0, 0];
    for (let j = 0; j < count; ) {
      const { time, value, slope } = pieces[j];
      let level = -1;
      while (j % 2 ** (level + 1) === 0 && isShort(j, level + 1)) level++;
      if (level < 0) [step, ramp] = [step + value, ramp + slope];
      if (step !== 0 || ramp !== 0) transformAt(t - time).addEdge(t - time, step, ramp);
      const next = j + 2 ** Math.max(level, 0);
      const age = t - onsets[next];
      if (level >= 0) transformAt(age).addRun(age, onsets[next] - time, this.momentsOf(j, level));
      [step, ramp] = level >= 0 ? [0, 0] : [-value - slope * (onsets[next] - time), -slope];
      j = next;
    }
  }

  private momentsOf(first: number, level: number): Float64Array {
    const { pieces, onsets, known } = this;
    known[level] ??= new Map();
    let moments = known[level].get(first);
    if (moments) return moments;
    moments = new Float64Array(MOMENTS);
    const end = first + 2 ** level;
    const length = onsets[end] - onsets[first];
    if (level === 0) {
      const { value, slope } = pieces[first];
      for (let j = 0, factor = length; j < MOMENTS; factor /= ++j + 1)
        moments[j] = factor * (value + (slope * length) / (j + 2));
    } else {
      const middle = (first + end) / 2;
      const later = (onsets[end] - onsets[middle]) / length || 0;
      addShifted(this.momentsOf(first, level - 1), 1 - later, later, moments);
      addShifted(this.momentsOf(middle, level - 1), later, 0, moments);
    }
    // Short runs are many, and quick to work out again.
    if (level >= 3) known[level].set(first, moments);
    return moments;
  }
}

/** Adds exp(s·age) (step + ramp/s + s Σ moments[j] (s·length)^j) at each point s of a contour. @wasm */
function addTerm(
  { re, im }: Contour,
  age: number,
  step: number,
  ramp: number,
  length: number,
  moments: Float64Array,
  count: Int,
  sums: Float64Array,
): void {
  for (let k = 0; k < re.length && re[k] * age > -50; k++) {
    let seriesRe = 0;
    let seriesIm = 0;
    for (let j = count - 1; j >= 0; j--) {
      const real = length * (seriesRe * re[k] - seriesIm * im[k]) + moments[j];
      seriesIm = length * (seriesRe * im[k] + seriesIm * re[k]);
      seriesRe = real;
    }
    const slope = ramp / (re[k] * re[k] + im[k] * im[k]);
    const factorRe = step + slope * re[k] + seriesRe * re[k] - seriesIm * im[k];
    const factorIm = seriesRe * im[k] + seriesIm * re[k] - slope * im[k];
    const size = Math.exp(re[k] * age);
    const cos = size * Math.cos(im[k] * age);
    const sin = size * Math.sin(im[k] * age);
    sums[2 * k] += cos * factorRe - sin * factorIm;
    sums[2 * k + 1] += cos * factorIm + sin * factorRe;
  }
}

const NO_MOMENTS = new Float64Array(1);

/** The Laplace transform of a load's rate of change, at the points of a contour, with time counted from the present. */
export class LoadTransform {
  /** The real and the imaginary part at each point. */
  readonly sums: Float64Array;

  constructor(private readonly contour: Contour) {
    this.sums = new Float64Array(2 * contour.re.length);
  }

  /** A step and a ramp that began `age` ago, and never end. */
  addEdge(age: number, step: number, ramp: number): void {
    addTerm(this.contour, age, step, ramp, 0, NO_MOMENTS, 0, this.sums);
  }

  /** A run of pieces that ended `age` ago. Its j-th moment is ∫ u(τ) ((end − τ)/length)^j / j! dτ. */
  addRun(age: number, length: number, moments: Float64Array): void {
    addTerm(this.contour, age, 0, 0, length, moments, MOMENTS, this.sums);
  }
}
