import { cached } from "../../base/cached.ts";
import { doubles } from "../../base/pool.ts";
import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { MAX_ORDER, projectValues } from "../element/basis.ts";
import type { Axis } from "./axis.ts";
import { lineShapes } from "./basis.ts";
import { AXES, type Pair } from "./blocks.ts";
import type { TensorSpace } from "./space.ts";

/** The space of the pass before, and for each axis the interval there that each new one came from. */
export interface Ancestry {
  readonly space: TensorSpace;
  readonly parents: Pair<readonly number[]>;
}

const projected = new Float64Array(MAX_ORDER + 1);

/** Makes a function that gives, for an interval and two orders, the matrix that takes its parent's coefficients to its own. */
function restrictionsOf(
  { intervals }: Axis,
  coarser: Axis,
  parents: readonly number[],
): (k: number, order: number, old: number) => Float64Array {
  const shares = intervals.map(({ width }, k) => width / coarser.intervals[parents[k]].width);
  const starts = [0];
  for (let k = 1; k < shares.length; k++)
    starts.push(parents[k] === parents[k - 1] ? starts[k - 1] + shares[k - 1] : 0);
  const known = new Map<number, Float64Array>();
  return (k, order, old) =>
    cached(known, (k * (MAX_ORDER + 1) + order) * (MAX_ORDER + 1) + old, () => {
      const nodes = Float64Array.from([0, 1, ...gaussRule(order + 2).nodes], (s) => starts[k] + s * shares[k]);
      const { value, count, points } = lineShapes(old, nodes);
      const matrix = doubles((order + 1) * count);
      for (let j = 0; j < count; j++) {
        projectValues(order, value.subarray(j * points, (j + 1) * points), projected);
        for (let i = 0; i <= order; i++) matrix[i * count + j] = projected[i];
      }
      return matrix;
    });
}

/** A solution on a coarser grid, as the same function on a finer one. */
export function carry(space: TensorSpace, { space: before, parents }: Ancestry, coarser: Float64Array): Float64Array {
  const { grid, layout, start } = space;
  const x = doubles(space.size);
  x.set(coarser.subarray(0, layout.borderSize));
  const [alongFirst, alongSecond] = AXES.map((axis) =>
    restrictionsOf(grid.axes[axis], before.grid.axes[axis], parents[axis]),
  );
  const old = new Float64Array((MAX_ORDER + 1) ** 2);
  const row = new Float64Array(MAX_ORDER + 1);
  for (const element of grid.elements) {
    const [i, j] = [grid.index(element, 0), grid.index(element, 1)];
    const parent = before.grid.elementAt(parents[0][i], parents[1][j]);
    const [rows, columns] = AXES.map((axis) => grid.order(element, axis) + 1);
    const [oldRows, oldColumns] = AXES.map((axis) => before.grid.order(parent, axis) + 1);
    const [first, second] = [alongFirst(i, rows - 1, oldRows - 1), alongSecond(j, columns - 1, oldColumns - 1)];
    space.fields.forEach(({ unknowns, lift }, f) => {
      before.gather(before.fields[f], parent, coarser, old);
      for (let a = 0, entry = start[element]; a < rows; a++) {
        row.fill(0);
        for (let c = 0; c < oldRows; c++)
          for (let d = 0; d < oldColumns; d++) row[d] += first[a * oldRows + c] * old[c * oldColumns + d];
        for (let b = 0; b < columns; b++, entry++) {
          let sum = 0;
          for (let d = 0; d < oldColumns; d++) sum += second[b * oldColumns + d] * row[d];
          if (unknowns[entry] >= layout.borderSize) x[unknowns[entry]] = sum - (lift ? lift[entry] : 0);
        }
      }
    });
  }
  return x;
}
