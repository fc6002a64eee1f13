import { type Contour, laplaceContour, laplaceWeights, laplaceWindows } from "../time/index.ts";
import type { Dynamics } from "./dynamics.ts";
import { MOST_VECTORS, Response, tailOf } from "./krylov.ts";

/** From its time until the next piece's, a load's strength is value + slope · (t − time). */
export interface Piece {
  readonly time: number;
  readonly value: number;
  readonly slope: number;
}

export interface Input {
  readonly load: Float64Array;
  readonly pieces: readonly Piece[];
}

/** A piece this much shorter than its age is taken whole, since the responses to its two ends would cancel. */
const SHORT = 1e-3;
/** The terms of the series for such a piece. */
const MOMENTS = 6;
/** One Krylov space serves this ratio of times. */
const WINDOW = 100;

/** The response to one load over one window of ages, inverted from its Laplace transform. */
class Window {
  error = 0;
  private readonly shifts: Float64Array;
  /** The response at each of them. */
  private rows: Float64Array = new Float64Array(0);
  private readonly ofRe: Float64Array;
  private readonly ofIm: Float64Array;
  private readonly value = new Float64Array(MOST_VECTORS + 4);
  private readonly rate = new Float64Array(MOST_VECTORS + 4);
  private readonly moments = new Float64Array(MOMENTS);
  private used = false;

  constructor(
    private readonly response: Response,
    private readonly contour: Contour,
    order: number,
    [first, last]: readonly [number, number],
    tolerance: number,
  ) {
    const { length } = contour.re;
    this.shifts = new Float64Array(2 * length);
    for (let k = 0; k < length; k++) {
      const modulus = Math.hypot(contour.re[k], contour.im[k]) ** order;
      const phase = order * Math.atan2(contour.im[k], contour.re[k]);
      this.shifts[2 * k] = modulus * Math.cos(phase);
      this.shifts[2 * k + 1] = modulus * Math.sin(phase);
    }
    this.ofRe = new Float64Array(length);
    this.ofIm = new Float64Array(length);
    const tailAt = (age: number): number => {
      this.clear();
      this.add(age, 1, 0);
      const count = response.columns.length;
      const both = new Float64Array(2 * count);
      for (let j = 0; j < count; j++) [both[j], both[count + j]] = [this.value[j], this.rate[j] * age];
      return tailOf(count, both);
    };
    this.error = response.converge(tolerance, () => {
      this.transform();
      return Math.max(tailAt(first), tailAt(last));
    });
    if (response.exhausted) this.transform();
    this.clear();
  }

  /** Adds a whole piece that ended `age` ago. */
  addShort(age: number, { value, slope }: Piece, length: number): void {
    for (let k = 0, power = length; k < MOMENTS; power *= length / (++k + 1))
      this.moments[k] = power * (value + (slope * length) / (k + 2));
    this.add(age, 0, 0, MOMENTS);
  }

  /** Hands over all that has been added. */
  flush(x: Float64Array, rate: Float64Array): void {
    if (!this.used) return;
    this.response.addCombination(this.value, x);
    this.response.addCombination(this.rate, rate);
    this.clear();
  }

  private clear(): void {
    this.value.fill(0);
    this.rate.fill(0);
    this.used = false;
  }

  private transform(): void {
    this.rows = this.response.at(this.shifts);
  }

