// What the estimate says of the direction in which an error lies.

import { cached } from "../../base/cached.ts";
import type { Layer } from "../../forms/terms.ts";
import type { Segment } from "../../mesh/mesh.ts";
import type { Elements } from "../../mesh/refined/elements.ts";
import { endCorner, startCorner, triangleOf } from "../../mesh/refined/topology.ts";
import { type Estimate, ROUGH_DATA_DECAY } from "./estimate.ts";
import { FOUND_LAYER, LEVEL_VARIATION } from "./tuning.ts";

/** For each element, the side along which its error varies far less than along another, or −1. */
export function levelSides(elements: Elements, { variation }: Estimate): Int32Array {
  return elements.coarseTriangle.map((_, element) => {
    const own = variation.subarray(3 * element, 3 * element + 3);
    const least = Math.min(...own);
    const isLevel = least < LEVEL_VARIATION * Math.max(...own) && !elements.isOuter(element);
    return isLevel ? 3 * element + own.indexOf(least) : -1;
  });
}

/** The elements along the edges of one name. */
interface Wall {
  readonly segments: Set<Segment>;
  share: number;
  /** The part of that share which lies in a layer that is thinner than its element, and the least height of those. */
  layered: number;
  height: number;
}

/**
 * The boundary layers that the mesh misses. An element that is far thicker than a layer on its wall shows an error that
 * hardly falls with the order, and that is level along the wall. Halving would need a pass for each factor of two.
 */
export function missedLayers(elements: Elements, found: Estimate): Layer[] {
  const { segments } = elements.coarse.mesh;
  const { share, decay, error } = found;
  const level = levelSides(elements, found);
  const walls = new Map<string, Wall>();
  for (let side = 0; side < 3 * elements.count; side++) {
    const [element, segment] = [triangleOf(side), segments[elements.segmentOf(side)]];
    if (!segment || segment.open || elements.isOuter(element)) continue;
    const wall = cached(walls, JSON.stringify(segment.names), () => ({
      segments: new Set<Segment>(),
      share: 0,
      layered: 0,
      height: Number.POSITIVE_INFINITY,
    }));
    const isLayered =
      level[element] === side && decay[element] > FOUND_LAYER.decay && decay[element] !== ROUGH_DATA_DECAY;
    // Edges with no name have nothing in common, so each of them must show a layer itself.
    if (isLayered || segment.names.length > 0) wall.segments.add(segment);
    wall.share += share[element];
    if (!isLayered) continue;
    wall.layered += share[element];
    for (const other of [startCorner(side), endCorner(side)])
      wall.height = Math.min(wall.height, Math.sqrt(elements.squaredLength(other)));
  }
  return [...walls.values()]
    .filter((wall) => wall.layered > Math.max(wall.share / 2, FOUND_LAYER.share * error))
    .map((wall) => ({
      edges: (segment) => wall.segments.has(segment),
      thickness: wall.height / FOUND_LAYER.thinning,
      growth: FOUND_LAYER.growth,
    }));
}
