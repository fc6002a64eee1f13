import { type Contour, laplaceContour, laplaceWeights } from "../time/index.ts";
import type { Dynamics } from "./dynamics.ts";
import { MOST_VECTORS, Response, tailOf } from "./krylov.ts";

/** From its time on, a load's strength grows by step + ramp · (t − time). */
export interface Onset {
  readonly time: number;
  readonly step: number;
  readonly ramp: number;
}

export interface Input {
  readonly load: Float64Array;
  readonly onsets: readonly Onset[];
}

/** One Krylov space serves this ratio of times. */
const WINDOW = 100;

/**
 * Covers ascending ages with windows. Each ends at a wide gap, because the two edges of a short pulse nearly cancel,
 * and their errors do too only within one window.
 */
export function windowsOf(ages: Float64Array): [first: number, last: number][] {
  const spans: [number, number][] = [];
  for (let first = 0; first < ages.length; ) {
    let [last, widest] = [first, 0];
    for (let k = first; k < ages.length && ages[k] <= WINDOW * ages[first]; k++) {
      const next = ages[k + 1] ?? Number.POSITIVE_INFINITY;
      if (next > 0.7 * WINDOW * ages[first] && next / ages[k] >= widest) [last, widest] = [k, next / ages[k]];
    }
    spans.push([ages[first], ages[last]]);
    first = last + 1;
  }
  return spans;
}

/** The response to one load over one window of ages, inverted from its Laplace transform. */
class Window {
  error = 0;
  private readonly re: Float64Array[];
  private readonly im: Float64Array[];
  private readonly ofRe: Float64Array;
  private readonly ofIm: Float64Array;
  private readonly value = new Float64Array(MOST_VECTORS + 4);
  private readonly rate = new Float64Array(MOST_VECTORS + 4);

  constructor(
    private readonly response: Response,
    private readonly contour: Contour,
    private readonly order: number,
    [first, last]: readonly [number, number],
    tolerance: number,
  ) {
    const { length } = contour.re;
    const pool = new Float64Array(2 * length * this.value.length);
    const row = (k: number): Float64Array => pool.subarray(k * this.value.length, (k + 1) * this.value.length);
    this.re = Array.from({ length }, (_, k) => row(k));
    this.im = Array.from({ length }, (_, k) => row(length + k));
    this.ofRe = new Float64Array(length);
    this.ofIm = new Float64Array(length);
    const tailAt = (age: number): number => {
      this.invert(age, 1, 0);
      return tailOf(
        response.columns.length,
        this.value,
        this.rate.map((rate) => rate * age),
      );
    };
    this.error = response.converge(tolerance, () => {
      this.transform();
      return Math.max(tailAt(first), tailAt(last));
    });
    if (response.exhausted) this.transform();
  }

  add(age: number, { step, ramp }: Onset, x: Float64Array, rate: Float64Array): void {
    this.invert(age, step, ramp);
    this.response.addCombination(this.value, x);
    this.response.addCombination(this.rate, rate);
  }

  private transform(): void {
    const { contour, order } = this;
    for (let k = 0; k < contour.re.length; k++) {
      const modulus = Math.hypot(contour.re[k], contour.im[k]) ** order;
      const phase = order * Math.atan2(contour.im[k], contour.re[k]);
      this.response.at(modulus * Math.cos(phase), modulus * Math.sin(phase), this.re[k], this.im[k]);
    }
  }

  private invert(age: number, step: number, ramp: number): void {
    const { contour, ofRe, ofIm, value, rate } = this;
    const count = this.response.columns.length;
    laplaceWeights(contour, age, ofRe, ofIm);
    value.fill(0, 0, count);
    rate.fill(0, 0, count);
    for (let k = 0; k < ofRe.length; k++) {
      if (Math.abs(ofRe[k]) + Math.abs(ofIm[k]) < 1e-18 * Math.abs(ofRe[0])) break;
      const squared = contour.re[k] ** 2 + contour.im[k] ** 2;
      const inverseRe = contour.re[k] / squared;
      const inverseIm = -contour.im[k] / squared;
      // The weight is ofRe − j·ofIm. The rate's transform has the factor step + ramp/s, and the value's one more 1/s.
      const rateRe = ofRe[k] * (step + ramp * inverseRe) + ofIm[k] * ramp * inverseIm;
      const rateIm = ofRe[k] * ramp * inverseIm - ofIm[k] * (step + ramp * inverseRe);
      const valueRe = rateRe * inverseRe - rateIm * inverseIm;
      const valueIm = rateRe * inverseIm + rateIm * inverseRe;
      const re = this.re[k];
      const im = this.im[k];
      for (let j = 0; j < count; j++) {
        value[j] += valueRe * re[j] - valueIm * im[j];
        rate[j] += rateRe * re[j] - rateIm * im[j];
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
    const onsets = new Set(inputs.flatMap(({ onsets }) => onsets.map(({ time }) => time)));
    const ages = Float64Array.from([...onsets].flatMap((time) => times.filter((t) => t > time).map((t) => t - time)));
    this.spans = windowsOf(ages.sort());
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
    this.inputs.forEach(({ onsets }, k) => {
      for (const onset of onsets) {
        const age = t - onset.time;
        if (age > 0) this.windows[this.spans.findIndex(([, last]) => age <= last)][k].add(age, onset, x, rate);
      }
    });
  }
}
