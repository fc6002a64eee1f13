import { type Arena, arenaOf, type Int } from "../../base/wasm.ts";
import { BucketQueue } from "./bucket-queue.ts";
import type { CompressedPattern } from "./supervariables.ts";

/** The tree of fronts: what each eliminates, and which receives its update. Children come before their parents. */
export interface AssemblyTree {
  /** For each front; -1 where the update goes to the Schur complement. */
  readonly parent: Int32Array;
  /** The front that eliminates each supervariable; -1 for the kept. */
  readonly frontOfVariable: Int32Array;
  /** The front that assembles each block; -1 for blocks with nothing to eliminate. */
  readonly frontOfBlock: Int32Array;
}

/** A tree with, for each front, the unknowns that it eliminates and (but for hubs) the others that it touches. */
export interface SizedTree extends AssemblyTree {
  readonly pivots: Int32Array;
  readonly boundary: Int32Array;
}

/** A variable in more blocks than this, and than ten times the mean, is a hub: rescanning it would be quadratic. */
const HUB_BLOCKS = 64;

// The fields of an element's record, which lie together because a large ordering waits mostly on memory.
const ABSORBER = 0;
const WEIGHT = 1;
const VISIT = 2;
const OUTSIDE = 3;
const FIELDS = 4;

// A variable's states. Only the open ones are in the queue.
const WAITING = 0;
const KEPT = 1;
const OPEN = 2;

// The places in `counts`.
const FRONTS = 0;
const REMAINING = 1;
const MARKS = 2;

/**
 * A large graph's many cheap pivots are taken a patch of neighbouring numbers at a time, up to this score. Taken in
 * strict order they would hop about the whole mesh, and wait on memory.
 */
const CHEAP_SCORE = 40;
const PATCH = 8192;
/** A graph of so many variables stays in the cache whole. */
const CACHED_VARIABLES = 2 ** 18;
/** Scores above this are taken as equal. */
const HIGHEST_SCORE = 2 ** 14;

/**
 * The quotient graph of Amestoy, Davis and Duff's approximate minimum degree. The blocks are its first elements, so
 * variables meet only through elements. Each pivot makes one more element, which is a front of the factorisation.
 */
class QuotientGraph {
  private readonly arena: Arena;
  private readonly blocks: Int;
  /** KEPT, WAITING or OPEN. */
  private readonly state: Uint8Array;
  /** Unknowns in each variable; zero once it is eliminated or merged, and for hubs. */
  private readonly weight: Int32Array;
  private readonly degree: Int32Array;
  private readonly seenBy: Int32Array;
  /** The variable's front, or -2 - v once merged into v, or -1. */
  private readonly fate: Int32Array;
  private readonly elementStart: Int32Array;
  private readonly elementCount: Int32Array;
  private readonly elements: Int32Array;

  private readonly record: Int32Array;
  /** Element e holds variables[variableStart[e]..variableStart[e+1]). */
  private readonly variableStart: Int32Array;
  private readonly variables: Int32Array;

  private readonly hash: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly queue: BucketQueue;
  private readonly pivots: Int32Array;
  /** Three counters: the fronts so far, the unknowns that are left, and the marks used in `seenBy` besides fronts. */
  private readonly counts: Int32Array;

  constructor({ count, unknowns, kept, variablesOf, blocksOf }: CompressedPattern) {
    this.blocks = variablesOf.start.length - 1;
    this.arena = arenaOf(4 * (3 * variablesOf.item.length + 5 * this.blocks + 21 * count + 2 * HIGHEST_SCORE));
    const list = (length: number, first?: Int32Array): Int32Array => {
      const array = this.arena.take(Int32Array, length);
      if (first) array.set(first);
      return array;
    };
    this.state = this.arena.take(Uint8Array, count);
    this.state.set(kept);
    this.weight = list(count);
    this.degree = list(count);
    this.seenBy = list(count).fill(-1);
    this.fate = list(count).fill(-1);
    this.elementStart = list(count + 1, blocksOf.start);
    this.elementCount = list(count);
    this.elements = list(blocksOf.item.length, blocksOf.item);
    this.record = list(FIELDS * (this.blocks + count + 1)).fill(-1);
    this.variableStart = list(this.blocks + count + 1, variablesOf.start);
    // Living elements never hold more than the blocks did; the rest is room for a new one, and to compact seldom.
    this.variables = list(2 * (variablesOf.item.length + count), variablesOf.item);
    this.hash = list(count);
    this.hashHead = list(1024).fill(-1);
    this.hashNext = list(count);
    this.queue = new BucketQueue(count, Math.min(HIGHEST_SCORE, 4 * unknowns.item.length), list);
    this.pivots = list(count + 1);
    this.counts = list(3);
    this.weigh(list(count + 1, unknowns.start));
  }

