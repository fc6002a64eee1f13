import { bisector } from "d3-array";
import { type CasePath, InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { rootBetween } from "../../solvers/numerics/search.ts";
import type { Point } from "../mesh.ts";
import type { OutlineCurve } from "../outline.ts";

/** A point of a curve, with its parameter. */
export interface Sample {
  readonly s: number;
  readonly x: number;
  readonly y: number;
}

/** Every curve is first looked at in this many even steps of its parameter. */
const FIRST_STEPS = 256;
/** A gap below this share of a curve's size is bridged, and is not called a jump. */
const LEAST_JUMP_SHARE = 1e-9;
const LARGEST_COORDINATE = 1e30;

const byParameter = bisector((sample: Sample) => sample.s);

export function gapBetween(p: Omit<Sample, "s">, q: Omit<Sample, "s">): number {
  return Math.sqrt((q.x - p.x) ** 2 + (q.y - p.y) ** 2);
}

function isInRange(point: Point): boolean {
  return Math.abs(point[0]) < LARGEST_COORDINATE && Math.abs(point[1]) < LARGEST_COORDINATE;
}

export function formatParameter(s: number): string {
  return `s = ${formatQuantity(Math.abs(s) < 1e-12 ? 0 : s, "", 6)}`;
}

/** The function of a curve, with the points of it that are known and the checks that they must pass. */
export class SampledCurve {
  readonly first: Sample;
  readonly last: Sample;
  /** In the order of their parameter. */
  readonly samples: readonly Sample[];
  /** The diagonal of the box around the samples. */
  readonly size: number;
  /** A few roundings of a coordinate. The spans that stand for the curve are this close to it. */
  readonly accuracy: number;
  /** The distance within which points of the whole drawing are one. It is set once all the curves have been sampled. */
  snap = 0;
  private readonly low: number;
  private readonly high: number;

  constructor(
    readonly drawn: OutlineCurve,
    readonly path: CasePath,
  ) {
    const [from, to] = drawn.s ?? [];
    if (typeof drawn.curve !== "function" || !Number.isFinite(to - from))
      throw this.error("Write a curve as { curve: (s) => [x, y], s: [from, to] }, with finite ends.");
    if (from === to) throw this.error(`The curve starts and ends at ${formatParameter(from)}. Give s a range.`);
    [this.low, this.high] = [Math.min(from, to), Math.max(from, to)];
    [this.first, this.last] = [this.at(from), this.at(to)];
    const inner = [...(drawn.details ?? []), ...(drawn.breaks ?? [])].filter((s) => s > this.low && s < this.high);
    this.samples = [...new Set([...this.evenSteps(), ...inner])].sort((a, b) => a - b).map((s) => this.at(s));
    let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of this.samples)
      [left, bottom, right, top] = [Math.min(left, x), Math.min(bottom, y), Math.max(right, x), Math.max(top, y)];
    this.size = Math.hypot(right - left, top - bottom);
    this.accuracy = 4 * Number.EPSILON * (this.size + Math.max(-left, -bottom, right, top));
  }

  error(message: string): InputError {
    return new InputError(message, this.path);
  }

  /** The least step of the parameter that rounding cannot hide. */
  private get tick(): number {
    return 8 * Number.EPSILON * Math.max(-this.low, this.high);
  }

  at(s: number): Sample {
    let point = this.drawn.curve(s);
    // A quotient such as sin(s)/s has no value at one point, and rounding may put an end just outside the domain of a root.
    if (Number.isNaN(point[0] + point[1]))
      point = this.drawn.curve(2 * s < this.low + this.high ? s + this.tick : s - this.tick);
    if (isInRange(point)) return { s, x: point[0] + 0, y: point[1] + 0 };
    throw this.notFinite(s);
  }

  /** A point for a message. A search near a flat spot leaves rounding in it, which is shown as 0. */
  formatPoint({ x, y }: Omit<Sample, "s">): string {
    const shown = (value: number): number => (Math.abs(value) < 1e-7 * this.size ? 0 : value);
    return formatPoint(shown(x), shown(y));
  }

  formatSample(sample: Sample): string {
    return `${formatParameter(sample.s)}, at ${this.formatPoint(sample)}`;
  }

  /** The error for a parameter that gives no point. It names where the trouble begins, and the last good point before it. */
  private notFinite(bad: number, or = ""): InputError {
    const isGood = (s: number): boolean => isInRange(this.drawn.curve(s));
    const half = (this.high - this.low) / (2 * FIRST_STEPS);
    const others = this.evenSteps().filter((s) => Math.abs(s - bad) > half && isGood(s));
    const [good] = others.sort((p, q) => Math.abs(p - bad) - Math.abs(q - bad));
    const sign = (s: number): number => (isGood(s) ? 1 : -1);
    const begins = good === undefined || isGood(bad) ? bad : rootBetween(sign, [good, 1], [bad, -1]);
    const beside = good === undefined ? "" : `, just beyond ${formatPoint(...this.drawn.curve(good))}`;
    const fix = "Look for a division by zero, or a root or logarithm of a negative number, or shorten the range of s.";
    return this.error(`The curve is not finite${or} at ${formatParameter(begins)}${beside}. ${fix}`);
  }

  private evenSteps(): number[] {
    const step = (k: number): number => this.low + (k / FIRST_STEPS) * (this.high - this.low);
    return [...Array.from({ length: FIRST_STEPS }, (_, k) => step(k)), this.high];
  }

  /** The known samples strictly between two parameters, in order from the first. */
  between(from: number, to: number): Sample[] {
    const { samples } = this;
    const start = byParameter.right(samples, Math.min(from, to));
    const inner = samples.slice(start, byParameter.left(samples, Math.max(from, to)));
    return from < to ? inner : inner.reverse();
  }

  /**
   * Refuses a jump or a pole at a sample. On a continuous curve, even where its speed is infinite as that of √s is, a step
   * of the parameter that is a thousand times longer moves the point further.
   */
  checkContinuous(here: Sample): void {
    for (const sign of [-1, 1]) {
      const steps = [1, 1e3, 1e6].map((count) => here.s + sign * count * this.tick);
      if (steps[2] < this.low || steps[2] > this.high) continue;
      const [near, middle, far] = steps.map((s) => this.at(s));
      const [first, second, third] = [gapBetween(here, near), gapBetween(near, middle), gapBetween(middle, far)];
      const least = LEAST_JUMP_SHARE * this.size + this.accuracy;
      if (second > least && second > 0.9 * third)
        throw this.notFinite(here.s, ", or changes faster than the digits of s can follow,");
      if (first <= least || first <= 3 * (second + third)) continue;
      const [before, after] = sign * (this.last.s - this.first.s) > 0 ? [here, near] : [near, here];
      const cause = `The curve jumps by ${formatQuantity(first, "m")} at ${formatParameter(here.s)}`;
      const fix = "Make it continuous, or end it there and draw the rest as another curve.";
      throw this.error(`${cause}, from ${this.formatPoint(before)} to ${this.formatPoint(after)}. ${fix}`);
    }
  }
}
