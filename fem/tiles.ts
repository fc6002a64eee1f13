import { isAlongEdges, regionsOf } from "../forms/selection.ts";
import type { Extent, Operand } from "../forms/terms.ts";
import { type Tile, type Tiling, tilingOf } from "../forms/tiles/tile.ts";
import { triangleOf } from "../mesh/refined/topology.ts";
import { gaussRule } from "../solvers/numerics/gauss.ts";
import { curveRuleSide, shapesAt, shareOfCoarse, triangleRule } from "./element/quadrature.ts";
import { Patcher } from "./patches.ts";
import type { Space } from "./space.ts";
import { TensorPatcher } from "./tensor/patches.ts";
import type { TensorSpace } from "./tensor/space.ts";

/** A straight tile of order p has p + this many points each way, which hold its fields times its weight exactly. */
const EXTRA_POINTS = 3;
/** Any other has enough to follow its map to so many digits. Each point gains at least `ARC_DECAY` on an arc. */
const DIGITS = 11;
const ARC_DECAY = 10;
const MOST_POINTS = 28;

/** The triangles of some regions, or their sides on some edges. */
export function tilesOfTriangles(space: Space, of: readonly Operand[], over: Extent): Tiling {
  const { elements, order } = space;
  const patcher = new Patcher(space, of);
  const pointsIn = (element: number): number => {
    const isCurved = elements.coarse.curved[elements.coarseTriangle[element]] > 0;
    const ofArc = isCurved ? DIGITS / Math.log10(ARC_DECAY / shareOfCoarse(elements, element)) : 0;
    const ofRing = elements.isOuter(element) ? DIGITS / -Math.log10(elements.decayByInfinity(element)) : 0;
    const least = Math.ceil(Math.max(ofArc, ofRing, 2 * curveRuleSide(elements, element)));
    return Math.min(MOST_POINTS, Math.max(order[element] + EXTRA_POINTS, least));
  };
  if (isAlongEdges(over)) {
    const sides = patcher.sides(over.edges);
    return tilingOf(sides.length, (k) => {
      const { nodes, weights } = gaussRule(pointsIn(triangleOf(sides[k])));
      return { patch: patcher.alongSide(sides[k], nodes, weights), shape: [1, nodes.length] };
    });
  }
  const within = patcher.elements(regionsOf(over));
  const tileOf = (element: number, points: number): Tile => {
    const { at, weights } = triangleRule(points);
    return {
      patch: patcher.inElement(element, at, weights, shapesAt(order[element], points)),
      shape: [points, points],
    };
  };
  return tilingOf(within.length, (k) => {
    const element = within[k];
    if (!elements.reachesInfinity(element)) return tileOf(element, pointsIn(element));
    // This is the rule of the equations, so an amount that they conserve comes out as they hold it.
    return { ...tileOf(element, order[element] + 2), check: tileOf(element, order[element] + EXTRA_POINTS) };
  });
}

/** The same for rectangles. */
export function tilesOfRectangles(space: TensorSpace, of: readonly Operand[], over: Extent): Tiling {
  const { grid, layout } = space;
  const patcher = new TensorPatcher(space, of);
  const isFlat = Boolean(layout.problem.mesh.oneDimensional);
  if (isAlongEdges(over)) {
    const sides = patcher.sides(over.edges);
    return tilingOf(sides.length, (k) => {
      const points = isFlat ? 1 : grid.sideOrder(sides[k]) + EXTRA_POINTS;
      return { patch: patcher.alongSide(sides[k], gaussRule(points)), shape: [1, points] };
    });
  }
  const within = patcher.elements(regionsOf(over));
  const tileOf = (element: number, first: number): Tile => {
    const second = isFlat ? 1 : grid.order(element, 1) + EXTRA_POINTS;
    const patch = patcher.inElement(element, [gaussRule(first), gaussRule(second)]);
    return { patch, shape: isFlat ? [1, first] : [first, second] };
  };
  return tilingOf(within.length, (k) => {
    const [element, [axis]] = [within[k], grid.axes];
    const [index, own] = [grid.index(element, 0), grid.order(element, 0)];
    if (!axis.isOuter(index)) return tileOf(element, own + EXTRA_POINTS);
    if (index + 1 < axis.intervals.length) return tileOf(element, MOST_POINTS);
    return { ...tileOf(element, own + 2), check: tileOf(element, own + EXTRA_POINTS) };
  });
}
