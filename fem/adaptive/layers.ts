import { selectSegments } from "../../forms/selection.ts";
import type { Layer } from "../../forms/terms.ts";
import { bisect, GRADING, grade } from "../../mesh/refined/divide.ts";
import type { Leaves } from "../../mesh/refined/leaves.ts";
import { endCorner, startCorner } from "../../mesh/refined/topology.ts";

const MOST_LAYERS = 14;

/** Lays thin, stretched leaves along edges, down to about the thinnest layer that the problem expects. */
export function withLayers(coarse: Leaves, layers: readonly Layer[]): Leaves {
  if (layers.length === 0) return coarse;
  const chosen = layers.map(({ edges }) => selectSegments(coarse.roots.mesh, edges));
  const thickness = Math.min(...layers.map((layer) => layer.thickness));
  for (let leaves = coarse; ; ) {
    const sides = Array.from(leaves.vertices, (_, side) => side);
    const isChosen = (side: number): boolean => chosen.some((flags) => flags[leaves.segmentOf(side)]);
    const marked = new Int32Array(leaves.vertexCount);
    const markedEnds = (side: number): number =>
      marked[leaves.vertices[startCorner(side)]] + marked[leaves.vertices[endCorner(side)]];
    for (const side of sides.filter(isChosen))
      marked[leaves.vertices[startCorner(side)]] = marked[leaves.vertices[endCorner(side)]] = 1;
    const enclosed = (side: number): boolean => marked[leaves.vertices[side]] === 1;
    // A side that spans from one layer to another, or closes a corner of one, needs a free vertex in its middle.
    const spanning = sides.filter(
      (side) =>
        markedEnds(side) === 2 &&
        (!isChosen(side) || (enclosed(side) && [startCorner(side), endCorner(side)].every(isChosen))),
    );
    if (spanning.length > 0 && leaves.count < 64 * coarse.count) {
      leaves = bisect(leaves, spanning).leaves;
      continue;
    }
    const longest = sides.reduce(
      (most, side) => (markedEnds(side) === 1 ? Math.max(most, leaves.squaredLength(side)) : most),
      0,
    );
    const count = Math.min(MOST_LAYERS, Math.ceil(Math.log((3 * thickness) / Math.sqrt(longest)) / Math.log(GRADING)));
    return count > 0 && spanning.length === 0
      ? grade(
          leaves,
          marked.map((flag) => flag * count),
        ).leaves
      : leaves;
  }
}
