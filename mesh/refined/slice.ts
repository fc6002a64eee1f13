import { Divider, type Division, type Node } from "./divide.ts";
import type { Elements } from "./elements.ts";
import { triangleOf } from "./topology.ts";

/** A side is cut at a level only if that differs from the heights of both its ends by at least this factor. */
const LEAST_HEIGHT_RATIO = 1.38;

interface Rung {
  readonly node: Node;
  readonly height: number;
}

/** Triangulates the strip between two chains of nodes. Advancing along the lower one avoids angles near 180°. */
function zip(divider: Divider, element: number, left: readonly Rung[], right: readonly Rung[]): void {
  const next = (ladder: readonly Rung[], k: number): number => ladder[k + 1]?.height ?? Number.POSITIVE_INFINITY;
  for (let [i, j] = [0, 0]; i + 1 < left.length || j + 1 < right.length; ) {
    const [a, b] = [left[i].node, right[j].node];
    const climbsLeft = i + 1 < left.length && next(left, i) <= next(right, j);
    divider.add(element, a, b, climbsLeft ? left[++i].node : right[++j].node);
  }
}

/**
 * Cuts elements along the lines on which a height, given at each vertex, takes the ascending `levels`. Sides that lie
 * wholly above `ceiling` are spared, as are those that reach an infinite height.
 */
export function slice(elements: Elements, heights: Float64Array, levels: readonly number[], ceiling: number): Division {
  const divider = new Divider(elements);
  const heightOf = (corner: number): number => heights[elements.vertices[corner]];
  const rungs = (foot: number, top: number): Rung[] => {
    const [low, high] = [heightOf(foot), heightOf(top)];
    if (low > ceiling || !Number.isFinite(high)) return [];
    const [from, to] = [divider.corner(foot), divider.corner(top)];
    const side = 9 * triangleOf(foot) + 3 - foot - top;
    const cuts = levels.filter((level) => level > LEAST_HEIGHT_RATIO * low && LEAST_HEIGHT_RATIO * level < high);
    return cuts.map((height, k) => ({
      node: divider.between(side, k, cuts.length, from, to, (height - low) / (high - low)),
      height,
    }));
  };
  for (let element = 0; element < elements.count; element++) {
    const [low, middle, high] = [0, 1, 2].map((k) => 3 * element + k).sort((a, b) => heightOf(a) - heightOf(b) || 0);
    const [bottom, bend, top] = [low, middle, high].map((k) => ({ node: divider.corner(k), height: heightOf(k) }));
    const straight = rungs(low, high);
    const bent = [...rungs(low, middle), bend, ...rungs(middle, high)];
    if (straight.length === 0) {
      zip(divider, element, [top], [bottom, ...bent]);
      continue;
    }
    divider.add(element, bottom.node, straight[0].node, bent[0].node);
    zip(divider, element, straight, bent);
    divider.add(element, straight[straight.length - 1].node, bent[bent.length - 1].node, top.node);
  }
  return divider.finish();
}