  /** @wasm in this.arena */
  private weigh(unknownStart: Int32Array): void {
    const { elementStart, elementCount, variableStart, variables, weight, record } = this;
    const hubBlocks = Math.max(HUB_BLOCKS, 10 * (this.elements.length / weight.length));
    for (let v = 0; v < weight.length; v++) {
      elementCount[v] = elementStart[v + 1] - elementStart[v];
      if (elementCount[v] <= hubBlocks) weight[v] = unknownStart[v + 1] - unknownStart[v];
      this.counts[REMAINING] += weight[v];
    }
    for (let block = 0; block < this.blocks; block++) {
      let sum = 0;
      for (let k = variableStart[block]; k < variableStart[block + 1]; k++) sum += weight[variables[k]];
      record[FIELDS * block + WEIGHT] = sum;
    }
  }

  private enqueueFirst(v: number): void {
    const { elementStart, elements, variableStart, variables, weight, seenBy, record } = this;
    let degree = 0;
    let clique = 0;
    const mark = -2 - this.counts[MARKS]++;
    seenBy[v] = mark;
    for (let i = elementStart[v], end = i + this.elementCount[v]; i < end; i++) {
      const block = elements[i];
      clique = Math.max(clique, record[FIELDS * block + WEIGHT] - weight[v]);
      for (let k = variableStart[block]; k < variableStart[block + 1]; k++) {
        const neighbour = variables[k];
        if (seenBy[neighbour] !== mark) degree += weight[neighbour];
        seenBy[neighbour] = mark;
      }
    }
    this.enqueue(v, degree, clique);
  }

  /**
   * Scores by Rothberg and Eisenstat's approximate mean fill, since neighbours that already share an element cause
   * none among themselves. Dividing by the root of the weight, and not all of it, saves a twentieth of the work on
   * meshes. The outer root keeps the score on the scale of a degree.
   */
  private enqueue(v: number, degree: number, clique: number): void {
    this.degree[v] = degree;
    const fill = ((degree - clique) / Math.sqrt(this.weight[v])) * (degree + clique - 1);
    this.queue.insert(v, (2 * Math.sqrt(fill)) | 0);
  }

  /**
   * Eliminates among the variables from..to while one has a score within `highest`.
   * @wasm in this.arena
   */
  eliminateRange(from: Int, to: Int, highest: Int): void {
    const { state, queue } = this;
    for (let v = to - 1; v >= from; v--) {
      if (this.weight[v] === 0 || state[v] === KEPT) continue;
      state[v] = OPEN;
      this.enqueueFirst(v);
    }
    for (let pivot = queue.pop(highest); pivot >= 0; pivot = queue.pop(highest)) {
      const front = this.counts[FRONTS]++;
      const element = this.blocks + front;
      if (this.variableStart[element] + this.weight.length > this.variables.length) this.compact(element);
      this.eliminate(pivot, front);
      this.gather(pivot, front);
      this.measureOutside(front);
      this.prune(front);
      this.mergeTwins(element);
      this.rescore(element);
    }
    for (let v = from; v < to; v++) {
      if (this.weight[v] === 0 || state[v] === KEPT) continue;
      state[v] = WAITING;
      queue.remove(v);
    }
  }

  private eliminate(v: number, front: number): void {
    this.fate[v] = front;
    this.pivots[front] += this.weight[v];
    this.counts[REMAINING] -= this.weight[v];
    this.weight[v] = 0;
  }

