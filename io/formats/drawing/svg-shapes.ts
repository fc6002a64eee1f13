import type { Point } from "../../../mesh/mesh.ts";
import type { Pen } from "./pen.ts";
import { userLength } from "./svg-attributes.ts";
import { drawEndpointArc, drawPath, SvgScanner } from "./svg-path.ts";
import type { XmlElement } from "./xml.ts";

export const SHAPE = /^(path|rect|circle|ellipse|line|polyline|polygon)$/;

/** Reads one of an element's lengths. */
export type Lengths = (name: string) => number | undefined;

export function lengthsOf(element: XmlElement, [width, height]: Point, pen: Pen): Lengths {
  return (name) => {
    const across = /x|width/.test(name) ? width : height;
    const whole = name === "r" ? Math.hypot(width, height) / Math.SQRT2 : across;
    const value = userLength(element.attributes.get(name), whole, pen);
    if (/^(r|width|height)/.test(name) && (value ?? 0) < 0)
      pen.fail(`This ${element.tag} has a negative ${name}. Make it positive.`);
    return value;
  };
}

function radiiOf(length: Lengths): Point {
  return [length("rx") ?? length("ry") ?? 0, length("ry") ?? length("rx") ?? 0];
}

function drawRectangle(length: Lengths, pen: Pen): void {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => length(name) ?? 0);
  if (width === 0 || height === 0) return;
  const radii = radiiOf(length);
  const [rx, ry] = radii.includes(0) ? [0, 0] : [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)];
  const xs = [rx, width - rx, width, width, width - rx, rx, 0, 0];
  const ys = [0, 0, ry, height - ry, height, height, height - ry, ry];
  const at = (i: number): Point => [x + xs[i % 8], y + ys[i % 8]];
  for (let i = 0; i < 8; i += 2) {
    pen.line(at(i), at(i + 1));
    drawEndpointArc(pen, at(i + 1), at(i + 2), { radii: [rx, ry], tilt: 0, large: false, positive: true });
  }
}

export function drawShape({ tag, attributes }: XmlElement, names: readonly string[], length: Lengths, pen: Pen): void {
  const point = (x: string, y: string): Point => [length(x) ?? 0, length(y) ?? 0];
  pen.begin(names);
  if (tag === "path") drawPath(attributes.get("d") ?? "", names, pen);
  else if (tag === "rect") drawRectangle(length, pen);
  else if (tag === "line") pen.line(point("x1", "y1"), point("x2", "y2"));
  else if (tag === "circle" || tag === "ellipse") {
    const [rx, ry] = tag === "circle" ? point("r", "r") : radiiOf(length);
    if (rx > 0 && ry > 0) pen.ellipse([rx, 0, 0, ry, ...point("cx", "cy")], 0, 360);
  } else {
    const values = new SvgScanner(attributes.get("points") ?? "", pen).numbers();
    if (values.length > 0) drawPath(`M${values.join(" ")}${tag === "polygon" ? "Z" : ""}`, names, pen);
  }
}
