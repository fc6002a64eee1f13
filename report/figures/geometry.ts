import { formatPoint } from "../../base/format.ts";
import type { Drawing } from "../../physics/detail/types.ts";
import { axisOf, BELOW, marginFor, Panel, type Range } from "./axes.ts";
import { colourOf, type Figure, figure, pathThrough, px, shortened, stroke, text, widthOf } from "./svg.ts";

const WIDTH = 440;
const HEIGHT = 380;
/** A cell more slender than this is drawn stretched. */
const MOST_SLENDER = 8;
const MOST_LABELS = 60;

export interface Stage {
  readonly panel: Panel;
  /** To be added to a title. */
  readonly remark: string;
}

/** Axes around a drawing, with `pad` pixels to spare on each side. */
export function stageOf(
  { bounds: [low, high], axisymmetric }: Drawing,
  pad: number,
  mostSlender = MOST_SLENDER,
): Stage {
  const spans = [high[0] - low[0], high[1] - low[1]];
  const stretched = Math.max(spans[0] / spans[1], spans[1] / spans[0]) > mostSlender;
  const scale = Math.min((WIDTH - 2 * pad) / spans[0], (HEIGHT - 2 * pad) / spans[1]);
  const sizes = spans.map((span) => (stretched ? Math.max(span * scale, 170) : span * scale));
  const boxes = sizes.map((size) => size + 2 * pad);
  const reach = [0, 1].map((k) => Math.max(Math.abs(low[k]), Math.abs(high[k])));
  const [horizontal, vertical] = [0, 1].map((k) => {
    const spare = ((boxes[k] / sizes[k] - 1) * spans[k]) / 2;
    const range: Range = [low[k] - spare, high[k] + spare];
    const label = (axisymmetric ? "rz" : "xy")[k];
    return axisOf({ label, unit: "m" }, range, Math.max(2, boxes[k] / 70), stretched ? reach[k] : Math.max(...reach));
  });
  const box = { left: marginFor(vertical), top: 12, width: boxes[0], height: boxes[1] };
  return { panel: new Panel(box, horizontal, vertical), remark: stretched ? " (axes not to the same scale)" : "" };
}

/** Walls are thin, an open boundary is dashed, and the axis of symmetry is a chain line. */
export function drawWalls({ edges, axisymmetric, bounds }: Drawing, panel: Panel): string {
  const paths = (open: boolean): string =>
    edges.flatMap((edge) => (edge.open === open ? pathThrough(panel.clipped(panel.pixels(edge.points))) : [])).join("");
  const touchesAxis = axisymmetric && bounds[0][0] <= 1e-9 * bounds[1][0];
  const axis = touchesAxis ? `M${px(panel.x(0))} ${px(panel.box.top)}v${px(panel.box.height)}` : "";
  return [
    stroke(paths(false), "currentColor", 1.1),
    stroke(paths(true), "currentColor", 1.1, ' stroke-dasharray="5 4"'),
    stroke(axis, "currentColor", 0.7, ' stroke-dasharray="10 3 2 3"'),
  ].join("");
}

function contains(loops: readonly number[][], x: number, y: number): boolean {
  let inside = false;
  for (const loop of loops) {
    for (let k = 2; k < loop.length; k += 2) {
      const [ax, ay, bx, by] = [loop[k - 2], loop[k - 1], loop[k], loop[k + 1]];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    }
  }
  return inside;
}

