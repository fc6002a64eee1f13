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

/** The interval that one came from, and the matrix that takes that one's coefficients to its own. */
interface Restriction {
  readonly parent: number;
  readonly matrix: Float64Array;
}

const projected = new Float64Array(MAX_ORDER + 1);

function restrictionsOf({ intervals }: Axis, { intervals: coarser }: Axis, parents: readonly number[]): Restriction[] {
  let passed = 0;
  return intervals.map(({ width, order }, k) => {
    const parent = parents[k];
    const old = coarser[parent];
    const from = parents[k - 1] === parent ? passed : 0;
    const share = width / old.width;
    passed = from + share;
    const nodes = Float64Array.from([0, 1, ...gaussRule(order + 2).nodes], (s) => from + s * share);
    const { value, count, points } = lineShapes(old.order, nodes);
    const matrix = doubles((order + 1) * count);
    for (let j = 0; j < count; j++) {
      projectValues(order, value.subarray(j * points, (j + 1) * points), projected);
      for (let i = 0; i <= order; i++) matrix[i * count + j] = projected[i];
    }
    return { parent, matrix };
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
    const [first, second] = [alongFirst[grid.index(element, 0)], alongSecond[grid.index(element, 1)]];
    const parent = before.grid.elementAt(first.parent, second.parent);
    const [rows, columns] = AXES.map((axis) => grid.order(element, axis) + 1);
    const [oldRows, oldColumns] = AXES.map((axis) => before.grid.order(parent, axis) + 1);
    space.fields.forEach(({ unknowns, lift }, f) => {
      before.gather(before.fields[f], parent, coarser, old);
      for (let a = 0, entry = start[element]; a < rows; a++) {
        row.fill(0);
        for (let c = 0; c < oldRows; c++)
          for (let d = 0; d < oldColumns; d++) row[d] += first.matrix[a * oldRows + c] * old[c * oldColumns + d];
        for (let b = 0; b < columns; b++, entry++) {
          let sum = 0;
          for (let d = 0; d < oldColumns; d++) sum += second.matrix[b * oldColumns + d] * row[d];
          if (unknowns[entry] >= layout.borderSize) x[unknowns[entry]] = sum - (lift ? lift[entry] : 0);
        }
      }
    });
  }
  return x;
}
