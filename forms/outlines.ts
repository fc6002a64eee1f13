/** The elements of a mesh, or the cells of a grid, as polygons to draw. Those beyond an open edge are left out. */
export interface Outlines {
  /** x and y in turn. They follow a curved side closely. */
  points: Float64Array;
  /** The first point of each polygon, and last the number of points. */
  start: Int32Array;
  /** Two for each: a rectangle's orders along its two axes, or a triangle's order twice. The cells of a grid have none. */
  orders: Uint8Array;
}

/** More polygons than this would be a grey blur in a figure, and megabytes in a page. */
const MOST_OUTLINES = 10_000;

/** Gathers the outlines of some elements. Undefined if they are too many to draw. */
export function gatherOutlines(
  elements: readonly number[],
  pointsOf: (element: number) => number[],
  ordersOf: (element: number) => number[] = () => [],
): Outlines | undefined {
  if (elements.length > MOST_OUTLINES) return undefined;
  const polygons = elements.map(pointsOf);
  const start = new Int32Array(polygons.length + 1);
  for (const [k, { length }] of polygons.entries()) start[k + 1] = start[k] + length / 2;
  return { points: Float64Array.from(polygons.flat()), start, orders: Uint8Array.from(elements.flatMap(ordersOf)) };
}

/** The corners of a rectangle in order around it, each by the ends of the two axes at which it lies. */
export const AROUND = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
] as const;
