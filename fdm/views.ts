// Whole-grid arithmetic for `galvafem/fdm`. ndarray and ndarray-ops generate code, which a strict content security
// policy forbids, so only that entry may import this file.
import ndarray, { type NdArray } from "ndarray";
import ops from "ndarray-ops";

/** `get(i, j)` is column i and row j, counted from the bottom left. */
export type GridView = NdArray<Float64Array>;

export interface FieldAnalysis {
  /** The derivatives midway between neighbouring cells' centres, so with one column fewer and one row fewer. */
  readonly slopeX: GridView;
  readonly slopeY: GridView;
  /** The mean over each cell, extrapolated from the last two grids on the assumption of second order. */
  readonly extrapolated: GridView;
  /** Norms of the change between those grids. The root mean square is weighted by area. */
  readonly change: { readonly max: number; readonly rms: number };
}

export function view(values: Float64Array, columns: number): GridView {
  return ndarray(values, [columns, values.length / columns], [1, columns]);
}

/** A new field, which an operation of ndarray-ops makes from two others. */
function combine(operation: typeof ops.add, a: GridView, b: GridView): GridView {
  const result = view(new Float64Array(a.size), a.shape[0]);
  operation(result, a, b);
  return result;
}

export function magnitude(x: GridView, y: GridView): GridView {
  const result = combine(ops.mul, x, x);
  ops.addeq(result, combine(ops.mul, y, y));
  ops.sqrteq(result);
  return result;
}

/** Differences along the first axis, over the distance between centres, which is the mean of two widths. */
function slope(field: GridView, width: GridView): GridView {
  const lower = (of: GridView): GridView => of.hi(field.shape[0] - 1, field.shape[1]);
  const result = combine(ops.sub, field.lo(1, 0), lower(field));
  ops.diveq(result, combine(ops.add, width.lo(1, 0), lower(width)));
  ops.mulseq(result, 2);
  return result;
}

/** `fine` is on the grid that halves each cell of `coarse`, and `widths` are those of its columns and of its rows. */
export function analyseField(fine: GridView, coarse: GridView, widths: readonly Float64Array[]): FieldAnalysis {
  // A stride of zero repeats a list along the other axis.
  const [width, height] = widths.map((list, axis) => ndarray(list, fine.shape, [1 - axis, axis]));
  // The single row of a one-dimensional cell is not halved.
  const parts = fine.shape[1] === coarse.shape[1] ? [0, 1] : [0, 1, 2, 3];
  const quarters = (of: GridView): GridView[] => parts.map((k) => of.lo(k & 1, k >> 1).step(2, 2));
  const gather = (of: GridView): GridView => quarters(of).reduce((sum, part) => combine(ops.add, sum, part));
  const area = combine(ops.mul, width, height);
  const coarseArea = gather(area);
  const change = combine(ops.div, gather(combine(ops.mul, fine, area)), coarseArea);
  ops.subeq(change, coarse);

  // An error that falls as h² leaves a third of the last change still to come.
  const extrapolated = view(new Float64Array(fine.size), fine.shape[0]);
  for (const quarter of quarters(extrapolated)) ops.divs(quarter, change, 3);
  ops.addeq(extrapolated, fine);

  // Cells outside the medium hold NaN, which is unequal to itself and false. So they get no weight and no change.
  ops.muleq(coarseArea, combine(ops.eq, change, change));
  ops.orseq(change, 0);
  const meanSquare = ops.sum(combine(ops.mul, coarseArea, combine(ops.mul, change, change))) / ops.sum(coarseArea);
  return {
    slopeX: slope(fine, width),
    slopeY:
      fine.shape[1] > 1
        ? slope(fine.transpose(1, 0), height.transpose(1, 0)).transpose(1, 0)
        : view(new Float64Array(0), fine.shape[0]),
    extrapolated,
    change: { max: ops.norminf(change), rms: Math.sqrt(meanSquare) },
  };
}
