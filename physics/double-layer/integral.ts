import { PLACE } from "../local/model.ts";
import type { VaryingCapacitance } from "./model.ts";

// Lobatto's rule of seven points. It takes in the ends of a panel, so that no jump can hide beside them.
const [OUTER, INNER] = [1, -1].map((sign) => Math.sqrt((5 + 2 * sign * Math.sqrt(5 / 3)) / 11));
const [OUTER_WEIGHT, INNER_WEIGHT] = [-1, 1].map((sign) => (124 + 7 * sign * Math.sqrt(15)) / 350);
const NODES = [-1, -OUTER, -INNER, 0, INNER, OUTER, 1];
const WEIGHTS = [1 / 21, OUTER_WEIGHT, INNER_WEIGHT, 256 / 525, INNER_WEIGHT, OUTER_WEIGHT, 1 / 21];

/** In V. The first panels are this wide, so that no peak of a few millivolts is missed. */
const PANEL = 0.05;
/** A longer way, such as a wild trial of Newton's method, is divided into so many. */
const MOST_PANELS = 200;
/** A panel is halved until that changes it by less than this part of the first panel that it came from. */
const ACCURACY = 1e-13;
const MOST_HALVINGS = 2000;

/** The charge ∫ C d(E − φ) from the potential of zero charge, with its derivatives by the variables of C. */
export class ChargeIntegral {
  /** At the arguments last given: the derivatives by all variables but E − φ, and the capacitance, which is that one. */
  readonly slopes: Float64Array;
  capacitance = 0.5;
  /** The place of E − φ among the variables, or −1. */
  private readonly potential: number;
  private readonly own: Float64Array;
  /** If C reads nothing but E − φ: the charges at the ends of the panels, upward and downward from zero charge. */
  private readonly known: number[][] | undefined;
  private halvings = 0;

  constructor(private readonly varying: VaryingCapacitance) {
    const { variables, readsPosition } = varying.formula;
    this.potential = variables.findIndex(({ kind }) => kind === "E");
    this.slopes = new Float64Array(variables.length);
    this.own = new Float64Array(variables.length);
    this.known = variables.length === 1 && !readsPosition ? [[0], [0]] : undefined;
  }

  /** `values` are the arguments of the formula. NaN is returned if the capacitance is too rough to integrate. */
  at(drop: number, values: Float64Array, wantsSlopes: boolean): number {
    const { slopes, potential, known } = this;
    const { formula, zeroCharge } = this.varying;
    const span = drop - zeroCharge;
    if (potential < 0) {
      this.capacitance = formula.evaluate(values, slopes);
      for (let k = 0; k < slopes.length; k++) slopes[k] *= span;
      return this.capacitance * span;
    }
    if (!Number.isFinite(span)) return Number.NaN;
    slopes.fill(0);
    this.halvings = 0;
    const width = (span < 0 ? -1 : 1) * Math.max(PANEL, Math.abs(span) / MOST_PANELS);
    const count = Math.floor(span / width);
    const ends = Math.abs(width) === PANEL ? known?.[Number(span < 0)] : undefined;
    const withSlopes = wantsSlopes && !known;
    const first = ends ? Math.min(count, ends.length - 1) : 0;
    let charge = ends?.[first] ?? 0;
    for (let k = first; k < count; k++) {
      charge += this.panel(zeroCharge + k * width, zeroCharge + (k + 1) * width, values, withSlopes);
      ends?.push(charge);
    }
    charge += this.panel(zeroCharge + count * width, drop, values, withSlopes);
    values[PLACE.VARIABLES + potential] = drop;
    this.capacitance = formula.evaluate(values);
    slopes[potential] = 0;
    return charge;
  }

  private panel(from: number, to: number, values: Float64Array, withSlopes: boolean): number {
    const whole = this.rule(from, to, values, false);
    return this.refined(from, to, whole, ACCURACY * Math.abs(whole), values, withSlopes);
  }

  private refined(
    from: number,
    to: number,
    whole: number,
    allowed: number,
    values: Float64Array,
    withSlopes: boolean,
  ): number {
    const middle = (from + to) / 2;
    const lower = this.rule(from, middle, values, false);
    const upper = this.rule(middle, to, values, false);
    if (Math.abs(lower + upper - whole) > allowed) {
      if (++this.halvings > MOST_HALVINGS) return Number.NaN;
      return (
        this.refined(from, middle, lower, allowed, values, withSlopes) +
        this.refined(middle, to, upper, allowed, values, withSlopes)
      );
    }
    if (withSlopes) this.rule(from, to, values, true);
    return lower + upper;
  }

  /** With `addsSlopes`, it also adds the integrals of the derivatives to `slopes`. */
  private rule(from: number, to: number, values: Float64Array, addsSlopes: boolean): number {
    const { own, slopes } = this;
    const half = (to - from) / 2;
    let sum = 0;
    for (let q = 0; q < NODES.length; q++) {
      values[PLACE.VARIABLES + this.potential] = from + half * (1 + NODES[q]);
      sum += WEIGHTS[q] * this.varying.formula.evaluate(values, addsSlopes ? own : undefined);
      for (let k = 0; addsSlopes && k < own.length; k++) slopes[k] += half * WEIGHTS[q] * own[k];
    }
    return half * sum;
  }
}
