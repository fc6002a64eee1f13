import { addPart, type BorderedMatrix, borderedMatrix, copyOf } from "../multigrid/blocks.ts";
import { ACCURACY, BorderedMultigrid } from "../multigrid/bordered.ts";
import { type Assembly, type LinearSolver, type Reduction, Unreduced } from "./assembly.ts";
import { SparseSystem } from "./sparse-system.ts";

/** Building the levels takes as long as this many iterations. */
export const SETUP_ITERATIONS = 15;

function innerPart(marks: Uint8Array, { inner, place }: BorderedMatrix): Uint8Array {
  const part = new Uint8Array(inner.diagonal.length);
  for (let i = 0; i < marks.length; i++) if (place[i] >= 0) part[place[i]] = marks[i];
  return part;
}

/**
 * For large steady systems: multigrid on all unknowns but a small border. It hands over to a direct factorisation if it
 * stalls, or once it has spent the iterations that the factorisation would have cost.
 */
export class IterativeSystem extends Unreduced implements Reduction {
  private readonly constant: BorderedMatrix;
  private readonly modes?: Uint8Array;
  private unchanging: BorderedMultigrid | null = null;
  private direct: SparseSystem | null = null;

  /** Outside `border`, the parts must be symmetric. */
  constructor(
    assembly: Assembly,
    border: Int32Array,
    private iterationsLeft = Number.POSITIVE_INFINITY,
  ) {
    super(assembly);
    const { size, parts } = assembly;
    this.constant = borderedMatrix(parts, size, border);
    this.modes = assembly.modes && innerPart(assembly.modes, this.constant);
    const zero = new Float64Array(size);
    for (const part of parts) if (part.linear && part.timeOrder === 0) addPart(this.constant, part, zero, 0);
  }

  /** True once the direct solver has taken over. */
  get handedOver(): boolean {
    return this.direct !== null;
  }

  store(change: Float64Array, out: Float64Array): void {
    this.handOver().store(change, out);
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    if (this.direct || shift !== 0 || this.iterationsLeft < 0) return this.handOver().factorise(x, t, shift);
    const iterative = this.unchanging ?? this.prepare(x, t);
    if (!iterative) return this.handOver().factorise(x, t, 0);
    if (this.linear) this.unchanging = iterative;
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

  private prepare(x: Float64Array, t: number): BorderedMultigrid | null {
    const matrix = this.linear ? this.constant : copyOf(this.constant);
    for (const part of this.assembly.parts) if (!part.linear) addPart(matrix, part, x, t);
    const iterative = new BorderedMultigrid(matrix, this.modes);
    if (!iterative.prepare()) return null;
    this.iterationsLeft -= SETUP_ITERATIONS + iterative.multigrid.iterations;
    return iterative;
  }

  private handOver(): SparseSystem {
    this.direct ??= new SparseSystem(this.assembly);
    return this.direct;
  }
}
