import { range } from "d3-array";
import { AROUND, gatherOutlines, type Outlines } from "../forms/outlines.ts";
import { CORNERS, FRAME_SIZE, framesOf } from "./element/geometry.ts";
import type { Space } from "./space.ts";
import type { Grid } from "./tensor/grid.ts";

/** A curved side as long as the cell is drawn in this many chords, and a shorter one in fewer. */
const CHORDS_ACROSS = 40;

/** The barycentric coordinates of points around a triangle, with some on each side. */
function around(chords: number): Float64Array {
  return new Float64Array(9 * chords).map((_, i) => {
    const [point, k] = [Math.floor(i / 3), i % 3];
    const [side, s] = [Math.floor(point / chords), (point % chords) / chords];
    return k === side ? 1 - s : k === (side + 1) % 3 ? s : 0;
  });
}

export function triangleOutlines({ elements, order }: Space): Outlines | undefined {
  const { coarse } = elements;
  const pointsOf = (element: number): number[] => {
    const longest = Math.sqrt(Math.max(...[0, 1, 2].map((k) => elements.squaredLength(3 * element + k))));
    const chords = coarse.curved[elements.coarseTriangle[element]]
      ? Math.ceil((CHORDS_ACROSS * longest) / coarse.size)
      : 1;
    const at = chords > 1 ? around(chords) : CORNERS;
    const frames = framesOf(elements, element, at);
    return range(at.length / 3).flatMap((q) => [frames[FRAME_SIZE * q], frames[FRAME_SIZE * q + 1]]);
  };
  const inner = range(elements.count).filter((element) => !elements.isOuter(element));
  return gatherOutlines(inner, pointsOf, (element) => [order[element], order[element]]);
}

export function rectangleOutlines(grid: Grid): Outlines | undefined {
  return gatherOutlines(
    grid.elements.filter((element) => !grid.isOuter(element)),
    (element) => AROUND.flatMap(([first, second]) => grid.pointAt(element, first, second)),
    (element) => [grid.order(element, 0), grid.order(element, 1)],
  );
}
