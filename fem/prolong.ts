import { doubles, integers } from "../base/pool.ts";
import type { Int } from "../base/wasm.ts";
import { luFactor } from "../solvers/dense/lu.ts";
import { multiplyTransposed } from "../solvers/dense/multiply.ts";
import { functionCount, MAX_ORDER, tabulate } from "./element/basis.ts";
import type { FieldSpace, Space } from "./space.ts";
import { type Ancestry, isUndivided } from "./transfer.ts";

/** Evenly spaced points of a triangle, and the matrix that takes a polynomial's values there to its coefficients. */
interface Lattice {
  readonly at: Float64Array;
  readonly inverse: Float64Array;
}

/** How the elements of a space take their coefficients from those of the space before. */
interface Prolongation {
  readonly space: Space;
  readonly coarser: Space;
  /** Two for each element: the older elements that hold it. The second is mostly −1. */
  readonly holders: Int32Array;
  /** Where the matrix for each holder begins, or −1 if the element is the holder itself. */
  readonly offsets: Int32Array;
  /** How many rows an element's matrices have. */
  readonly rows: Int32Array;
  readonly matrices: Float64Array;
}

const lattices: Lattice[] = [];

function latticeOf(order: number): Lattice {
  const n = functionCount(order);
  const at = new Float64Array(3 * n);
  for (let i = 0, q = 0; i <= order; i++)
    for (let j = 0; i + j <= order; j++, q++) at.set([(order - i - j) / order, i / order, j / order], 3 * q);
  const solver = luFactor(tabulate(order, at).value, n);
  const inverse = new Float64Array(n * n);
  for (let i = 0; i < n; i++) solver.solve(inverse.subarray(i * n, (i + 1) * n).fill(1, i, i + 1));
  return { at, inverse };
}

/** Points of an element, in the coordinates of an older one. */
function localised(space: Space, element: number, coarser: Space, holder: number, at: Float64Array): Float64Array {
  const [point, corners, local] = [doubles(3), doubles(9), doubles(at.length)];
  for (let corner = 0; corner < 3; corner++) {
    for (let k = 0; k < 3; k++) point[k] = space.elements.coordinate(3 * element + corner, k);
    coarser.elements.localise(holder, point, corners.subarray(3 * corner));
  }
  for (let q = 0; q < at.length; q += 3)
    for (let k = 0; k < 3; k++)
      local[q + k] = at[q] * corners[k] + at[q + 1] * corners[3 + k] + at[q + 2] * corners[6 + k];
  return local;
}

/** For each holder of an element, the values of its shape functions at some points. Each point counts in the holder that it lies deeper in. */
function valuesIn(space: Space, element: number, coarser: Space, holders: number[], at: Float64Array): Float64Array[] {
  const locals = holders.map((holder) => localised(space, element, coarser, holder, at));
  const tables = holders.map((holder, k) => tabulate(coarser.order[holder], locals[k]).value);
  const points = at.length / 3;
  for (let q = 0; q < points && holders.length > 1; q++) {
    const [first, second] = locals.map((local) => Math.min(...local.subarray(3 * q, 3 * q + 3)));
    const other = tables[first < second ? 0 : 1];
    for (let entry = q; entry < other.length; entry += points) other[entry] = 0;
  }
  return tables;
}

function prolongationOf(space: Space, before: Ancestry): Prolongation {
  const { space: coarser, parent, partner } = before;
  const { count } = space.elements;
  const [holders, offsets, rows] = [integers(2 * count).fill(-1), integers(2 * count).fill(-1), integers(count)];
  const blocks: Float64Array[] = [];
  let used = 0;
  for (let element = 0; element < count; element++) {
    const isSame = isUndivided(space, before, element);
    const own = [parent[element], isSame ? -1 : (partner?.[parent[element]] ?? -1)].filter((holder) => holder >= 0);
    const order = Math.max(...own.map((holder) => coarser.order[holder]));
    holders.set(own, 2 * element);
    // The basis is hierarchical, so an element of a lower order just leaves out the last rows.
    rows[element] = functionCount(Math.min(order, space.order[element]));
    if (isSame) continue;
    lattices[order] ??= latticeOf(order);
    const { at, inverse } = lattices[order];
    for (const [k, values] of valuesIn(space, element, coarser, own, at).entries()) {
      const columns = functionCount(coarser.order[own[k]]);
      const block = doubles(rows[element] * columns);
      multiplyTransposed(block, inverse, values, rows[element], columns, functionCount(order));
      blocks.push(block);
      offsets[2 * element + k] = used;
      used += block.length;
    }
  }
  const matrices = doubles(used);
  for (const block of blocks.toReversed()) {
    used -= block.length;
    matrices.set(block, used);
  }
  return { space, coarser, holders, offsets, rows, matrices };
}

/** Writes one field of some states, which lie one after another. @wasm */
function prolongField(
  { space, coarser, holders, offsets, rows, matrices }: Prolongation,
  field: FieldSpace,
  older: FieldSpace,
  borderSize: Int,
  count: Int,
  from: Float64Array,
  to: Float64Array,
): void {
  const old = new Float64Array(functionCount(MAX_ORDER));
  const own = new Float64Array(functionCount(MAX_ORDER));
  const size: Int = to.length / count;
  const oldSize: Int = from.length / count;
  for (let state = 0; state < count; state++) {
    const x = from.subarray(state * oldSize, (state + 1) * oldSize);
    for (let element = 0; element < rows.length; element++) {
      own.fill(0);
      for (let k = 2 * element; k < 2 * element + 2 && holders[k] >= 0; k++) {
        coarser.gather(older, holders[k], x, old, true);
        const columns = functionCount(coarser.order[holders[k]]);
        for (let i = 0; i < rows[element]; i++) {
          if (offsets[k] < 0) own[i] = old[i];
          else for (let j = 0; j < columns; j++) own[i] += matrices[offsets[k] + i * columns + j] * old[j];
        }
      }
      for (let i = 0, entry = space.start[element]; i < rows[element]; i++, entry++) {
        if (field.unknowns[entry] >= borderSize)
          to[state * size + field.unknowns[entry]] = own[i] - (field.lift ? field.lift[entry] : 0);
      }
    }
  }
}

/** States of the pass before, as the same functions on a finer mesh. */
export function prolong(space: Space, before: Ancestry, states: readonly Float64Array[]): Float64Array[] {
  const { size, layout } = space;
  const prolongation = prolongationOf(space, before);
  const [from, to] = [before.space, space].map((each) => new Float64Array(states.length * each.size));
  for (const [k, state] of states.entries()) {
    from.set(state, k * state.length);
    to.set(state.subarray(0, layout.borderSize), k * size);
  }
  for (const [f, field] of states.length > 0 ? space.fields.entries() : [])
    prolongField(prolongation, field, before.space.fields[f], layout.borderSize, states.length, from, to);
  return states.map((_, k) => to.subarray(k * size, (k + 1) * size));
}
