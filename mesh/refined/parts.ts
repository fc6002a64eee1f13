import { DisjointSets } from "../../base/disjoint-sets.ts";
import type { CoarseMesh } from "./coarse-mesh.ts";
import { triangleOf } from "./topology.ts";

/** Numbers the pieces into which the chosen regions fall when cut along some segments. Other coarse triangles get −1. */
export function connectedParts(
  coarse: CoarseMesh,
  regions: Uint8Array,
  cut: Uint8Array,
): { part: Int32Array; count: number } {
  const sets = new DisjointSets(coarse.count);
  const { twin } = coarse.topology;
  for (let side = 0; side < twin.length; side++) {
    if (twin[side] < side || (coarse.segmentOf[side] >= 0 && cut[coarse.segmentOf[side]])) continue;
    const a = triangleOf(side);
    const b = triangleOf(twin[side]);
    if (regions[coarse.region[a]] && regions[coarse.region[b]]) sets.join(a, b);
  }
  const part = new Int32Array(coarse.count).fill(-1);
  let count = 0;
  for (let triangle = 0; triangle < coarse.count; triangle++) {
    if (regions[coarse.region[triangle]])
      part[triangle] = sets.find(triangle) === triangle ? count++ : part[sets.find(triangle)];
  }
  return { part, count };
}
