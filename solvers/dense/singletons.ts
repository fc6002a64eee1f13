// The equations of electrodes and their wiring mostly give one unknown after another. A row or a column with a single
// entry is a pivot that needs no arithmetic and makes no fill (Duff, Erisman and Reid, Direct Methods for Sparse
// Matrices). Only what is left when no such pivot remains is factorised.

import type { LinearSolver } from "../systems/assembly.ts";
import { isUsablePivot, SingularMatrixError } from "../systems/singular.ts";
import { luFactor } from "./lu.ts";

/** Up to this size, looking for such pivots costs more than it can save. */
const SMALL = 64;

/** The rows, or the columns, of a matrix: for each, where its entries lie along it. */
interface Lines {
  readonly entries: number[][];
  /** How many of these entries lie in lines that have no pivot yet. It is −1 once the line itself has one. */
  readonly left: Int32Array;
  /** The lines in the order of a block triangular form: single rows first, then the core, then single columns. */
  readonly order: number[];
}

function linesOf(entries: number[][]): Lines {
  return { entries, left: Int32Array.from(entries, ({ length }) => length), order: [] };
}

/** Takes each line of `own` that has one entry left as a pivot, and so on for the lines that this leaves with one. */
function takeSingletons(own: Lines, other: Lines): [own: number[], other: number[]] {
  const taken: [number[], number[]] = [[], []];
  const waiting = [...own.left.keys()].filter((line) => own.left[line] === 1);
  for (const line of waiting) {
    if (own.left[line] !== 1) continue;
    const crossing = own.entries[line].find((k) => other.left[k] >= 0) as number;
    own.left[line] = other.left[crossing] = -1;
    taken[0].push(line);
    taken[1].push(crossing);
    for (const k of other.entries[crossing]) if (own.left[k] > 0 && --own.left[k] === 1) waiting.push(k);
  }
  return taken;
}

/** As `luFactor`, for a matrix of which much may be triangular once it is permuted. It keeps and reads the matrix. */
export function factorBySingletons(a: Float64Array, n: number): LinearSolver {
  if (n <= SMALL) return luFactor(a, n);
  const [inRow, inColumn] = [0, 1].map(() => Array.from({ length: n }, (): number[] => []));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (a[i * n + j] === 0) continue;
      inRow[i].push(j);
      inColumn[j].push(i);
    }
  }
  const [rows, columns] = [linesOf(inRow), linesOf(inColumn)];
  const [firstRows, firstColumns] = takeSingletons(rows, columns);
  const [lastColumns, lastRows] = takeSingletons(columns, rows);
  const [coreRows, coreColumns] = [rows, columns].map(({ left }) => [...left.keys()].filter((k) => left[k] >= 0));
  rows.order.push(...firstRows, ...coreRows, ...lastRows.reverse());
  columns.order.push(...firstColumns, ...coreColumns, ...lastColumns.reverse());
  const [from, size] = [firstRows.length, coreRows.length];
  const isSingle = (k: number): boolean => k < from || k >= from + size;
  for (let k = 0; k < n; k++) {
    if (isSingle(k) && !isUsablePivot(a[rows.order[k] * n + columns.order[k]])) throw new SingularMatrixError(k);
  }
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) matrix[i * size + j] = a[coreRows[i] * n + coreColumns[j]];
  const core = luFactor(matrix, size);
  const [x, part] = [new Float64Array(n), new Float64Array(size)];

  return {
    solve(b, transposed = false) {
      const [equations, unknowns] = transposed ? [columns, rows] : [rows, columns];
      const [along, across] = transposed ? [n, 1] : [1, n];
      // The unknowns that are not yet found are zero, so they add nothing.
      const remainder = (k: number): number => {
        const line = equations.order[k];
        let sum = b[line];
        for (const j of equations.entries[line]) sum -= a[line * across + j * along] * x[j];
        return sum;
      };
      const solveSingle = (k: number): void => {
        x[unknowns.order[k]] = remainder(k) / a[rows.order[k] * n + columns.order[k]];
      };
      x.fill(0);
      if (transposed) for (let k = n - 1; k >= from + size; k--) solveSingle(k);
      else for (let k = 0; k < from; k++) solveSingle(k);
      for (let k = 0; k < size; k++) part[k] = remainder(from + k);
      core.solve(part, transposed);
      for (let k = 0; k < size; k++) x[unknowns.order[from + k]] = part[k];
      if (transposed) for (let k = from - 1; k >= 0; k--) solveSingle(k);
      else for (let k = from + size; k < n; k++) solveSingle(k);
      b.set(x);
    },
  };
}
