import { bisectLeft } from "d3-array";
import { cached } from "../../base/cached.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import type { SplitSystem } from "../time/split-system.ts";

/** The unknowns of one field on one electrode, or on several that touch. */
export interface Trace {
  readonly field: number;
  readonly unknowns: Int32Array;
  /** Where they lie among those of the surface. */
  readonly places: Int32Array;
  /** For each unknown, which of its edge's shape functions it multiplies. */
  readonly functions: Int32Array;
}

/** The traces that have their shape functions in common, as those of two species on an electrode do. */
export interface Edge {
  readonly functionCount: number;
  readonly traces: readonly Trace[];
}

/** The unknowns beyond the border, sorted by what the matrices show of them. */
export interface Partition {
  /** The unknowns of each field, or of each connected piece of one, in ascending order. */
  readonly fields: readonly Int32Array[];
  /** −1 for the border. */
  readonly fieldOf: Int32Array;
  readonly edges: readonly Edge[];
}

function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => number): Item[][] {
  const groups = new Map<number, Item[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}

/** Diffusion and storage hold a field together. A reaction that turns one species into another is not symmetric. */
function fieldsOf({ assembly, interior }: SplitSystem): Pick<Partition, "fields" | "fieldOf"> {
  const { size, borderSize } = assembly;
  const sets = new DisjointSets(size);
  for (const { part, values } of interior.filter(({ part }) => part.symmetric)) {
    const { start, index } = part;
    for (let b = 0, row = 0; b + 1 < start.length; b++) {
      for (let i = start[b]; i < start[b + 1]; i++, row += start[b + 1] - start[b]) {
        if (index[i] < borderSize) continue;
        for (let j = start[b], entry = row; j < i; j++, entry++)
          if (index[j] >= borderSize && values[entry] !== 0) sets.join(index[i], index[j]);
      }
    }
  }
  const fieldOf = new Int32Array(size).fill(-1);
  const fields: number[][] = [];
  for (let i = borderSize; i < size; i++) {
    const least = sets.find(i);
    fieldOf[i] = least === i ? fields.push([]) - 1 : fieldOf[least];
    fields[fieldOf[i]].push(i);
  }
  return { fields: fields.map((unknowns) => Int32Array.from(unknowns)), fieldOf };
}

export function partition(system: SplitSystem): Partition {
  const { size, borderSize } = system.assembly;
  const { fields, fieldOf } = fieldsOf(system);
  const [traces, functions, edges] = [0, 1, 2].map(() => new DisjointSets(size));
  for (const part of system.active.parts) {
    const firstOfField = new Map<number, number>();
    for (const i of part.index.filter((unknown) => unknown >= borderSize)) {
      const first = cached(firstOfField, fieldOf[i], () => i);
      for (const sets of [traces, edges]) sets.join(first, i);
    }
    part.pairAlike?.((i, j) => {
      if (Math.min(i, j) >= borderSize && fieldOf[i] !== fieldOf[j])
        for (const sets of [functions, edges]) sets.join(i, j);
    });
  }
  const edgeOf = (members: number[]): Edge => {
    const numbers = new Map<number, number>();
    const numberOf = (i: number): number => cached(numbers, functions.find(i), () => numbers.size);
    const own = groupsOf(members, (i) => traces.find(i)).map((unknowns) => ({
      field: fieldOf[unknowns[0]],
      unknowns: Int32Array.from(unknowns),
      places: Int32Array.from(unknowns, (i) => bisectLeft(system.surface, i)),
      functions: Int32Array.from(unknowns, numberOf),
    }));
    return { functionCount: numbers.size, traces: own };
  };
  return { fields, fieldOf, edges: groupsOf(system.surface.subarray(borderSize), (i) => edges.find(i)).map(edgeOf) };
}
