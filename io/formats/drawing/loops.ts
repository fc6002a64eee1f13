import { InputError } from "../../../base/errors.ts";
import { formatPoint } from "../../../base/format.ts";
import { pointAt, type Stroke } from "./arcs.ts";
import type { Face, Figure } from "./faces.ts";
import { append, connectedParts, type Edge, incidence } from "./network.ts";

/** A closed curve as it was drawn: one closed stroke, or open strokes of one name that close together. */
export interface DrawnLoop {
  readonly strokes: Stroke[];
  area: number;
}

function isClosed(edges: readonly Edge[]): boolean {
  return [...incidence(edges).values()].every(({ length }) => length % 2 === 0);
}

/** The loops that run along each edge. A loop that is drawn twice counts once. */
function loopsAlong(edges: readonly Edge[]): Map<Edge, DrawnLoop[]> {
  const numbers = new Map(edges.map((edge, index) => [edge, index]));
  const known = new Map<string, DrawnLoop>();
  const along = new Map<Edge, DrawnLoop[]>();
  const record = (chain: readonly Edge[], stroke: Stroke): void => {
    const key = Int32Array.from(chain, (edge) => numbers.get(edge) ?? 0)
      .sort()
      .join();
    const loop = known.get(key) ?? { strokes: [], area: 0 };
    if (!known.has(key)) for (const edge of chain) append(along, edge, loop);
    known.set(key, loop);
    loop.strokes.push(stroke);
  };
  const byStroke = new Map<Stroke, Edge[]>();
  for (const edge of edges) for (const stroke of new Set(edge.strokes)) append(byStroke, stroke, edge);
  const byName = new Map<string, Map<Edge, Stroke>>();
  for (const [stroke, chain] of byStroke) {
    if (isClosed(chain)) {
      record(chain, stroke);
      continue;
    }
    const named = byName.get(stroke.names[0]) ?? new Map<Edge, Stroke>();
    byName.set(stroke.names[0], named);
    for (const edge of chain) named.set(edge, stroke);
  }
  for (const named of byName.values()) {
    for (const chain of connectedParts([...named.keys()]).filter(isClosed)) {
      record(chain, named.get(chain[0]) ?? chain[0].strokes[0]);
    }
  }
  return along;
}

/** The drawn loops round each face of a figure, outermost first. Loops may touch, but not overlap in part. */
export function loopsAround({ edges, outside, beside }: Figure): Map<Face, DrawnLoop[]> {
  const along = loopsAlong(edges);
  const around = new Map<Face, DrawnLoop[]>([[outside, []]]);
  // Walk inward from the outside. Crossing an edge enters or leaves each loop that runs along it.
  for (const [face, loops] of around) {
    for (const loop of loops) loop.area += face.area;
    for (const { edge } of face.sides) {
      const neighbour = beside.get(edge)?.find((other) => !around.has(other));
      if (!neighbour) continue;
      const inside = new Set(loops);
      for (const loop of along.get(edge) ?? []) if (!inside.delete(loop)) inside.add(loop);
      around.set(neighbour, [...inside]);
    }
  }
  const parents = new Map<DrawnLoop, DrawnLoop | undefined>();
  for (const [face, loops] of around) {
    loops.sort((a, b) => b.area - a.area);
    for (const [depth, loop] of loops.entries()) {
      if (parents.has(loop) && parents.get(loop) !== loops[depth - 1]) {
        const where = formatPoint(...pointAt(face.sides[0], 0.5));
        const message = `Two loops overlap near ${where}. Trim them so that they only touch, or one holds the other.`;
        throw new InputError(message, [], loop.strokes[0].place);
      }
      parents.set(loop, loops[depth - 1]);
    }
  }
  return around;
}
