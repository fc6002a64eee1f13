import { heldEdges, selectSegments } from "./selection.ts";
import type { Edges, Layer, Problem, Term } from "./terms.ts";

/** An edge is the surface of a wire if it is this many times longer than its distance from the axis. */
const WIRE_ASPECT = 12;
/** A logarithm is gentler than an exponential, so the elements around a wire may grow faster. */
const WIRE_GROWTH = 3;

function edgesOf(term: Term): Edges | null {
  if (term.kind === "fixed") return heldEdges(term);
  if (term.kind !== "form" || typeof term.over !== "object") return null;
  return "point" in term.over || "regions" in term.over ? null : term.over.edges;
}

/** Around a thin wire on the axis a field goes as ln r, which is steep within a few radii. So is 1/r around a small sphere. */
function wireLayers({ mesh, axisymmetric, terms }: Problem): Layer[] {
  const { points, segments } = mesh;
  const radiusOf = (k: number): number => {
    const { from, to } = segments[k];
    const [near, far] = [Math.min, Math.max].map((pick) => pick(points[2 * from], points[2 * to]));
    const isWire = near > far / 3 && Math.abs(points[2 * to + 1] - points[2 * from + 1]) > WIRE_ASPECT * far;
    return isWire ? near : 0;
  };
  const slender = axisymmetric || mesh.shells ? [...segments.keys()].filter((k) => radiusOf(k) > 0) : [];
  if (slender.length === 0) return [];
  const selections = terms.map(edgesOf).flatMap((edges) => (edges === null ? [] : [selectSegments(mesh, edges)]));
  const wires = slender.filter((k) => selections.some((chosen) => chosen[k]));
  if (wires.length === 0) return [];
  const chosen = new Set(wires.map((k) => segments[k]));
  const radius = wires.reduce((least, k) => Math.min(least, radiusOf(k)), Number.POSITIVE_INFINITY);
  return [{ edges: (segment) => chosen.has(segment), thickness: (WIRE_GROWTH - 1) * radius, growth: WIRE_GROWTH }];
}

/** The thin layers that a problem names, and those that follow from its shape. */
export function layersOf(problem: Problem): Layer[] {
  return [...(problem.layers ?? []), ...wireLayers(problem)];
}
