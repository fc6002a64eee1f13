/**
 * Envelope following (Petzold, SIAM J. Numer. Anal. 18, 1981). In a long train of pulses, the state at the start of a
 * cycle is a smooth function of the cycle's number. Backward differentiation formulas follow that function in steps of
 * many cycles, and each step costs only the two or three cycles that Newton's method tries.
 */
import { Anderson } from "../nonlinear/anderson.ts";
import { lagrangeWeights, nodalProduct } from "../numerics/lagrange.ts";
import type { System } from "../systems/assembly.ts";
import { SingularMatrixError } from "../systems/singular.ts";
import type { ErrorNorm } from "./run.ts";
import { combine } from "./step.ts";

/** Above this order the formulas are unstable for modes that ring. */
const HIGHEST_ORDER = 4;
/** A step over fewer cycles costs more than it saves. */
const FEWEST_CYCLES = 4;
const MOST_ITERATIONS = 8;
/** A step is planned for this part of the error that it may make, and Newton's method may leave as much again. */
const SAFETY = 0.3;

/** A state, and the estimate of its error. */
export interface Approximation {
  readonly x: Float64Array;
  readonly error: Float64Array;
}

/** Steps through the cycle of this number from a state at its start. Null if that fails, or meets a veto. */
export type Cycle = (number: number, x: Float64Array) => Approximation | null;

/** Applies (J + shift·M)⁻¹ shift·M in place, which is a backward Euler step of the linearised equations. */
type Propagator = (vector: Float64Array) => void;

/** The formula that reaches the cycle `end` from the states at the cycles `past`. */
class Formula {
  /** Of the new state and then the past ones, in the state one cycle before the end. */
  readonly weights: number[];
  /** The length in cycles of the backward Euler step that has the same Jacobian. */
  readonly reach: number;
  /** Its error is this times the next divided difference, where the envelope is not stiff. */
  readonly errorConstant: number;

  constructor(end: number, past: readonly number[]) {
    this.weights = lagrangeWeights(end - 1, [end, ...past]);
    this.reach = 1 / (1 - this.weights[0]);
    this.errorConstant = this.reach * nodalProduct(end - 1, past);
  }
}

export class Envelope {
  /** The numbers of the cycles whose starts are known, the latest first, and their states. */
  private readonly numbers: number[] = [];
  private readonly states: Float64Array[] = [];
  /** The most cycles that the next step may take. It falls after a failure. */
  private longest = FEWEST_CYCLES;

  constructor(
    private readonly system: System,
    private readonly errorNorm: ErrorNorm,
    /** The error allowed in one step. */
    private readonly local: number,
    private readonly period: number,
    private readonly cycle: Cycle,
  ) {}

  /**
   * Takes in the state at the start of a cycle, at time t, and tries one step over at most `room` cycles. Returns how
   * many it passed, having moved the state and its error on. With 0, the caller steps through this cycle itself.
   */
  advance(number: number, t: number, now: Approximation, room: number): number {
    this.remember(number, now.x);
    try {
      while (Math.min(room, this.longest) >= FEWEST_CYCLES) {
        const { order, cycles } = this.plan(t, room);
        if (cycles < FEWEST_CYCLES) break;
        if (this.attempt(order, cycles, t, now)) {
          this.longest = Math.max(this.longest, 2 * cycles);
          return cycles;
        }
        this.longest = cycles / 3;
      }
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
    }
    if (room < FEWEST_CYCLES) return 0;
    // Single cycles must now rebuild the history. After a failure, some of them pass before the next try.
    if (number - this.numbers[1] > 1) this.numbers.length = this.states.length = 1;
    this.longest = Math.min(FEWEST_CYCLES, 1.1 * this.longest);
    return 0;
  }

  private remember(number: number, x: Float64Array): void {
    const { numbers, states } = this;
    // The single cycles around an output would crowd the history, and magnify its errors.
    const crowds = number - numbers[0] === 1 && numbers[0] - numbers[1] > 2;
    numbers.splice(0, Number(crowds), number);
    states.splice(0, Number(crowds), x.slice());
    numbers.length = states.length = Math.min(numbers.length, HIGHEST_ORDER + 2);
  }