  private compact(elementEnd: number): void {
    const { variableStart, variables, record } = this;
    let to = 0;
    for (let e = 0; e < elementEnd; e++) {
      const from = variableStart[e];
      variableStart[e] = to;
      if (record[FIELDS * e + ABSORBER] >= 0) continue;
      for (let k = from; k < variableStart[e + 1]; k++) variables[to++] = variables[k];
    }
    variableStart[elementEnd] = to;
  }

  /** Forms the new element as the union of the pivot's elements, which it absorbs. */
  private gather(pivot: number, front: number): void {
    const { elements, variableStart, variables, weight, seenBy, record, state, queue } = this;
    let to = variableStart[this.blocks + front];
    for (let i = this.elementStart[pivot], end = i + this.elementCount[pivot]; i < end; i++) {
      const e = elements[i];
      record[FIELDS * e + ABSORBER] = front;
      for (let k = variableStart[e], last = variableStart[e + 1]; k < last; k++) {
        const v = variables[k];
        if (weight[v] === 0 || seenBy[v] === front) continue;
        seenBy[v] = front;
        variables[to++] = v;
        if (state[v] === OPEN) queue.remove(v);
      }
    }
    variableStart[this.blocks + front + 1] = to;
  }

  /** Finds, for each element that meets the new one, the weight that lies outside it. */
  private measureOutside(front: number): void {
    const { elementStart, elementCount, elements, variableStart, variables, weight, record } = this;
    for (let k = variableStart[this.blocks + front], last = variableStart[this.blocks + front + 1]; k < last; k++) {
      const v = variables[k];
      const own = weight[v];
      for (let i = elementStart[v], end = i + elementCount[v]; i < end; i++) {
        const at = FIELDS * elements[i];
        record[at + OUTSIDE] = record[at + (record[at + VISIT] === front ? OUTSIDE : WEIGHT)] - own;
        record[at + VISIT] = front;
      }
    }
  }

  /** Replaces absorbed elements by the new one, and eliminates the variables that are left in no other. */
  private prune(front: number): void {
    const { elementStart, elementCount, elements, variableStart, variables, record, degree, hashHead } = this;
    const element = this.blocks + front;
    for (let k = variableStart[element], last = variableStart[element + 1]; k < last; k++) {
      const v = variables[k];
      const first = elementStart[v];
      let to = first;
      let outside = 0;
      let hash = 0;
      for (let i = first, end = first + elementCount[v]; i < end; i++) {
        const e = elements[i];
        const at = FIELDS * e;
        if (record[at + ABSORBER] >= 0) continue;
        if (record[at + OUTSIDE] === 0) {
          record[at + ABSORBER] = front;
          continue;
        }
        outside += record[at + OUTSIDE];
        hash = (hash + e) | 0;
        elements[to++] = e;
      }
      if (to === first && this.state[v] !== KEPT) {
        this.eliminate(v, front);
        continue;
      }
      elements[to++] = element;
      elementCount[v] = to - first;
      degree[v] = Math.min(degree[v], outside);
      const bucket = hash & (hashHead.length - 1);
      this.hash[v] = hash;
      this.hashNext[v] = hashHead[bucket];
      hashHead[bucket] = v;
    }
  }

  /** Merges variables that now lie in the same elements. */
  private mergeTwins(element: number): void {
    const { variableStart, variables, weight, hash, hashHead, hashNext } = this;
    for (let k = variableStart[element], last = variableStart[element + 1]; k < last; k++) {
      const bucket = hash[variables[k]] & (hashHead.length - 1);
      for (let v = hashHead[bucket]; v >= 0; v = hashNext[v]) {
        if (weight[v] === 0) continue;
        for (let twin = hashNext[v]; twin >= 0; twin = hashNext[twin]) {
          if (weight[twin] === 0 || hash[twin] !== hash[v] || !this.areTwins(v, twin)) continue;
          weight[v] += weight[twin];
          weight[twin] = 0;
          this.fate[twin] = -2 - v;
        }
      }
      hashHead[bucket] = -1;
    }
  }

