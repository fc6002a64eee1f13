import { range } from "d3-array";
import { formatQuantity } from "../../base/format.ts";
import type { Outlines } from "../../forms/outlines.ts";
import type { Drawing, DrawnLayers } from "../../physics/detail/types.ts";
import { axisOf, BELOW, marginFor, Panel, rangeOf } from "./axes.ts";
import { shadeOf } from "./colour-bar.ts";
import { contains, drawWalls, stageOf } from "./geometry.ts";
import { coordinateOf } from "./layers.ts";
import { type Figure, figure, px, rectangle, stroke, text } from "./svg.ts";

const KEY = { gap: 18, swatch: 14, row: 18, width: 70 };
const SHADE = 'fill-opacity="0.55"';
/** An element's order is written in it if it is this many pixels thick, so that a print in grey still shows it. */
const LEAST_LABELLED = 15;
const BARS = { width: 440, height: 250 };

/** Elements as they are drawn. */
interface Picture {
  readonly panel: Panel;
  /** In pixels. */
  readonly polygons: readonly number[][];
  readonly remark: string;
  readonly lines: string;
  /** What else is known of an element. */
  about(element: number): string;
}

function cornersOf({ points, start }: Outlines, element: number): Float64Array {
  return points.subarray(2 * start[element], 2 * start[element + 1]);
}

function extentAlong(corners: ArrayLike<number>, axis: number): readonly [number, number] {
  return rangeOf([Array.from(corners).filter((_, k) => k % 2 === axis)]);
}

function inPlane(drawing: Drawing, outlines: Outlines): Picture {
  const { panel, remark } = stageOf(drawing, 8);
  const about = (element: number): string => {
    const sides = [0, 1].map((axis) => extentAlong(cornersOf(outlines, element), axis));
    return sides.map(([low, high]) => formatQuantity(high - low, "m", 2)).join(" by ");
  };
  const polygons = range(outlines.start.length - 1).map((element) => [...panel.pixels(cornersOf(outlines, element))]);
  return { panel, polygons, remark, lines: drawWalls(drawing, panel), about };
}

/** Elements in layers may differ a millionfold in thickness, so each is a bar of that height, and all are equally wide. */
function asBars(layers: DrawnLayers, outlines: Outlines): Picture {
  const spans = range(outlines.start.length - 1).map((element) => extentAlong(cornersOf(outlines, element), 0));
  const widths = spans.map(([from, to]) => to - from);
  const [least, most] = rangeOf([widths], true);
  const vertical = axisOf({ label: "Thickness", unit: "m", log: true }, [least / 5, 2 * most], 5);
  const horizontal = axisOf(
    { label: "Elements, counted from the left", unit: "" },
    [0, spans.length],
    Math.min(6, spans.length),
  );
  const panel = new Panel({ left: marginFor(vertical), top: 12, ...BARS }, horizontal, vertical);
  const polygons = widths.map((width, k) => {
    const height = Math.max(width, least);
    return [...panel.pixels([k, least / 5, k + 1, least / 5, k + 1, height, k, height])];
  });
  const faces = layers.faces.slice(1, -1).map((face) => spans.findIndex(([from, to]) => (from + to) / 2 > face));
  const rules = faces.map((k) => `M${px(panel.x(k))} ${panel.box.top}v${BARS.height}`).join("");
  const about = (k: number): string =>
    `${formatQuantity(widths[k], "m", 2)} thick from ${coordinateOf(layers)} = ${formatQuantity(spans[k][0], "m")}`;
  return { panel, polygons, remark: "", lines: stroke(rules, "currentColor", 1, ' stroke-dasharray="2 3"'), about };
}

/** The middle of a polygon, if it is thick enough there to hold a number. */
function roomIn(polygon: readonly number[]): [number, number] | undefined {
  let [area, perimeter, x, y] = [0, 0, 0, 0];
  for (let k = 0; k < polygon.length; k += 2) {
    const [ax, ay, bx, by] = [0, 1, 2, 3].map((i) => polygon[(k + i) % polygon.length]);
    const twice = ax * by - bx * ay;
    [area, perimeter] = [area + twice / 2, perimeter + Math.hypot(bx - ax, by - ay)];
    [x, y] = [x + (twice * (ax + bx)) / 6, y + (twice * (ay + by)) / 6];
  }
  return (4 * Math.abs(area)) / perimeter > LEAST_LABELLED ? [x / area, y / area] : undefined;
}

/** The elements of a solve, shaded by their orders, or the cells of its grid. */
export function meshFigure(drawing: Drawing, outlines: Outlines): Figure {
  const { panel, polygons, remark, lines, about } = drawing.layers
    ? asBars(drawing.layers, outlines)
    : inPlane(drawing, outlines);
  const { left, top, width, height } = panel.box;
  const { orders } = outlines;
  const isGrid = orders.length === 0;
  const highest = polygons.map((_, k) => (isGrid ? 0 : Math.max(orders[2 * k], orders[2 * k + 1])));
  const present = [...new Set(highest)].sort((a, b) => a - b);
  const colourAt = (order: number): string => shadeOf(order - present[0], present[present.length - 1] - present[0] + 1);
  // Nothing varies along an axis whose order is 0.
  const spelt = (k: number): string => [...new Set(orders.subarray(2 * k, 2 * k + 2))].filter(Boolean).join("×");
  const shapes = present.map((order) => {
    const path = polygons.map((polygon, k) => (highest[k] === order ? `M${polygon.map(px).join(" ")}Z` : "")).join("");
    return `<path d="${path}" ${isGrid ? 'fill="none"' : `fill="${colourAt(order)}" ${SHADE}`}/>`;
  });
  const isMixed = new Set(orders.filter(Boolean)).size > 1;
  const numbers = (isMixed ? polygons : []).map((polygon, k) => {
    const middle = roomIn(polygon);
    return middle ? text(...middle, spelt(k), "middle", ' font-size="10"') : "";
  });
  const keyLeft = left + width + KEY.gap;
  const key = (isGrid ? [] : present.toReversed()).flatMap((order, k) => {
    const level = top + KEY.row * (k + 1);
    return [
      ...(k === 0 ? [text(keyLeft, top + 6, "Order", "start")] : []),
      rectangle(keyLeft, level, KEY.swatch, KEY.swatch, `fill="${colourAt(order)}" ${SHADE}`),
      text(keyLeft + KEY.swatch + 6, level + KEY.swatch / 2, String(order), "start"),
    ];
  });
  const valueAt = (x: number, y: number): string | null => {
    const k = polygons.findIndex((polygon) => contains([[...polygon, polygon[0], polygon[1]]], x, y));
    if (k < 0) return null;
    return isGrid ? about(k) : `order ${spelt(k)}, ${about(k)}`;
  };
  const what = isGrid ? `Grid of ${polygons.length} cells` : `Mesh of ${polygons.length} elements and their orders`;
  const size = {
    width: left + width + (isGrid ? 20 : KEY.width),
    height: top + Math.max(height + BELOW, KEY.row * (present.length + 1)),
  };
  return figure({ name: "mesh", title: `${what}${remark}`, ...size, valueAt }, [
    `<g stroke="currentColor" stroke-width="${polygons.length > 1000 ? 0.25 : 0.5}">${shapes.join("\n")}</g>`,
    numbers.join(""),
    lines,
    panel.axes(),
    ...key,
  ]);
}
