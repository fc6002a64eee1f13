import { splitUnknowns, strengthLimits } from "./coarsen.ts";
import { RowBuffer, type SymmetricMatrix, transposeRows } from "./matrix.ts";
import { galerkin, injection, interpolation, type Prolongation } from "./transfer.ts";

interface Level {
  readonly matrix: SymmetricMatrix;
  readonly prolongation: Prolongation;
  /** The right-hand side and the solution on the level below. */
  readonly coarseLoad: Float64Array;
  readonly coarseSolution: Float64Array;
}

const MOST_LEVELS = 40;

/** A Gauss–Seidel sweep from x = 0. What it leaves of the residual is the upper triangle's part, found on the way. */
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

/** The sweep in reverse, which makes the cycle symmetric. It uses up `b`. */
function sweepBackward({ start, column, value, diagonal }: SymmetricMatrix, b: Float64Array, x: Float64Array): void {
  for (let i = diagonal.length - 1; i >= 0; i--) {
    const first = start[i];
    const end = start[i + 1];
    const inverse = 1 / diagonal[i];
    let sum = 0;
    for (let k = first; k < end; k++) sum += value[k] * x[column[k]];
    sum = (b[i] - sum) * inverse;
    x[i] = sum;
    for (let k = first; k < end; k++) b[column[k]] -= value[k] * sum;
  }
}

function restrict({ start, column, value }: Prolongation, fine: Float64Array, coarse: Float64Array): void {
  coarse.fill(0);
  for (let i = 0, k = 0; i + 1 < start.length; i++) {
    const own = fine[i];
    for (const end = start[i + 1]; k < end; k++) coarse[column[k]] += value[k] * own;
  }
}

function addProlonged({ start, column, value }: Prolongation, coarse: Float64Array, fine: Float64Array): void {
  for (let i = 0, k = 0; i < fine.length; i++) {
    let sum = fine[i];
    for (const end = start[i + 1]; k < end; k++) sum += value[k] * coarse[column[k]];
    fine[i] = sum;
  }
}

/** A V-cycle of classical algebraic multigrid, coarsened until no unknown has a neighbour that matters. */
export class Cycle {
  private readonly levels: Level[] = [];
  private readonly work: Float64Array;
  /** The entries of all levels' matrices over those of the first. */
  readonly complexity: number;

  /**
   * `whole` is scratch. `modes` marks the higher functions of a hierarchical basis: they hold no part of a constant,
   * so they go first.
   */
  constructor(finest: SymmetricMatrix, whole: RowBuffer, modes?: Uint8Array) {
    const size = finest.diagonal.length;
    this.work = new Float64Array(size);
    const room = { transposed: new RowBuffer(), sums: this.work, scratch: new Int32Array(3 * size + 4096) };
    const entries = ({ start, diagonal }: SymmetricMatrix): number => diagonal.length + 2 * start[diagonal.length];
    for (let matrix = finest; matrix.diagonal.length > 0 && this.levels.length < MOST_LEVELS; ) {
      const { diagonal } = matrix;
      const rows = transposeRows(matrix, diagonal.length, whole, true);
      let prolongation: Prolongation;
      if (modes && matrix === finest) prolongation = injection(modes);
      else {
        const limit = this.work;
        strengthLimits(rows, diagonal, limit);
        prolongation = interpolation(rows, diagonal, limit, splitUnknowns(rows, limit, room.scratch), room.scratch);
      }
      const { coarseSize } = prolongation;
      const [coarseLoad, coarseSolution] = [new Float64Array(coarseSize), new Float64Array(coarseSize)];
      this.levels.push({ matrix, prolongation, coarseLoad, coarseSolution });
      // Pages that are never written take no memory, so a generous guess costs nothing.
      const result = new RowBuffer();
      result.reserve(entries(matrix) >> 1);
      matrix = galerkin(rows, diagonal, prolongation, result, room);
    }
    this.complexity = this.levels.reduce((sum, level) => sum + entries(level.matrix), 0) / (entries(finest) || 1);
  }

  /** Sets x to an approximation of A⁻¹b that is linear, symmetric and positive definite in b. It uses up `b`. */
  apply(b: Float64Array, x: Float64Array, depth = 0): void {
    if (depth === this.levels.length) return;
    const { matrix, prolongation, coarseLoad, coarseSolution } = this.levels[depth];
    sweepForward(matrix, b, x, this.work);
    restrict(prolongation, this.work, coarseLoad);
    this.apply(coarseLoad, coarseSolution, depth + 1);
    addProlonged(prolongation, coarseSolution, x);
    sweepBackward(matrix, b, x);
  }
}
