import { DisjointSets } from "../../base/disjoint-sets.ts";
import type { Roots } from "./roots.ts";
import { triangleOf } from "./topology.ts";

/** Numbers the pieces into which the chosen regions fall when cut along some segments. Other roots get −1. */
export function connectedParts(
  roots: Roots,
  regions: Uint8Array,
  cut: Uint8Array,
): { part: Int32Array; count: number } {
  const sets = new DisjointSets(roots.count);
  const { twin } = roots.topology;
  for (let side = 0; side < twin.length; side++) {
    if (twin[side] < side || (roots.segmentOf[side] >= 0 && cut[roots.segmentOf[side]])) continue;
    const a = triangleOf(side);
    const b = triangleOf(twin[side]);
    if (regions[roots.region[a]] && regions[roots.region[b]]) sets.join(a, b);
  }
  const part = new Int32Array(roots.count).fill(-1);
  let count = 0;
  for (let root = 0; root < roots.count; root++) {
    if (regions[roots.region[root]]) part[root] = sets.find(root) === root ? count++ : part[sets.find(root)];
  }
  return { part, count };
}
