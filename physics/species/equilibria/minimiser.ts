import type { Bases, Basis } from "./basis.ts";

/** After a step this short in every logarithm, what is left is rounding. */
const CONVERGED_STEP = 3e-8;
/** A species becomes primary when its logarithm exceeds that of one of its primaries by this. */
const EXCHANGE_MARGIN = 1;
/** After so many steps the iteration is taken to circle, and moves one component at a time until it is close. */
const FREE_STEPS = 12;
const CLOSE_STEP = 0.2;
const MOST_STEPS = 400;
/** Logarithms are held within this, so that no product of two amounts and a count overflows. */
const MOST_LOG = 340;
const LEAST_AMOUNT = Math.exp(-MOST_LOG / 2);

/**
 * Finds the state of equilibrium in which a group's components have given amounts. That is the minimum of a convex
 * function of the logarithms of the primary species, so it is unique, and every amount is positive and has relative
 * accuracy. The most plentiful species are kept primary (Brinkley 1947), which makes the Hessian nearly diagonal. Each
 * balance is solved as the logarithm of the ratio of its two sides, which crosses any number of decades in a step or two.
 */
export class Minimiser {
  readonly amounts: Float64Array;
  /** The amounts less those of the origin. */
  readonly departures: Float64Array;
  /** The logarithms of the amounts, less those in the group's own state. Each solve starts from the last. */
  readonly logs: Float64Array;
  private basis: Basis;
  private readonly count: number;
  private readonly size: number;
  /** The lower triangle holds the Hessian, and then its factors L and D. */
  private readonly hessian: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly step: Float64Array;

  constructor(private readonly bases: Bases) {
    this.basis = bases.first;
    this.count = bases.origin.length;
    this.size = this.basis.primaries.length;
    [this.amounts, this.departures, this.logs] = [0, 1, 2].map(() => new Float64Array(this.count));
    this.hessian = new Float64Array(this.size ** 2);
    this.diagonal = new Float64Array(this.size);
    this.step = new Float64Array(this.size);
  }

  restart(): void {
    this.basis = this.bases.first;
    this.logs.fill(0);
  }

