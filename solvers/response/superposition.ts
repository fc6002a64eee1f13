import { bisectLeft } from "d3-array";
import { type Contour, laplaceContour } from "../time/index.ts";
import { LoadHistory, LoadTransform, type Piece, SHORT } from "./convolution.ts";
import type { Dynamics } from "./dynamics.ts";
import type { Moment } from "./jump.ts";
import { tailOf } from "./krylov.ts";
import { LoadResponse } from "./load-response.ts";
import { ritzValues } from "./ritz.ts";

export interface Input {
  readonly load: Float64Array;
  readonly pieces: readonly Piece[];
}

type Span = readonly [first: number, last: number];

/** One Krylov space serves this ratio of times. */
const WINDOW = 100;
/** The check leaves out this many Krylov vectors, and its contour is this many times less accurate. */
const CHECK_VECTORS = 3;
const CHECK_LOOSENESS = 30;
/** The contours hold poles up to about this angle from the negative real axis without losing digits. */
const SECTOR = 0.2;
/** A pole counts as outside that sector if its uncertainty is below this part of its distance from the sector. */
const MOST_POLE_UNCERTAINTY = 0.1;

/** Inverts a response's Laplace transform along one contour, in the coordinates of its Krylov space. */
class Inversion {
  readonly load: LoadTransform;
  value = new Float64Array(0);
  rate = new Float64Array(0);
  private readonly shifts: Float64Array;
  /** The response at each of them. */
  private rows: Float64Array = new Float64Array(0);

  constructor(
    private readonly response: LoadResponse,
    private readonly contour: Contour,
    order: number,
    /** How many of the last Krylov vectors it leaves out. */
    private readonly omitted: number,
  ) {
    this.load = new LoadTransform(contour);
    this.shifts = new Float64Array(2 * contour.re.length);
    for (let k = 0; k < contour.re.length; k++) {
      const modulus = Math.hypot(contour.re[k], contour.im[k]) ** order;
      const phase = order * Math.atan2(contour.im[k], contour.re[k]);
      this.shifts[2 * k] = modulus * Math.cos(phase);
      this.shifts[2 * k + 1] = modulus * Math.sin(phase);
    }
  }

  /** Sets `value` and `rate` to the answer to the load, and empties the load. */
  invert(): void {
    const { response, contour } = this;
    const { sums } = this.load;
    const count = response.size;
    if (this.value.length !== count) {
      this.rows = response.at(this.shifts, this.omitted);
      [this.value, this.rate] = [new Float64Array(count), new Float64Array(count)];
    }
    const { rows, value, rate } = this;
    value.fill(0);
    rate.fill(0);
    for (let k = 0; k < contour.re.length; k++) {
      const rateRe = contour.weightRe[k] * sums[2 * k] - contour.weightIm[k] * sums[2 * k + 1];
      const rateIm = contour.weightRe[k] * sums[2 * k + 1] + contour.weightIm[k] * sums[2 * k];
      if (rateRe === 0 && rateIm === 0) break;
      // The value's transform is the rate's over s.
      const squared = contour.re[k] ** 2 + contour.im[k] ** 2;
      const valueRe = (rateRe * contour.re[k] + rateIm * contour.im[k]) / squared;
      const valueIm = (rateIm * contour.re[k] - rateRe * contour.im[k]) / squared;
      for (let j = 0, re = 2 * k * count, im = re + count; j < count; j++) {
        value[j] += valueRe * rows[re + j] - valueIm * rows[im + j];
        rate[j] += rateRe * rows[re + j] - rateIm * rows[im + j];
      }
    }
    sums.fill(0);
  }

  /** Adds the answer to the load. */
  addTo(out: Moment): void {
    this.invert();
    this.response.addTo(this.value, out.x);
    this.response.addTo(this.rate, out.rate);
  }
}

/** The response to one load over one window of ages, and a rougher one to check it by. */
class Window {
  readonly main: Inversion;
  private rougher: Inversion | undefined;

  constructor(
    readonly response: LoadResponse,
    private readonly order: number,
    private readonly span: Span,
    private readonly tolerance: number,
  ) {
    const main = this.inversion(0.01 * tolerance, 0);
    this.main = main;
    const tailAt = (age: number): number => {
      main.load.addEdge(age, 1, 0);
      main.invert();
      const count = response.space.columns.length;
      const both = new Float64Array(2 * count);
      for (let j = 0; j < count; j++) [both[j], both[count + j]] = [main.value[j], main.rate[j] * age];
      return tailOf(count, both);
    };
    response.space.converge(tolerance, () => Math.max(...span.map(tailAt)));
  }

