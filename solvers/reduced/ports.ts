import type { Assembly } from "../systems/assembly.ts";
import { InterpolatoryBasis } from "./interpolatory.ts";
import type { Edge, Trace } from "./partition.ts";

/** A part of a vector that is this much smaller than the whole is taken for rounding. */
export const ROUNDING = 1e-12;
/** Weighs a coefficient above degree 1. It is about the largest value of such a shape function. */
const HIGHER_WEIGHT = 0.3;

/** The few shapes that a trace may take in a reduced model. Each is a *port*, through which the bulk is driven. */
export interface Ports {
  readonly trace: Trace;
  readonly shapes: InterpolatoryBasis;
  /** The independent ways in which the trace moves, each as large as it is in a run. */
  readonly drives: readonly Float64Array[];
}

export function gathered(whole: Float64Array, unknowns: Int32Array): Float64Array {
  const some = new Float64Array(unknowns.length);
  for (let i = 0; i < some.length; i++) some[i] = whole[unknowns[i]];
  return some;
}

/** An empty basis for vectors of some unknowns. */
export function basisOn(
  { modes }: Assembly,
  unknowns: Int32Array,
  weightOf?: (unknown: number) => number,
): InterpolatoryBasis {
  const weights = weightOf ? Float64Array.from(unknowns, weightOf) : new Float64Array(unknowns.length).fill(1);
  for (let i = 0; modes && i < weights.length; i++) if (modes[unknowns[i]]) weights[i] *= HIGHER_WEIGHT;
  return new InterpolatoryBasis(weights);
}

/**
 * The shapes that hold a uniform value and the `start` exactly, and its `changes` to within `precision`. Both are given on the surface. All the traces of
 * an edge get the same shapes. A fast couple ties one species to another at every point, and shapes that differed even
 * slightly could not obey it.
 */
export function portsOf(
  assembly: Assembly,
  { functionCount, traces }: Edge,
  start: Float64Array,
  changes: readonly Float64Array[],
  precision: number,
): Ports[] {
  const someUnknown = new Int32Array(functionCount);
  for (const { unknowns, functions } of traces) for (const [i, k] of functions.entries()) someUnknown[k] = unknowns[i];
  const common = basisOn(assembly, someUnknown);
  /** Vectors on a trace as vectors on the edge, of which the largest has size 1. There are none if all are rounding. */
  const normalised = ({ unknowns, places, functions }: Trace, vectors: readonly Float64Array[]): Float64Array[] => {
    const onEdge = vectors.map((vector) => {
      const values = new Float64Array(functionCount);
      for (let i = 0; i < unknowns.length; i++) values[functions[i]] = vector[places[i]];
      return values;
    });
    const size = Math.max(...onEdge.map((values) => common.sizeOf(values)));
    return size > 1e-3 * ROUNDING * assembly.scale[unknowns[0]]
      ? onEdge.map((values) => values.map((value) => value / size))
      : [];
  };
  const uniform = Float64Array.from(someUnknown, (i) => 1 - (assembly.modes?.[i] ?? 0));
  for (const exact of [uniform, ...traces.flatMap((trace) => normalised(trace, [start]))])
    common.absorb(exact, ROUNDING);
  const exactShapes = common.vectors.map((vector) => vector.slice());
  const moves = traces.map((trace) => normalised(trace, changes));
  common.absorbAll(moves.flat(), precision);
  return traces.map((trace, k) => {
    const [shapes, moved] = [0, 1].map(() => basisOn(assembly, trace.unknowns));
    const allowed = (moves[k].length > 0 ? common.vectors : exactShapes).map((each) => gathered(each, trace.functions));
    shapes.absorbAll(allowed, ROUNDING);
    const own = moves[k].length > 0 ? changes.map((change) => gathered(change, trace.places)) : [];
    const size = Math.max(...own.map((change) => moved.sizeOf(change)));
    return { trace, shapes, drives: moved.absorbAll(own, precision * size) };
  });
}