  /** Lists of elements stay ascending, so equal sets are equal sequences. */
  private areTwins(v: number, w: number): boolean {
    const { elementStart, elementCount, elements, state } = this;
    if (elementCount[v] !== elementCount[w] || (state[v] === KEPT) !== (state[w] === KEPT)) return false;
    for (let i = 0; i < elementCount[v]; i++) {
      if (elements[elementStart[v] + i] !== elements[elementStart[w] + i]) return false;
    }
    return true;
  }

  private rescore(element: number): void {
    const { variableStart, variables, weight, degree, state } = this;
    const first = variableStart[element];
    let to = first;
    let total = 0;
    for (let k = first, last = variableStart[element + 1]; k < last; k++) {
      if (weight[variables[k]] === 0) continue;
      total += weight[variables[k]];
      variables[to++] = variables[k];
    }
    variableStart[element + 1] = to;
    this.record[FIELDS * element + WEIGHT] = total;
    for (let k = first; k < to; k++) {
      const v = variables[k];
      if (state[v] === OPEN)
        this.enqueue(v, Math.min(degree[v] + total, this.counts[REMAINING]) - weight[v], total - weight[v]);
    }
  }

  tree({ unknowns, variablesOf }: CompressedPattern): SizedTree {
    const { blocks, fate, pivots } = this;
    // The result is written over lists that are no longer needed, to save memory.
    const parent = this.elementStart;
    const boundary = this.variableStart;
    const frontOfBlock = this.variables.length >= blocks ? this.variables.subarray(0, blocks) : new Int32Array(blocks);
    const fronts = this.finish(unknowns.start, variablesOf.start, frontOfBlock);
    const ofFronts = (list: Int32Array): Int32Array => list.subarray(0, fronts);
    return {
      parent: ofFronts(parent),
      pivots: ofFronts(pivots),
      boundary: ofFronts(boundary),
      frontOfVariable: fate,
      frontOfBlock,
    };
  }

  /**
   * Returns the number of fronts. Hubs that are not kept go into one last front, above all others.
   * @wasm in this.arena
   */
  private finish(unknownStart: Int32Array, blockStart: Int32Array, frontOfBlock: Int32Array): Int {
    const { blocks, fate, state, record, pivots, elementStart: parent, variableStart: boundary } = this;
    const fronts = this.counts[FRONTS];
    let top = -1;
    for (let v = 0; v < fate.length; v++) {
      if (state[v] === KEPT) {
        fate[v] = -1;
      } else if (fate[v] === -1) {
        top = fronts;
        fate[v] = top;
        pivots[top] += unknownStart[v + 1] - unknownStart[v];
      }
    }
    for (let v = 0; v < fate.length; v++) this.resolveFate(v);
    for (let front = 0; front < fronts; front++) {
      const at = FIELDS * (blocks + front);
      parent[front] = record[at + ABSORBER] < 0 ? top : record[at + ABSORBER];
      boundary[front] = record[at + WEIGHT];
    }
    parent[fronts] = -1;
    boundary[fronts] = 0;
    for (let block = 0; block < blocks; block++) {
      const absorber = record[FIELDS * block + ABSORBER];
      frontOfBlock[block] = absorber < 0 && blockStart[block + 1] > blockStart[block] ? top : absorber;
    }
    return Math.max(fronts, top + 1);
  }

  private resolveFate(v: number): void {
    const { fate } = this;
    let last = v;
    while (fate[last] < -1) last = -2 - fate[last];
    for (let merged = v; merged !== last; ) {
      const next = -2 - fate[merged];
      fate[merged] = fate[last];
      merged = next;
    }
  }
}

/** A fill-reducing order, as a tree of fronts. Kept variables count toward degrees but are never chosen. */
export function minimumDegreeTree(pattern: CompressedPattern): SizedTree {
  const { count } = pattern;
  const graph = new QuotientGraph(pattern);
  for (let from = 0; count > CACHED_VARIABLES && from < count; from += PATCH)
    graph.eliminateRange(from, Math.min(count, from + PATCH), CHEAP_SCORE);
  graph.eliminateRange(0, count, HIGHEST_SCORE);
  return graph.tree(pattern);
}
