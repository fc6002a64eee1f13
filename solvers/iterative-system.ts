import {
  type Assembly,
  addResiduals,
  type LinearSolver,
  nonlinearWeights,
  type Part,
  type Reduction,
  valueCount,
} from "./assembly.ts";
import { luFactor } from "./dense/index.ts";
import { addBlocks, type BorderedMatrix, borderedMatrix, copyOf, placeUnknowns } from "./multigrid/blocks.ts";
import { dot, Multigrid, multiplyAndDot } from "./multigrid/index.ts";
import { SparseSystem } from "./sparse-system.ts";

const ACCURACY = 1e-10;
/** Building the levels takes as long as this many iterations. */
export const SETUP_ITERATIONS = 15;

/** Eliminates the border around solves by multigrid. A method that returns false has stalled. */
class BorderedMultigrid {
  readonly multigrid: Multigrid;
  /** A⁻¹B. */
  private readonly responses: (Float64Array | null)[];
  private schur: LinearSolver | null = null;
  private readonly inner: Float64Array;

  constructor(
    private readonly matrix: BorderedMatrix,
    private readonly place: Int32Array,
    modes?: Uint8Array,
  ) {
    this.multigrid = new Multigrid(matrix.inner, modes);
    this.responses = matrix.columns.map((column) => column?.slice() ?? null);
    this.inner = new Float64Array(matrix.inner.diagonal.length);
  }

  eliminate(): boolean {
    const { responses, inner: defect } = this;
    const { columns, corner, inner } = this.matrix;
    if (!responses.every((response) => !response || this.multigrid.solve(response, ACCURACY))) return false;
    const schur = corner.slice();
    responses.forEach((response, j) => {
      const load = columns[j];
      if (!response || !load) return;
      multiplyAndDot(inner, response, defect);
      for (let k = 0; k < defect.length; k++) defect[k] -= load[k];
      responses.forEach((other, i) => {
        const column = columns[i];
        // The complement is a small difference of large terms. The second term makes its error second order.
        if (other && column) schur[i * columns.length + j] -= dot(column, response) - dot(other, defect);
      });
    });
    this.schur = luFactor(schur, columns.length);
    return true;
  }

  /** Leaves b as it was if it stalls. */
  solve(b: Float64Array, transposed: boolean, accuracy: number): boolean {
    const { place, inner, responses } = this;
    const border = new Float64Array(responses.length);
    for (let i = 0; i < b.length; i++) {
      if (place[i] < 0) border[-1 - place[i]] = b[i];
      else inner[place[i]] = b[i];
    }
    responses.forEach((response, k) => {
      if (response) border[k] -= dot(response, inner);
    });
    if (!this.multigrid.solve(inner, accuracy)) return false;
    this.schur?.solve(border, transposed);
    responses.forEach((response, k) => {
      if (response) for (let i = 0; i < inner.length; i++) inner[i] -= border[k] * response[i];
    });
    for (let i = 0; i < b.length; i++) b[i] = place[i] < 0 ? border[-1 - place[i]] : inner[place[i]];
    return true;
  }
}

/**
 * The lean path, for large systems at rest: multigrid on all but a small border. It hands over to a direct
 * factorisation if it stalls, or once it has spent the iterations that the factorisation would have cost.
 */
export class IterativeSystem implements Reduction {
  readonly size: number;
  readonly linear: boolean;
  readonly weights: Float64Array;
  private readonly place: Int32Array;
  private readonly constant: BorderedMatrix;
  private readonly modes?: Uint8Array;
  private direct: SparseSystem | null = null;

  /** Outside `border`, the parts must be symmetric. */
  constructor(
    private readonly assembly: Assembly,
    border: Int32Array,
    private iterationsLeft = Number.POSITIVE_INFINITY,
  ) {
    const { size, parts } = assembly;
    this.size = size;
    this.linear = parts.every((part) => part.linear);
    this.weights = nonlinearWeights(assembly);
    this.place = placeUnknowns(size, border);
    this.modes = assembly.modes?.filter((_, i) => this.place[i] >= 0);
    this.constant = borderedMatrix(parts, this.place, border.length);
    const zero = new Float64Array(size);
    for (const part of parts) if (part.linear && part.timeOrder === 0) this.add(this.constant, part, zero, 0);
  }

  /** True once the direct solver has taken over. */
  get handedOver(): boolean {
    return this.direct !== null;
  }

  residual(x: Float64Array, t: number, out: Float64Array): void {
    addResiduals(this.assembly.parts, x, t, out.fill(0));
  }

  store(change: Float64Array, out: Float64Array): void {
    this.handOver().store(change, out);
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    if (this.direct || shift !== 0 || this.iterationsLeft < 0) return this.handOver().factorise(x, t, shift);
    const matrix = this.linear ? this.constant : copyOf(this.constant);
    for (const part of this.assembly.parts) if (!part.linear) this.add(matrix, part, x, t);
    const iterative = new BorderedMultigrid(matrix, this.place, this.modes);
    if (!iterative.eliminate()) return this.handOver().factorise(x, t, 0);
    this.iterationsLeft -= SETUP_ITERATIONS + iterative.multigrid.iterations;
    const at = this.linear ? x : x.slice();
    let fallback: LinearSolver | null = null;
    return {
      solve: (b, transposed = false, accuracy = ACCURACY) => {
        if (!fallback && this.iterationsLeft >= 0) {
          const before = iterative.multigrid.iterations;
          const solved = iterative.solve(b, transposed, accuracy);
          this.iterationsLeft -= iterative.multigrid.iterations - before;
          if (solved) return;
        }
        fallback ??= this.handOver().factorise(at, t, 0);
        fallback.solve(b, transposed);
      },
    };
  }

  restrict(whole: Float64Array): Float64Array {
    return whole.slice();
  }

  extend(reduced: Float64Array): Float64Array {
    return reduced.slice();
  }

  complete(solver: LinearSolver): LinearSolver {
    return solver;
  }

  private handOver(): SparseSystem {
    this.direct ??= new SparseSystem(this.assembly);
    return this.direct;
  }

  private add(matrix: BorderedMatrix, part: Part, x: Float64Array, t: number): void {
    const values = new Float64Array(valueCount(part));
    part.writeMatrices(x, t, values);
    addBlocks(matrix, this.place, part, values);
  }
}