  /** Adds a step and a ramp that began `age` ago. */
  add(age: number, step: number, ramp: number, terms = 0): void {
    const { contour, ofRe, ofIm, value, rate, moments, rows } = this;
    const count = this.response.columns.length;
    laplaceWeights(contour, age, ofRe, ofIm);
    this.used = true;
    for (let k = 0; k < ofRe.length; k++) {
      if (Math.abs(ofRe[k]) + Math.abs(ofIm[k]) < 1e-18 * Math.abs(ofRe[0])) break;
      const squared = contour.re[k] ** 2 + contour.im[k] ** 2;
      const inverseRe = contour.re[k] / squared;
      const inverseIm = -contour.im[k] / squared;
      // The rate's transform has the factor step + ramp/s + Σ moments[j] · s^(j + 1), and the value's one more 1/s.
      let factorRe = 0;
      let factorIm = 0;
      for (let j = terms - 1; j >= 0; j--) {
        const real = factorRe + moments[j];
        factorRe = real * contour.re[k] - factorIm * contour.im[k];
        factorIm = real * contour.im[k] + factorIm * contour.re[k];
      }
      factorRe += step + ramp * inverseRe;
      factorIm += ramp * inverseIm;
      // The weight is ofRe − j·ofIm.
      const rateRe = ofRe[k] * factorRe + ofIm[k] * factorIm;
      const rateIm = ofRe[k] * factorIm - ofIm[k] * factorRe;
      const valueRe = rateRe * inverseRe - rateIm * inverseIm;
      const valueIm = rateRe * inverseIm + rateIm * inverseRe;
      for (let j = 0, re = 2 * k * count, im = re + count; j < count; j++) {
        value[j] += valueRe * rows[re + j] - valueIm * rows[im + j];
        rate[j] += rateRe * rows[re + j] - rateIm * rows[im + j];
      }
    }
  }
}

/**
 * A linear system's answer to steps and ramps, with no time step. Its modes must decay without ringing, and its
 * storage be of one order.
 */
export class Superposition {
  readonly error: number;
  private readonly spans: [number, number][];
  private readonly windows: Window[][];

  /** Only the given times may be asked for. */
  constructor(
    { system, weights, orders }: Dynamics,
    private readonly start: Float64Array,
    private readonly inputs: readonly Input[],
    times: readonly number[],
    tolerance: number,
  ) {
    const order = orders[0] ?? 1;
    const onsets = new Set(inputs.flatMap(({ pieces }) => pieces.map(({ time }) => time)));
    const ages = new Float64Array(onsets.size * times.length);
    let count = 0;
    for (const onset of onsets) for (const t of times) if (t > onset) ages[count++] = t - onset;
    this.spans = laplaceWindows(ages.subarray(0, count).sort(), WINDOW);
    this.windows = this.spans.map((span) => {
      const contour = laplaceContour(...span, Math.max(1e-12, 0.01 * tolerance));
      const shift = (4 / Math.sqrt(span[0] * span[1])) ** order;
      const solver = system.factorise(start, 0, shift);
      return inputs.map(
        ({ load }) => new Window(new Response(system, solver, weights, shift, load), contour, order, span, tolerance),
      );
    });
    this.error = Math.max(1e-12, 0.1 * tolerance, ...this.windows.flat().map(({ error }) => error));
  }

  /** At an onset, this is the state just before it. */
  at(t: number, x: Float64Array, rate: Float64Array): void {
    x.set(this.start);
    rate.fill(0);
    this.inputs.forEach(({ pieces }, k) => {
      // What a long piece leaves at its end is taken off where the next one begins.
      let [step, ramp] = [0, 0];
      for (let j = 0; j < pieces.length && pieces[j].time < t; j++) {
        const { time, value, slope } = pieces[j];
        const end = pieces[j + 1]?.time ?? Number.POSITIVE_INFINITY;
        const short = end - time < SHORT * (t - end);
        if (!short) [step, ramp] = [step + value, ramp + slope];
        else if (value !== 0 || slope !== 0) this.windowAt(t - end, k).addShort(t - end, pieces[j], end - time);
        if (step !== 0 || ramp !== 0) this.windowAt(t - time, k).add(t - time, step, ramp);
        [step, ramp] = short ? [0, 0] : [-value - slope * (end - time), -slope];
      }
    });
    for (const windows of this.windows) for (const window of windows) window.flush(x, rate);
  }

  private windowAt(age: number, input: number): Window {
    let k = 0;
    while (age > this.spans[k][1]) k++;
    return this.windows[k][input];
  }
}
