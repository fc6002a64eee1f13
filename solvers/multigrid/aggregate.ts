/**
 * Smoothed aggregation (Vaněk, Mandel and Brezina, 1996). Only unknowns that depend strongly on each other found an
 * aggregate, so that a poor conductor never joins two good ones together.
 */
import type { Int } from "../../base/wasm.ts";
import { inPieces, type SymmetricMatrix, type Weights } from "./matrix.ts";
import { type Dependence, dependenceIn } from "./strength.ts";
import type { Prolongation } from "./transfer.ts";

/** The weight of the Jacobi step that smooths the aggregates. */
const JACOBI_WEIGHT = 0.8;
/** An unknown that is left over joins an aggregate if their coupling is at least this part of its strongest one. */
const LEAST_JOINING_STRENGTH = 0.5;

/** `group` holds an unknown's aggregate g, or −2 − g if it joined g afterwards, or this value if it has none. */
const FREE = -1;

/**
 * Makes an aggregate of each unknown whose mutual neighbours are all free, and of them. Returns the new count.
 * @wasm in graph.arena
 */
function found(graph: Dependence, group: Int32Array, before: Int, from: Int, to: Int): Int {
  const { start, column, value } = graph;
  let count = before;
  for (let i = from; i < to; i++) {
    if (group[i] !== FREE) continue;
    const end = start[i + 1];
    let k = start[i];
    while (k < end && !(value[k] > 0 && group[column[k]] !== FREE)) k++;
    if (k < end) continue;
    for (k = start[i]; k < end; k++) {
      if (value[k] <= 0) continue;
      group[column[k]] = count;
      group[i] = count;
    }
    if (group[i] !== FREE) count++;
  }
  return count;
}

/**
 * Puts each unknown that is left with the neighbour that pulls it most, or else alone. Returns the new count.
 * @wasm in graph.arena
 */
function join(graph: Dependence, group: Int32Array, before: Int, from: Int, to: Int): Int {
  const { start, column, value } = graph;
  let count = before;
  for (let i = from; i < to; i++) {
    if (group[i] !== FREE || start[i] === start[i + 1]) continue;
    let strongest = 0;
    let best = 0;
    let leader = i;
    let joined = FREE;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const pull = Math.abs(value[k]);
      if (pull > strongest) {
        strongest = pull;
        leader = column[k];
      }
      if (pull > best && group[column[k]] >= 0) {
        best = pull;
        joined = group[column[k]];
      }
    }
    if (best > LEAST_JOINING_STRENGTH * strongest) group[i] = -2 - joined;
    else group[i] = group[leader] < FREE ? group[leader] : count++;
  }
  return count;
}

/**
 * Writes rows of the prolongation. `slot` holds where each aggregate was last written.
 * @wasm in graph.arena
 */
function smooth(graph: Dependence, group: Int32Array, slot: Int32Array, p: Weights, from: Int, to: Int): void {
  const { start, column, value, excess } = graph;
  for (let i = from, at = p.start[from]; i < to; p.start[++i] = at) {
    if (group[i] === FREE) continue;
    const base = at;
    const end = start[i + 1];
    let total = Math.max(0, excess[i]);
    for (let k = start[i]; k < end; k++) total += Math.abs(value[k]);
    const factor = JACOBI_WEIGHT / total;
    const own = Math.max(group[i], -2 - group[i]);
    slot[own] = at;
    p.column[at] = own;
    p.value[at++] = 1 - JACOBI_WEIGHT;
    for (let k = start[i]; k < end; k++) {
      const other = Math.max(group[column[k]], -2 - group[column[k]]);
      if (other === FREE) continue;
      if (slot[other] < base) {
        slot[other] = at;
        p.column[at++] = other;
      }
      p.value[slot[other]] += factor * Math.abs(value[k]);
    }
  }
}

export function aggregation(matrix: SymmetricMatrix): Prolongation {
  const { arena } = matrix;
  const size = matrix.diagonal.length;
  return arena.lend(() => {
    const graph = dependenceIn(matrix);
    const group = arena.borrow(Int32Array, size).fill(FREE);
    let coarseSize = 0;
    for (const pass of [found, join]) {
      inPieces(size, (from, to) => {
        coarseSize = pass(graph, group, coarseSize, from, to);
      });
    }
    const slot = arena.borrow(Int32Array, coarseSize).fill(-1);
    // Far more room than is used, which takes no memory and saves counting.
    const most = size + graph.start[size];
    const [start, column] = [size + 1, most].map((length) => arena.take(Int32Array, length));
    const p = { start, column, value: arena.take(Float32Array, most), coarseSize };
    inPieces(size, (from, to) => smooth(graph, group, slot, p, from, to));
    return p;
  });
}
