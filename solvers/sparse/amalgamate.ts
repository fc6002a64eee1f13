import type { Int } from "../../base/wasm.ts";
import type { AssemblyTree, SizedTree } from "./minimum-degree.ts";

/** A front's fixed cost, and the cost of handing on one entry of its update, both in stored zeros. */
const FRONT_COST = 12;
const UPDATE_COST = 0.1;

/** Marks the fronts that are cheaper as part of their parents, although their rows then grow by stored zeros. */
function chooseMerges({ parent, pivots, boundary }: SizedTree, merged: Uint8Array): void {
  const grown = new Float64Array(pivots.length);
  for (let front = 0; front < parent.length; front++) grown[front] = pivots[front];
  for (let front = 0; front < parent.length; front++) {
    const above = parent[front];
    if (above < 0) continue;
    const zeros = grown[front] * (grown[above] + boundary[above] - boundary[front]);
    // A negative count comes from the front of hubs, whose size says nothing of its children's.
    if (zeros < 0 || zeros > FRONT_COST + (UPDATE_COST * boundary[front] * boundary[front]) / 2) continue;
    merged[front] = 1;
    grown[above] += grown[front];
  }
}

function relabel(fronts: Int32Array, label: Int32Array): void {
  for (let i = 0; i < fronts.length; i++) if (fronts[i] >= 0) fronts[i] = label[fronts[i]];
}

/**
 * Returns the number of fronts that are left.
 * @wasm
 */
function merge(tree: SizedTree, parent: Int32Array): Int {
  const merged = new Uint8Array(parent.length);
  chooseMerges(tree, merged);
  const subtree = new Int32Array(merged.length);
  let count = 0;
  for (let front = 0; front < merged.length; front++) {
    subtree[front] += 1 - merged[front];
    if (tree.parent[front] < 0) count += subtree[front];
    else subtree[tree.parent[front]] += subtree[front];
  }

  // From the top down, each subtree takes the highest labels that its parent has left.
  const label = new Int32Array(merged.length);
  const unusedEnd = new Int32Array(merged.length);
  let rootsEnd = count;
  for (let front = merged.length - 1; front >= 0; front--) {
    const above = tree.parent[front];
    const end = above < 0 ? rootsEnd : unusedEnd[above];
    if (above < 0) rootsEnd -= subtree[front];
    else unusedEnd[above] -= subtree[front];
    label[front] = merged[front] ? label[above] : end - 1;
    unusedEnd[front] = merged[front] ? end : end - 1;
    if (!merged[front]) parent[end - 1] = above < 0 ? -1 : label[above];
  }
  relabel(tree.frontOfVariable, label);
  relabel(tree.frontOfBlock, label);
  return count;
}

/**
 * Relaxed amalgamation (Ashcraft and Grimes), which uses up `tree`. The result is in postorder, so that updates can
 * wait on a stack.
 */
export function amalgamate(tree: SizedTree): AssemblyTree {
  const { frontOfVariable, frontOfBlock } = tree;
  const parent = new Int32Array(tree.parent.length);
  const count = merge(tree, parent);
  return { parent: parent.slice(0, count), frontOfVariable, frontOfBlock };
}