  get check(): Inversion {
    const omitted = this.response.space.exhausted ? 0 : CHECK_VECTORS;
    this.rougher ??= this.inversion(CHECK_LOOSENESS * Math.max(1e-14, 0.01 * this.tolerance), omitted);
    return this.rougher;
  }

  private inversion(accuracy: number, omitted: number): Inversion {
    const [first, last] = this.span;
    return new Inversion(this.response, laplaceContour(first, (1 + SHORT) * last, accuracy), this.order, omitted);
  }
}

/** Covers the ages that the onsets have at the times, with windows that each span at most `WINDOW`. */
function spansOf(histories: readonly LoadHistory[], times: readonly number[]): Span[] {
  /** The ages on either side of a limit: the greatest that is within it, and the least that is beyond. */
  const around = (limit: number): Span => {
    let [within, beyond] = [0, Number.POSITIVE_INFINITY];
    for (const { onsets } of histories) {
      for (const t of times) {
        let older = bisectLeft(onsets, t - limit);
        // The subtraction above is rounded, and the ages must be judged as they will be computed.
        while (t - onsets[older] > limit) older++;
        while (t - onsets[older - 1] <= limit) older--;
        if (older > 0) beyond = Math.min(beyond, t - onsets[older - 1]);
        if (older < onsets.length) within = Math.max(within, t - onsets[older]);
      }
    }
    return [within, beyond];
  };
  const spans: Span[] = [];
  for (let [, first] = around(0); Number.isFinite(first); ) {
    const [last, next] = around(WINDOW * first);
    spans.push([first, last]);
    first = next;
  }
  return spans;
}

/**
 * A linear system's answer to steps and ramps, with no time step. Its modes must decay without ringing, and its
 * storage be of one order and in unknowns that have a weight.
 */
export class Superposition {
  private readonly histories: LoadHistory[];
  private readonly spans: Span[];
  private readonly shifts: number[];
  private readonly order: number;
  /** By span and input. */
  private readonly windows: Window[][];

  /** Only the given times may be asked for. `tolerance` is that of the response to a single step. */
  constructor(
    { system, weights, orders }: Dynamics,
    private readonly start: Float64Array,
    inputs: readonly Input[],
    times: readonly number[],
    tolerance: number,
  ) {
    const order = orders[0] ?? 1;
    this.order = order;
    this.histories = inputs.map(({ pieces }) => new LoadHistory(pieces));
    this.spans = spansOf(this.histories, times);
    this.shifts = this.spans.map(([first, last]) => (4 / Math.sqrt(first * last)) ** order);
    this.windows = this.shifts.map((shift, w) => {
      const solver = system.factorise(start, 0, shift);
      return inputs.map(
        ({ load }) =>
          new Window(new LoadResponse(system, solver, weights, shift, load), order, this.spans[w], tolerance),
      );
    });
  }

  /** True if a mode grows or rings. Its pole may then lie outside the contours, which would leave it out unnoticed. */
  get hasStrayMode(): boolean {
    return this.windows.some((windows, w) =>
      windows.some(({ response }) =>
        ritzValues(response.space).some(({ re, im, residual }) => {
          const size = Math.hypot(re, im);
          // The Ritz value is 1/(shift − s^order) for a pole at s.
          const [poleRe, poleIm] = [this.shifts[w] - re / size ** 2, im / size ** 2];
          const angle = Math.abs(Math.atan2(poleIm, poleRe)) / this.order;
          const modulus = Math.hypot(poleRe, poleIm) ** (1 / this.order);
          const [first, last] = this.spans[w];
          const matters = modulus * last > 0.1 && modulus * Math.cos(angle) * first > -35;
          // A Ritz value is only as sure as its residual, which near s = 0 can turn a real pole far off the axis.
          const outside = Math.sin(Math.min(Math.PI / 2, Math.PI - SECTOR - angle)) * Math.hypot(poleRe, poleIm);
          return residual < 0.01 * size && residual / size ** 2 < MOST_POLE_UNCERTAINTY * outside && matters;
        }),
      ),
    );
  }

  /**
   * At an onset, this is the state just before it. The "check" comes from other contours, which are coarser, and from
   * fewer Krylov vectors. The difference between the two bounds the errors of both approximations, however much the
   * pieces' responses cancel.
   */
  at(t: number, out: Moment, which: "main" | "check" = "main"): void {
    out.x.set(this.start);
    out.rate.fill(0);
    this.histories.forEach((history, input) => {
      const used = new Set<Inversion>();
      history.visit(t, (age) => {
        const inversion = this.windows[this.spans.findIndex(([, last]) => age <= last)][input][which];
        used.add(inversion);
        return inversion.load;
      });
      for (const inversion of used) inversion.addTo(out);
    });
  }
}
