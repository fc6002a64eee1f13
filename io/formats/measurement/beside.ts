import { type Column, layoutOf } from "./columns.ts";

const isTwin = (a: Column, b: Column): boolean => a.stem !== undefined && a.stem === b.stem && a.role === b.role;
const byPlace = (a: Column, b: Column): number => a.index - b.index;

/** Splits columns such as E, I, E, I into a block for each curve. `twins` holds one column of the same role from each. */
function inBlocks(twins: readonly Column[], known: readonly Column[]): Column[][] | undefined {
  const tail = Math.max(...known.map(({ index }) => index)) - twins[twins.length - 1].index;
  const blocks = twins.map(({ index: end }, k) => {
    const start = k === 0 ? -1 : twins[k - 1].index + tail;
    return layoutOf(known.filter(({ index }) => index > start && index <= end + tail));
  });
  return blocks.every((block, k): block is Column[] => block?.includes(twins[k]) ?? false) ? blocks : undefined;
}

/** Curves that share their first columns, as in E, i1, i2. The same values in another unit are no other curve. */
function sharingColumns(first: readonly Column[], known: readonly Column[], count: number): Column[][] {
  const twins = first.map((column) =>
    known.filter((other) => isTwin(column, other) && other.unitText === column.unitText).sort(byPlace),
  );
  // Each imaginary part needs a real part of its own, but several currents may share one potential.
  const own = first[0].role === "frequency" ? 1 : first.length - 1;
  return Array.from({ length: count }, (_, k) =>
    twins.flatMap((list, place) => list[k] ?? (place < own && list.length === 1 ? list[0] : [])),
  ).filter(({ length }) => length === first.length);
}

/** The columns of each curve or spectrum in a table, given the best set of columns and all that are known. */
export function curvesOf(first: Column[], known: readonly Column[]): Column[][] {
  const twins = known.filter((other) => isTwin(first[first.length - 1], other)).sort(byPlace);
  if (twins.length < 2 || first.some(({ rank }) => rank < 0)) return [first];
  const [blocks, sharing] = [inBlocks(twins, known), sharingColumns(first, known, twins.length)];
  // In t, E, I, E, I the second E, I would make a curve alone, but it should share the time column too.
  const shared = sharing.length === twins.length && blocks?.[0].length === first.length;
  const curves = blocks && !shared ? blocks : sharing;
  return curves.length > 1 ? curves : [first];
}