function distanceTo(line: Float64Array, x: number, y: number): number {
  let least = Infinity;
  for (let k = 2; k < line.length; k += 2) {
    const [dx, dy, toX, toY] = [line[k] - line[k - 2], line[k + 1] - line[k - 1], x - line[k - 2], y - line[k - 1]];
    const s = Math.max(0, Math.min(1, (toX * dx + toY * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, Math.hypot(toX - s * dx, toY - s * dy));
  }
  return least;
}

/** The slanting direction from a point in which words would lie furthest from all lines. */
function clearSide(lines: readonly Float64Array[], x: number, y: number, half: number): number[] {
  const sides = [1, -1].flatMap((across) => [-1, 1].map((down) => [0.9 * across, 0.44 * down]));
  const room = sides.map(([nx, ny]) => {
    const distances = [0.2, 1, 2].flatMap((share) =>
      lines.map((line) => distanceTo(line, x + nx * (6 + share * half), y + 25 * ny)),
    );
    return distances.reduce((least, distance) => Math.min(least, distance), 10);
  });
  return sides[room.findIndex((each) => each > Math.max(...room) - 0.5)];
}

/** Sets words near points, each where it covers none before it, with a leader if that is some way off. */
class Labels {
  readonly parts: string[] = [];
  private readonly taken: number[][] = [];

  constructor(private readonly panel: Panel) {}

  /** `outward` is the side to try first, in pixels; without it the words may cover the point itself. */
  add(content: string, x: number, y: number, outward: readonly number[] | null, attributes: string): void {
    if (this.taken.length >= MOST_LABELS) return;
    const { left, top, width, height } = this.panel.box;
    const words = shortened(content, 22);
    const [nx, ny] = outward ?? [0, 1];
    const upright = Math.abs(nx) > 0.95 && words.length > 3;
    const [halfX, halfY] = upright ? [8, widthOf(words) / 2] : [widthOf(words) / 2, 8];
    for (const gap of [4, -4, 22, -22, 40, -40, 58, -58]) {
      const reach = !outward && gap === 4 ? 0 : 1;
      const shift = (along: number, half: number): number =>
        reach * (gap * along + Math.sign(gap) * half * Math.max(-1, Math.min(1, 2.5 * along)));
      const atX = Math.max(left + halfX + 2, Math.min(left + width - halfX - 2, x + shift(nx, halfX)));
      const atY = Math.max(top + halfY + 1, Math.min(top + height - halfY - 1, y + shift(ny, halfY)));
      const covers = ([a, b, w, h]: number[]): boolean =>
        Math.abs(a - atX) < w + halfX && Math.abs(b - atY) < h + halfY;
      if (this.taken.some(covers)) continue;
      this.taken.push([atX, atY, halfX + 2, halfY]);
      const turn = upright ? ` transform="rotate(-90 ${px(atX)} ${px(atY)})"` : "";
      if (outward && Math.abs(gap) > 4) {
        this.parts.push(stroke(`M${px(x)} ${px(y)}l${px(gap * nx)} ${px(gap * ny)}`, "currentColor", 0.5));
      }
      this.parts.push(text(atX, atY, words, "middle", attributes + turn));
      return;
    }
  }
}

/** A geometry with the names of its regions, edges and probes. */
export function geometryFigure(drawing: Drawing): Figure {
  const { regions, edges, probes, electrodes } = drawing;
  const { panel, remark } = stageOf(drawing, 30);
  const labels = new Labels(panel);
  const names = [...new Set([...electrodes, ...edges.flatMap((edge) => edge.names)])];
  const order = new Map(names.map((name, k) => [name, k]));
  const named = edges
    .filter((edge) => edge.names.length > 0 || edge.open)
    .map((edge) => ({ ...edge, line: panel.pixels(edge.points), label: edge.names.join(", ") || "open" }));
  const fills = regions.map(({ names: own, loops, inside }, k) => {
    const [x, y] = panel.pixels(inside);
    if (own.length > 0 && k < MOST_LABELS / 3)
      labels.add(own.join(", "), x, y, null, ' font-style="italic" opacity="0.75"');
    const path = loops.map((loop) => pathThrough(panel.pixels(loop), true)).join("");
    return `<path d="${path}" fill="${colourOf(5 + 7 * k)}" fill-opacity="0.17" fill-rule="evenodd"/>`;
  });
  const times = new Map<string, number>();
  const lines = named.map(({ names: [name], line, label, middle, normal, open }) => {
    const colour = name === undefined ? "currentColor" : colourOf(order.get(name) ?? 0);
    times.set(label, (times.get(label) ?? 0) + 1);
    // Further runs of the same name are known by their colour.
    if ((times.get(label) ?? 0) <= 2) {
      labels.add(label, panel.x(middle[0]), panel.y(middle[1]), [normal[0], -normal[1]], ` fill="${colour}"`);
    }
    if (name === undefined) return "";
    const ends = open ? ' stroke-dasharray="5 4"' : "";
    return stroke(pathThrough(line), colour, electrodes.includes(name) ? 4.5 : 2.4, ends);
  });
  const walls = edges.map(({ points }) => panel.pixels(points));
  const marks = probes.map(({ name, at }, k) => {
    const [x, y] = panel.pixels(at);
    if (k < MOST_LABELS) labels.add(name, x, y, clearSide(walls, x, y, widthOf(name) / 2), ' font-size="11"');
    return `<circle cx="${px(x)}" cy="${px(y)}" r="2.8"/>`;
  });
  const valueAt = (x: number, y: number): string | null => {
    const at = panel.valuesAt(x, y);
    if (!at) return null;
    const edge = named.find(({ line }) => distanceTo(line, x, y) < 5);
    const place = edge?.label ?? regions.find(({ loops }) => contains(loops, ...at))?.names.join(", ");
    return place === undefined ? null : `${place} ${formatPoint(...at)}`.trim();
  };
  const { left, top, width, height } = panel.box;
  return figure(
    { name: "geometry", title: `Geometry${remark}`, width: left + width + 20, height: top + height + BELOW, valueAt },
    [...fills, drawWalls(drawing, panel), ...lines, ...marks, ...labels.parts, panel.axes()],
  );
}
