import {
  type Assembly,
  addResiduals,
  type LinearSolver,
  nonlinearWeights,
  type Part,
  type Reduction,
  Unreduced,
  valueCount,
} from "./assembly.ts";
import { addBlocks, type BorderedMatrix, borderedMatrix, copyOf, placeUnknowns } from "./multigrid/blocks.ts";
import { ACCURACY, BorderedMultigrid } from "./multigrid/bordered.ts";
import { SparseSystem } from "./sparse-system.ts";

/** Their matrices stay in the cache. */
const BLOCKS_AT_ONCE = 512;
/** Building the levels takes as long as this many iterations. */
export const SETUP_ITERATIONS = 15;

/**
 * The lean path, for large systems at rest: multigrid on all but a small border. It hands over to a direct
 * factorisation if it stalls, or once it has spent the iterations that the factorisation would have cost.
 */
export class IterativeSystem extends Unreduced implements Reduction {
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
    super();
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
    if (!iterative.prepare()) return this.handOver().factorise(x, t, 0);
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

  private handOver(): SparseSystem {
    this.direct ??= new SparseSystem(this.assembly);
    return this.direct;
  }

  private add(matrix: BorderedMatrix, part: Part, x: Float64Array, t: number): void {
    const count = part.start.length - 1;
    const step = part.writeBlocks ? BLOCKS_AT_ONCE : count;
    let values = new Float64Array(0);
    for (let from = 0; from < count; from += step) {
      const to = Math.min(count, from + step);
      const blocks = { start: part.start.subarray(from, to + 1), index: part.index };
      const needed = valueCount(blocks);
      if (values.length < needed) values = new Float64Array(needed);
      if (part.writeBlocks) part.writeBlocks(from, to, values);
      else part.writeMatrices(x, t, values);
      addBlocks(matrix, this.place, blocks, values);
    }
  }
}
