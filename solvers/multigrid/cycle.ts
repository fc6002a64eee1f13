import type { Int } from "../../base/wasm.ts";
import { aggregation } from "./aggregate.ts";
import { multiplyAndDot, type SymmetricMatrix, type Weights } from "./matrix.ts";
import { coarsen, injection } from "./transfer.ts";

interface Level {
  readonly matrix: SymmetricMatrix;
  readonly restriction: Weights;
  /** The right-hand side and the solution on the level below. */
  readonly coarseLoad: Float64Array;
  readonly coarseSolution: Float64Array;
  /** Where the level below is visited twice, the result of the second visit. */
  readonly correction: Float64Array | null;
}

const MOST_LEVELS = 40;
/** A level under a third the size of the last is visited twice, if that costs at most this part of the finest. */
const MOST_REVISIT_WORK = 0.15;

function entriesOf({ start, diagonal }: SymmetricMatrix): number {
  return diagonal.length + 2 * start[diagonal.length];
}

/**
 * A Gauss–Seidel sweep from x = 0. What it leaves of the residual is the upper triangle's part, found on the way.
 * @wasm in a.arena
 */
function sweepForward(a: SymmetricMatrix, b: Float64Array, x: Float64Array, residual: Float64Array): void {
  const { start, column, value, diagonal } = a;
  for (let i = 0; i < diagonal.length; i++) {
    const first = start[i];
    const end = start[i + 1];
    const inverse = 1 / diagonal[i];
    let sum = b[i];
    for (let k = first; k < end; k++) sum -= value[k] * x[column[k]];
    sum *= inverse;
    x[i] = sum;
    residual[i] = 0;
    for (let k = first; k < end; k++) residual[column[k]] -= value[k] * sum;
  }
}

/**
 * The sweep in reverse, which makes the cycle symmetric. Returns bᵀx.
 * @wasm in a.arena
 */
function sweepBackward(a: SymmetricMatrix, b: Float64Array, x: Float64Array, rest: Float64Array): number {
  const { start, column, value, diagonal } = a;
  let product = 0;
  rest.set(b);
  for (let i = diagonal.length - 1; i >= 0; i--) {
    const first = start[i];
    const end = start[i + 1];
    const inverse = 1 / diagonal[i];
    let sum = 0;
    for (let k = first; k < end; k++) sum += value[k] * x[column[k]];
    sum = (rest[i] - sum) * inverse;
    x[i] = sum;
    product += b[i] * sum;
    for (let k = first; k < end; k++) rest[column[k]] -= value[k] * sum;
  }
  return product;
}

/** @wasm in level.matrix.arena */
function restrict(level: Level, fine: Float64Array): void {
  const { start, column, value } = level.restriction;
  for (let i = 0, k = 0; i + 1 < start.length; i++) {
    let sum = 0;
    for (const end = start[i + 1]; k < end; k++) sum += value[k] * fine[column[k]];
    level.coarseLoad[i] = sum;
  }
}

/** @wasm in level.matrix.arena */
function addProlonged(level: Level, fine: Float64Array): void {
  const { start, column, value } = level.restriction;
  for (let i = 0, k = 0; i + 1 < start.length; i++) {
    const own = level.coarseSolution[i];
    for (const end = start[i + 1]; k < end; k++) fine[column[k]] += value[k] * own;
  }
}

function addTo(y: Float64Array, x: Float64Array, factor: number): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** A cycle of algebraic multigrid, coarsened until no unknown has a neighbour that matters. */
export class Cycle {
  private readonly levels: Level[] = [];
  /** The entries of all levels' matrices over those of the first. */
  readonly complexity: number;

  /** `modes` marks the higher functions of a hierarchical basis: they hold no part of a constant, so they go first. */
  constructor(finest: SymmetricMatrix, modes?: Uint8Array) {
    const { arena } = finest;
    let visits = 1;
    for (let matrix = finest; matrix.diagonal.length > 0 && this.levels.length < MOST_LEVELS; ) {
      const p = modes && matrix === finest ? injection(arena, modes) : aggregation(matrix);
      const { coarse, restriction } = coarsen(matrix, p);
      const vector = (): Float64Array => arena.take(Float64Array, p.coarseSize);
      const work = entriesOf(coarse);
      const twice =
        p.coarseSize > 1 && 3 * work < entriesOf(matrix) && 2 * visits * work < MOST_REVISIT_WORK * entriesOf(finest);
      if (twice) visits *= 2;
      const correction = twice ? vector() : null;
      this.levels.push({ matrix, restriction, coarseLoad: vector(), coarseSolution: vector(), correction });
      matrix = coarse;
    }
    this.complexity = this.levels.reduce((sum, { matrix }) => sum + entriesOf(matrix), 0) / (entriesOf(finest) || 1);
  }

  /** Sets x to an approximation of A⁻¹b that is linear, symmetric and positive definite in b, and returns bᵀx. */
  apply(b: Float64Array, x: Float64Array, work: Float64Array, depth: Int = 0): number {
    if (depth === this.levels.length) return 0;
    const level = this.levels[depth];
    const { matrix, coarseLoad, coarseSolution, correction } = level;
    sweepForward(matrix, b, x, work);
    restrict(level, work);
    this.apply(coarseLoad, coarseSolution, work, depth + 1);
    if (correction && depth + 1 < this.levels.length) {
      multiplyAndDot(this.levels[depth + 1].matrix, coarseSolution, correction);
      addTo(coarseLoad, correction, -1);
      this.apply(coarseLoad, correction, work, depth + 1);
      addTo(coarseSolution, correction, 1);
    }
    addProlonged(level, x);
    return sweepBackward(matrix, b, x, work);
  }
}
