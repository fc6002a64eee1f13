import { DisjointSets } from "../../base/disjoint-sets.ts";
import { addProduct, type Part } from "../systems/assembly.ts";

/** A matrix, given by its columns, as a part, with one block for each set of unknowns that only the border joins to the others. */
export function densePart(
  columns: readonly Float64Array[],
  borderSize: number,
  timeOrder: number,
  load?: Float64Array,
): Part {
  const all = columns.map((_, i) => i);
  const [border, inner] = [all.slice(0, borderSize), all.slice(borderSize)];
  const sets = new DisjointSets(all.length);
  for (const j of inner) for (const i of inner) if (columns[j][i] !== 0) sets.join(i, j);
  const touching = (set: number[]): number[] =>
    border.filter((b) => set.some((i) => columns[b][i] !== 0 || columns[i][b] !== 0));
  const own = inner.filter((i) => sets.find(i) === i).map((least) => inner.filter((i) => sets.find(i) === least));
  const lists = [touching(border), ...own.map((set) => [...touching(set), ...set])].filter(({ length }) => length > 0);
  const values = Float64Array.from(
    lists.flatMap((list) => {
      const isBorder = list[list.length - 1] < borderSize;
      return list.flatMap((i) => list.map((j) => (isBorder || Math.max(i, j) >= borderSize ? columns[j][i] : 0)));
    }),
  );
  const start = new Int32Array(lists.length + 1);
  for (const [b, list] of lists.entries()) start[b + 1] = start[b] + list.length;
  const blocks = { start, index: Int32Array.from(lists.flat()) };
  return {
    ...blocks,
    role: timeOrder > 0 ? "active" : "bulk",
    linear: true,
    symmetric: false,
    timeOrder,
    addResidual(x, _, out) {
      addProduct(blocks, values, x, out);
      for (let i = 0; load && i < load.length; i++) out[i] += load[i];
    },
    writeMatrices: (_x, _t, out) => out.set(values),
  };
}