  /** The order that allows the longest step, by the divided differences of the history. */
  private plan(t: number, room: number): { order: number; cycles: number } {
    const { numbers, states } = this;
    const most = Math.floor(Math.min(room, this.longest));
    let best = { order: 0, cycles: 0 };
    if (numbers.length < 3) return best;
    const propagate = this.propagator(states[0], t, most / 4);
    const difference = new Float64Array(states[0].length);
    for (let order = 1; order + 2 <= numbers.length; order++) {
      const nodes = numbers.slice(0, order + 2);
      const weights = nodes.map((node, j) => 1 / nodalProduct(node, nodes, j));
      combine(difference, 1, weights, states);
      propagate(difference);
      const allowed = (SAFETY * this.local) / this.errorNorm(difference, states[0]);
      let cycles = most;
      while (cycles > 1 && !(new Formula(numbers[0] + cycles, numbers.slice(0, order)).errorConstant <= allowed))
        cycles = Math.floor(0.85 * cycles);
      if (cycles >= best.cycles) best = { order, cycles };
    }
    return best;
  }

  private attempt(order: number, cycles: number, t: number, now: Approximation): boolean {
    const { numbers, states, errorNorm } = this;
    const end = numbers[0] + cycles;
    const formula = new Formula(end, numbers.slice(0, order));
    const known = numbers.slice(0, order + 1);
    const predicted = new Float64Array(now.x.length);
    combine(predicted, 1, lagrangeWeights(end, known), states);
    const solved = this.solve(end, formula, predicted, t);
    if (!solved) return false;
    const { propagate } = solved;
    const factor = formula.errorConstant / nodalProduct(end, known);
    const truncation = solved.x.map((value, i) => factor * (value - predicted[i]));
    propagate(truncation);
    if (!(errorNorm(truncation, solved.x) <= this.local)) return false;
    for (let passed = formula.reach / 2; passed < cycles; passed += formula.reach) propagate(now.error);
    for (let i = 0; i < truncation.length; i++) now.error[i] += truncation[i] + solved.error[i];
    now.x.set(solved.x);
    return true;
  }

  /** Solves x = cycle(the formula's state one cycle earlier) for x. The error returned covers all the cycles passed. */
  private solve(
    end: number,
    formula: Formula,
    guess: Float64Array,
    t: number,
  ): (Approximation & { propagate: Propagator }) | null {
    const { errorNorm } = this;
    const anderson = new Anderson(this.system.weights);
    const [x, before] = [guess.slice(), guess.slice()];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      combine(before, 1, formula.weights, [x, ...this.states]);
      const after = this.cycle(end - 1, before);
      if (!after) return null;
      // The cycle's own steps may have overwritten an earlier factorisation.
      const propagate = this.propagator(this.states[0], t, formula.reach);
      // The inverse of the Jacobian, if a cycle acts on a small change as one backward Euler step does.
      const invert = (residual: Float64Array): Float64Array => {
        const slow = residual.slice();
        propagate(slow);
        return slow.map((value, i) => residual[i] + (formula.reach - 1) * value);
      };
      const step = anderson.step(x, invert(after.x.map((value, i) => value - x[i])));
      for (let i = 0; i < x.length; i++) x[i] += step[i];
      // One step says little of how well the Jacobian fits, so it must be far smaller to be trusted alone.
      if (errorNorm(step, x) <= (iteration > 0 ? SAFETY : 0.1 * SAFETY) * this.local)
        return { x, propagate, error: invert(after.error).map((value, i) => value + step[i]) };
    }
    return null;
  }

  private propagator(x: Float64Array, t: number, cycles: number): Propagator {
    const { system } = this;
    const shift = 1 / (cycles * this.period);
    const solver = system.factorise(x, t, shift);
    const stored = new Float64Array(x.length);
    return (vector) => {
      system.store(vector, stored);
      for (let i = 0; i < vector.length; i++) vector[i] = shift * stored[i];
      solver.solve(vector);
    };
  }
}
