import { readDrawing } from "../../../io/formats/drawing/index.ts";

/** Each edge of a loop with its length, and the area that it sweeps about the origin. */
function measureEdges(loop) {
  return loop.map(({ to, arc, name }, i) => {
    const from = loop.at(i - 1).to;
    const swept = (from[0] * to[1] - to[0] * from[1]) / 2;
    if (!arc) return { name, swept, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
    const [a, b] = [from, to].map(([x, y]) => [x - arc.center[0], y - arc.center[1]]);
    const angle = Math.abs(Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]));
    const radius = Math.hypot(...a);
    const segment = (radius ** 2 * (angle - Math.sin(angle))) / 2;
    return { name, swept: swept + (arc.clockwise ? -segment : segment), length: radius * angle };
  });
}

/** Reads a drawing, in metres unless it says otherwise, and measures what comes out. */
export function measure(data, options = {}) {
  const drawing = readDrawing(typeof data === "string" ? Buffer.from(data) : data, { unit: 1, ...options });
  const [areas, lengths, points] = [new Map(), new Map(), []];
  for (const { name, outline, holes } of drawing.regions) {
    for (const loop of [outline, ...holes]) {
      const edges = measureEdges(loop);
      const inside = Math.abs(edges.reduce((sum, { swept }) => sum + swept, 0));
      areas.set(name, (areas.get(name) ?? 0) + (loop === outline ? inside : -inside));
      for (const edge of edges) lengths.set(edge.name, (lengths.get(edge.name) ?? 0) + edge.length);
      points.push(...loop.map(({ to }) => to));
    }
  }
  const box = [Math.min, Math.max].flatMap((pick) => [0, 1].map((k) => pick(...points.map((at) => at[k])) + 0));
  return { ...drawing, areas, lengths, points, box, area: [...areas.values()].reduce((a, b) => a + b) };
}

/** An entity from its type and "code value code value …". */
export const entity = (type, groups = "") => `0 ${type} ${groups}`;
export const line = ([x, y], [u, v], layer = "0") => entity("LINE", `8 ${layer} 10 ${x} 20 ${y} 11 ${u} 21 ${v}`);
export const circle = (x, y, r, layer = "0") => entity("CIRCLE", `8 ${layer} 10 ${x} 20 ${y} 40 ${r}`);
export const box = (x, y, u, v, layer = "0") =>
  entity("LWPOLYLINE", `8 ${layer} 70 1 10 ${x} 20 ${y} 10 ${u} 20 ${y} 10 ${u} 20 ${v} 10 ${x} 20 ${v}`);

export function dxf(entities, sections = {}) {
  const all = Object.entries({ ...sections, ENTITIES: entities });
  const words = all.map(([name, items]) => `0 SECTION 2 ${name} ${items.join(" ")} 0 ENDSEC`).join(" ");
  return `${words} 0 EOF `.replace(/ +/g, "\n");
}

export const svg = (body, page = "") => `<?xml version="1.0"?>\n<svg ${page}>\n${body}\n</svg>`;