  /** The components have the amounts of the origin plus those `added` of each species. Returns false if it fails. */
  solve(added: Float64Array): boolean {
    const { step, size, logs } = this;
    for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
      this.evaluate();
      let worst = 0;
      for (let j = 0; j < size; j++) {
        step[j] = this.stepOf(j, added);
        if (Math.abs(step[j]) > Math.abs(step[worst])) worst = j;
      }
      if (iteration > FREE_STEPS && Math.abs(step[worst]) > CLOSE_STEP) {
        logs[this.basis.primaries[worst]] += 0.7 * step[worst];
        continue;
      }
      this.factorise();
      for (let j = 0; j < size; j++) step[j] *= this.diagonal[j];
      this.divide(step);
      let length = 0;
      for (let j = 0; j < size; j++) length = Math.max(length, Math.abs(step[j]));
      if (Number.isNaN(length)) break;
      if (length <= CONVERGED_STEP) {
        this.finish();
        return true;
      }
      for (let j = 0; j < size; j++) logs[this.basis.primaries[j]] += step[j];
    }
    this.restart();
    return false;
  }

  /** Forms the Hessian at the present amounts, and factorises it. */
  factorise(): void {
    const { hessian, amounts, size, count } = this;
    const { counts } = this.basis;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let k = 0; k < count; k++) sum += counts[i * count + k] * counts[j * count + k] * amounts[k];
        if (j === i) this.diagonal[i] = sum;
        for (let l = 0; l < j; l++) sum -= hessian[i * size + l] * hessian[j * size + l] * hessian[l * size + l];
        hessian[i * size + j] = j === i ? sum : sum / hessian[j * size + j];
      }
    }
  }

  /** Replaces a small addition of each species by the change that it makes in each, at the state last factorised. */
  respond(change: Float64Array): void {
    const { step, size, count, amounts } = this;
    const { counts } = this.basis;
    for (let j = 0; j < size; j++) {
      step[j] = 0;
      for (let k = 0; k < count; k++) step[j] += counts[j * count + k] * change[k];
    }
    this.divide(step);
    for (let k = 0; k < count; k++) change[k] = amounts[k] * this.along(k);
  }

  /** What the step does to the logarithm of a species. */
  private along(k: number): number {
    const { step, count } = this;
    const { counts } = this.basis;
    let sum = 0;
    for (let j = 0; j < step.length; j++) sum += counts[j * count + k] * step[j];
    return sum;
  }

  /** Takes the last step along the tangent, which balances the components to rounding. */
  private finish(): void {
    const { amounts, departures, logs } = this;
    for (let k = 0; k < amounts.length; k++) {
      const part = this.along(k);
      const change = amounts[k] * part;
      logs[k] += part;
      amounts[k] += change;
      departures[k] += change;
    }
  }

  /** Finds all amounts from the primary ones, and then makes the most plentiful species primary. */
  private evaluate(): void {
    const { logs, amounts, departures, step, size, count, bases } = this;
    const { origin, isAtRest, logs: own } = bases;
    for (let j = 0; j < size; j++) step[j] = logs[this.basis.primaries[j]];
    for (let k = 0; k < count; k++) {
      logs[k] = this.along(k);
      if (isAtRest[k] && Math.abs(logs[k]) < 0.01) {
        departures[k] = origin[k] * Math.expm1(logs[k]);
        amounts[k] = origin[k] + departures[k];
      } else {
        amounts[k] = Math.exp(Math.max(-MOST_LOG, Math.min(MOST_LOG, own[k] + logs[k])));
        departures[k] = amounts[k] - origin[k];
      }
    }
    for (let j = 0; j < size; j++) {
      const { primaries, counts } = this.basis;
      let best = -1;
      let most = own[primaries[j]] + logs[primaries[j]] + EXCHANGE_MARGIN;
      for (let k = 0; k < count; k++) {
        if (counts[j * count + k] === 0 || !(own[k] + logs[k] > most)) continue;
        best = k;
        most = own[k] + logs[k];
      }
      if (best < 0) continue;
      this.basis = bases.exchanged(this.basis, j, best);
      j = -1;
    }
  }

  /** Newton's step for one component alone, on the logarithm of the ratio of the two sides of its balance. */
  private stepOf(j: number, added: Float64Array): number {
    const { amounts, departures, count } = this;
    const { counts, totals, sizes, isMoiety } = this.basis;
    let more = 0;
    let less = 0;
    let moreSlope = 0;
    let lessSlope = 0;
    let extra = 0;
    let moved = 0;
    for (let k = 0; k < count; k++) {
      const number = counts[j * count + k];
      if (number === 0) continue;
      const part = number * amounts[k];
      extra += number * added[k];
      moved += number * departures[k];
      if (number > 0) {
        more += part;
        moreSlope += number * part;
      } else {
        less -= part;
        lessSlope += number * part;
      }
    }
    const target = isMoiety[j] ? Math.max(totals[j] + extra, LEAST_AMOUNT) : totals[j] + extra;
    // Near the origin the departures have more digits than the amounts do.
    const isNear = sizes[j] < 2 * (more + less) && target === totals[j] + extra;
    if (target > 0) less += target;
    else more -= target;
    const excess = (isNear ? moved - extra : more - less) / less;
    const log = Math.abs(excess) < 0.5 ? excess / (1 + excess / 2) : Math.log(more / less);
    return -log / (moreSlope / more + lessSlope / less);
  }

  private divide(x: Float64Array): void {
    const { hessian, size } = this;
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) x[i] -= hessian[i * size + j] * x[j];
    for (let i = size - 1; i >= 0; i--) {
      x[i] /= hessian[i * size + i];
      for (let j = i + 1; j < size; j++) x[i] -= hessian[j * size + i] * x[j];
    }
  }
}
