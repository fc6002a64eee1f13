import type { Blocks } from "../sparse/pattern.ts";
import { addProduct, type LinearSolver, matricesOf, type Part, type System } from "../systems/assembly.ts";
import { reduce } from "../systems/reduce.ts";
import type { Dynamics } from "./dynamics.ts";

export interface Pole {
  readonly rate: number;
  readonly weight: number;
}

/**
 * s^order ≈ Σ weight · s/(s + rate), to a relative tolerance for |s| from `slowest` to `fastest`. It is the trapezoidal
 * rule in ln λ for (sin πα/π) ∫ λ^(α−1) s/(s + λ) dλ, with each endless tail gathered into one pole of equal moments.
 */
export function polesOf(order: number, slowest: number, fastest: number, tolerance: number): Pole[] {
  const spacing = Math.PI ** 2 / Math.log(4 / tolerance);
  const factor = (spacing * Math.sin(Math.PI * order)) / Math.PI;
  const margin = tolerance ** -0.5;
  const first = slowest / margin;
  const count = Math.ceil(Math.log((fastest * margin) / first) / spacing) + 1;
  const poles = Array.from({ length: count }, (_, k) => {
    const rate = first * Math.exp(k * spacing);
    return { rate, weight: factor * rate ** order };
  });
  /** Σ exp(−k · power · spacing) over k ≥ 1. */
  const tail = (power: number): number => 1 / Math.expm1(power * spacing);
  const [low, high] = [poles[0], poles[count - 1]];
  const stretch = tail(1 - order) / tail(2 - order);
  return [
    { rate: (low.rate * tail(1 + order)) / tail(order), weight: low.weight * tail(order) },
    ...poles,
    { rate: high.rate * stretch, weight: high.weight * tail(1 - order) * stretch },
  ];
}

/** One part with a fractional derivative. Each pole adds an unknown z, with z′ + rate · z = M x′, for each of its rows. */
class History {
  /** The number that replaces the fractional derivative in the next factorisation. */
  factor = 0;
  /** Its rows in the system. */
  readonly rows: Int32Array;
  /** Takes the part's place in the assembly. It is called nonlinear so that each factorisation asks for it anew. */
  readonly standIn: Part;
  private readonly blocks: Blocks;
  private readonly matrices: Float64Array;
  private readonly product: Float64Array;

  constructor(
    part: Part,
    { assembly, kept }: Dynamics,
    readonly order: number,
    readonly poles: readonly Pole[],
  ) {
    const position = new Int32Array(assembly.size);
    for (let i = 0; i < kept.length; i++) position[kept[i]] = i;
    const { start, index, role, symmetric } = part;
    this.blocks = { start, index: index.map((i) => (i < 0 ? i : position[i])) };
    this.rows = Int32Array.from(new Set(this.blocks.index.filter((i) => i >= 0)));
    this.product = new Float64Array(kept.length);
    const matrices = matricesOf(part, new Float64Array(assembly.size));
    this.matrices = matrices;
    const writeMatrices: Part["writeMatrices"] = (_x, _t, out) => {
      for (let k = 0; k < matrices.length; k++) out[k] = this.factor * matrices[k];
    };
    this.standIn = { start, index, role, symmetric, linear: false, timeOrder: 0, addResidual() {}, writeMatrices };
  }

  /** M·change, valid until the next call. */
  times(change: Float64Array): Float64Array {
    addProduct(this.blocks, this.matrices, change, this.product.fill(0));
    return this.product;
  }
}

/**
 * A system with fractional derivatives, as an ordinary one that a time stepper can take. Its first unknowns are those
 * of the dynamics. The rest hold the past, and are zero in a steady state; they are eliminated before each solve.
 */
export class FractionalSystem implements System {
  readonly size: number;
  readonly linear: boolean;
  readonly weights: Float64Array;
  private readonly plain: System;
  private readonly histories: History[] = [];

  constructor(dynamics: Dynamics, slowest: number, fastest: number, tolerance: number) {
    const { assembly, system } = dynamics;
    const parts = assembly.parts.map((part) => {
      if (!(part.timeOrder > 0 && part.timeOrder < 1)) return part;
      const history = new History(part, dynamics, part.timeOrder, polesOf(part.timeOrder, slowest, fastest, tolerance));
      this.histories.push(history);
      return history.standIn;
    });
    this.plain = reduce({ ...assembly, parts });
    this.size = this.histories.reduce((sum, { rows, poles }) => sum + rows.length * poles.length, system.size);
    this.linear = system.linear;
    this.weights = new Float64Array(this.size);
    this.weights.set(system.weights);
  }

  /** The unknowns of the dynamics within a vector of this system. */
  head(x: Float64Array): Float64Array {
    return x.subarray(0, this.plain.size);
  }

  residual(x: Float64Array, t: number, out: Float64Array): void {
    this.plain.residual(this.head(x), t, this.head(out));
    let at = this.plain.size;
    for (const { rows, poles } of this.histories) {
      for (const { rate, weight } of poles) {
        for (let i = 0; i < rows.length; i++, at++) {
          out[rows[i]] += weight * x[at];
          out[at] = rate * x[at];
        }
      }
    }
  }

  store(change: Float64Array, out: Float64Array): void {
    this.plain.store(this.head(change), this.head(out));
    let at = this.plain.size;
    for (const history of this.histories) {
      const [stored, { rows, poles }] = [history.times(change), history];
      for (let k = 0; k < poles.length; k++) {
        for (let i = 0; i < rows.length; i++, at++) out[at] = change[at] - stored[rows[i]];
      }
    }
  }

  /** Factorises the dynamics alone, with each derivative replaced by its own power of the rate. */
  atRate(x: Float64Array, t: number, rate: number): LinearSolver {
    for (const history of this.histories) history.factor = rate ** history.order;
    return this.plain.factorise(x, t, rate);
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    const { histories, plain } = this;
    for (const history of histories)
      history.factor = history.poles.reduce((sum, { rate, weight }) => sum + (weight * shift) / (shift + rate), 0);
    return this.withPast(plain.factorise(this.head(x), t, shift), shift);
  }

  /** Extends a factorisation of the dynamics at a shift to the unknowns that hold the past. */
  withPast(solver: LinearSolver, shift: number): LinearSolver {
    const { histories, plain } = this;
    const solve = (b: Float64Array): void => {
      let at = plain.size;
      for (const { rows, poles } of histories) {
        for (const { rate, weight } of poles) {
          for (let i = 0; i < rows.length; i++, at++) {
            b[at] /= shift + rate;
            b[rows[i]] -= weight * b[at];
          }
        }
      }
      solver.solve(this.head(b));
      at = plain.size;
      for (const history of histories) {
        const [stored, { rows, poles }] = [history.times(b), history];
        for (const { rate } of poles) {
          const share = shift / (shift + rate);
          for (let i = 0; i < rows.length; i++, at++) b[at] += share * stored[rows[i]];
        }
      }
    };
    return { solve };
  }
}
