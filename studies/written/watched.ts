import { formatPoint, formatQuantity } from "../../base/format.ts";
import { type Operand, type Site, unknownOf } from "../../forms/terms.ts";
import { isZero } from "../../solvers/numerics/dot.ts";
import { Differences } from "./differences.ts";
import type { Lessons } from "./lessons.ts";

/** A Jacobian is compared with differences so many times at first, and from then on once in so many. */
const CHECKS = { first: 200, stride: 53 };
/** It is taken to be wrong once it has been off by this part so many times. */
const MISMATCH = { part: 1e-6, times: 3 };

/** Writes some values and, if it will, their slopes by the operands. */
type Given = (at: Site, values: Float64Array, slopes: Float64Array) => void;

export function nameOf(operand: Operand): string {
  const { name } = unknownOf(operand);
  return operand.kind === "derivative" ? `∂${name}/∂${operand.along}` : name;
}

/** Calls a user's integrand. It notes what that reads, and supplies the slopes that it leaves out or gets wrong. */
export class Watched {
  /** Where it last gave no finite number for finite operands. */
  failure: string | undefined;
  /** Some of its slopes were taken by short differences, which are not exact. */
  isDifferenced = false;
  /** For each operand, the regions in which some value has been seen to change with it. */
  readonly dependence: Set<number>[];
  readonly differences: Differences;
  private readonly site: Site;
  private source: Site | undefined;
  private readonly unused: Float64Array;
  private isWrong: boolean;
  private calls = 0;
  private mismatches = 0;

  /** `label` names it in messages and lessons. `sizes` are the changes in the operands over which it may bend. */
  constructor(
    readonly label: string,
    readonly of: readonly Operand[],
    rows: number,
    readonly sizes: readonly number[],
    private readonly given: Given,
    private readonly lessons: Lessons,
  ) {
    this.unused = new Float64Array(rows * of.length);
    this.differences = new Differences(rows, sizes, (at, values) => given(at, values, this.unused));
    this.dependence = of.map(() => new Set());
    this.isWrong = lessons.has(`${label} has a wrong Jacobian`);
    const none = new Float64Array(0);
    this.site = {
      x: 0,
      y: 0,
      t: 0,
      nx: 0.5,
      ny: 0.5,
      region: 0,
      value: none,
      level: none,
      deviation: none,
      rate: none,
    };
    for (const key of ["x", "y", "t"] as const) {
      let isKnown = false;
      const get = (): number => {
        if (!isKnown) lessons.learn(`${label} reads ${key}`);
        isKnown = true;
        return this.source?.[key] ?? 0;
      };
      Object.defineProperty(this.site, key, { get });
    }
  }

  reads(key: "x" | "y" | "t"): boolean {
    return this.lessons.has(`${this.label} reads ${key}`);
  }

  get warning(): string | undefined {
    if (!this.lessons.has(`${this.label} has a wrong Jacobian`)) return undefined;
    return `The derivatives that ${this.label} gives do not match its values, so they were taken by differences. Correct them, or leave them out.`;
  }

  /** Forgets what trial calls have shown at values that the solve may never reach. */
  forget(): void {
    this.failure = undefined;
    this.isDifferenced = false;
  }

  /** Writes the values, and leaves the slopes as the user gives them. Returns the site that the user was shown. */
  evaluate(at: Site, values: Float64Array, slopes: Float64Array): Site {
    const { site } = this;
    if (this.source !== at)
      Object.assign(site, { value: at.value, level: at.level, deviation: at.deviation, rate: at.rate });
    this.source = at;
    site.nx = at.nx;
    site.ny = at.ny;
    site.region = at.region;
    this.given(site, values, slopes);
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum += values[i];
    if (!Number.isFinite(sum)) this.noteFailure(at, sum);
    return site;
  }

  /** Writes the values and the true slopes. Those that are given are taken unchecked if it `trusts` them. */
  linearise(at: Site, values: Float64Array, slopes: Float64Array, isAffine: boolean, trusts = false): void {
    const site = this.evaluate(at, values, slopes);
    const { calls } = this;
    if (this.isWrong || isZero(slopes)) {
      slopes.set(this.differences.take(site, values, isAffine));
      this.isDifferenced ||= !isAffine && !isZero(slopes);
    } else if (!trusts) {
      this.calls++;
      if (calls < CHECKS.first || calls % CHECKS.stride === 0) this.compare(site, values, slopes, isAffine);
    }
    const { dependence } = this;
    for (let k = 0; k < slopes.length; k++) if (slopes[k] !== 0) dependence[k % dependence.length].add(at.region);
  }

  private compare(site: Site, values: Float64Array, slopes: Float64Array, isAffine: boolean): void {
    const found = this.differences.take(site, values, isAffine);
    const { doubts } = this.differences;
    const isOff = (slope: number, k: number): boolean =>
      Number.isFinite(found[k] + doubts[k]) &&
      !(Math.abs(slope - found[k]) <= MISMATCH.part * Math.abs(found[k]) + doubts[k]);
    if (!slopes.some(isOff)) return;
    this.calls = 0;
    // An affine term may be assembled only once, and its differences leave no doubt.
    if (++this.mismatches < MISMATCH.times && !isAffine && !slopes.some(Number.isNaN)) return;
    this.isWrong = true;
    slopes.set(found);
    this.lessons.learn(`${this.label} has a wrong Jacobian`);
  }

  private noteFailure({ x, y, t, value }: Site, sum: number): void {
    // A wild trial of Newton's method overflows any exponential, which is no fault of the integrand.
    const isTame = value.every((each, j) => Math.abs(each) <= (Number.isNaN(sum) ? 1e100 : 10 * this.sizes[j]));
    if (!isTame || this.failure) return;
    const operands = [
      ...new Set(this.of.map((operand, j) => `${nameOf(operand)} = ${Number(value[j].toPrecision(4))}`)),
    ];
    const place = this.of.some(({ kind }) => kind !== "scalar") ? ` at ${formatPoint(x, y)}` : "";
    const when = t === 0 ? "" : ` at t = ${formatQuantity(t, "s")}`;
    this.failure = `The integrand of ${this.label} gave ${sum}${place}${when}, for ${operands.join(" and ")}.`;
  }
}
