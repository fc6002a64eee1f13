import { luFactor } from "../dense/lu.ts";
import { dot } from "../numerics/dot.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import { unlessSingular } from "../systems/singular.ts";
import type { BorderedMatrix } from "./blocks.ts";
import { Multigrid, multiplyAndDot } from "./index.ts";

export const ACCURACY = 1e-10;

/**
 * Where the border's own equations fix every unknown that touches the inside, as fixed values do, returns their solver.
 * It leaves out the entries between those unknowns.
 */
function heldBorder({ columns, corner }: BorderedMatrix): LinearSolver | null {
  const size = columns.length;
  const coupled = [...columns.keys()].filter((k) => columns[k]);
  const own = corner.slice();
  for (const i of coupled) for (const j of coupled) own[i * size + j] = 0;
  const solver = unlessSingular(() => luFactor(own, size));
  if (!solver) return null;
  const isHeld = (j: number): boolean => {
    const response = new Float64Array(size).fill(1, j, j + 1);
    solver.solve(response);
    return coupled.every((i) => response[i] === 0);
  };
  return coupled.every(isHeld) ? solver : null;
}

/** Eliminates the border around solves by multigrid. A method that returns false has stalled. */
export class BorderedMultigrid {
  readonly multigrid: Multigrid;
  /** A⁻¹B. */
  private responses: (Float64Array | null)[] = [];
  private readonly held: LinearSolver | null;
  private schur: LinearSolver | null = null;
  private readonly inner: Float64Array;

  constructor(
    private readonly matrix: BorderedMatrix,
    modes?: Uint8Array,
  ) {
    this.multigrid = new Multigrid(matrix.inner, modes);
    this.held = heldBorder(matrix);
    this.inner = matrix.inner.arena.borrow(Float64Array, matrix.inner.diagonal.length);
  }

  /** Forms the Schur complement, unless the border only fixes values. In that case it waits until a solve needs it. */
  prepare(): boolean {
    return this.held !== null || this.eliminate();
  }

  private eliminate(): boolean {
    this.responses = this.matrix.columns.map((column) => {
      const response = column && this.matrix.inner.arena.borrow(Float64Array, column.length);
      if (column) response?.set(column);
      return response;
    });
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
    const { inner } = this;
    const { place } = this.matrix;
    // With the border eliminated, loads on it alone cost nothing.
    if (!this.schur && b.every((load, i) => load === 0 || place[i] < 0) && !this.eliminate()) return false;
    const border = new Float64Array(this.matrix.columns.length);
    for (let i = 0; i < b.length; i++) {
      if (place[i] < 0) border[-1 - place[i]] = b[i];
      else inner[place[i]] = b[i];
    }
    const solved = this.schur
      ? this.solveEliminated(border, transposed, accuracy)
      : this.solveHeld(border, transposed, accuracy);
    if (!solved) return false;
    for (let i = 0; i < b.length; i++) b[i] = place[i] < 0 ? border[-1 - place[i]] : inner[place[i]];
    return true;
  }

  private solveEliminated(border: Float64Array, transposed: boolean, accuracy: number): boolean {
    const { inner, responses } = this;
    responses.forEach((response, k) => {
      if (response) border[k] -= dot(response, inner);
    });
    if (!this.multigrid.solve(inner, accuracy)) return false;
    this.schur?.solve(border, transposed);
    subtractColumns(inner, responses, border);
    return true;
  }

  /** Solves for the fixed values, then for the inner unknowns, and last for the multipliers that fix those values. */
  private solveHeld(border: Float64Array, transposed: boolean, accuracy: number): boolean {
    const { inner } = this;
    const { columns, corner } = this.matrix;
    const size = columns.length;
    const values = border.slice();
    this.held?.solve(values, transposed);
    subtractColumns(inner, columns, values);
    if (!this.multigrid.solve(inner, accuracy)) return false;
    columns.forEach((column, i) => {
      if (!column) return;
      border[i] -= dot(column, inner);
      for (let j = 0; j < size; j++)
        if (columns[j]) border[i] -= corner[transposed ? j * size + i : i * size + j] * values[j];
    });
    this.held?.solve(border, transposed);
    return true;
  }
}

function subtractColumns(from: Float64Array, columns: readonly (Float64Array | null)[], factors: Float64Array): void {
  columns.forEach((column, k) => {
    if (column) for (let i = 0; i < from.length; i++) from[i] -= factors[k] * column[i];
  });
}
