import type { Point } from "../../../mesh/mesh.ts";
import { quote } from "../../suggest.ts";
import type { Box } from "./arcs.ts";
import type { Pen } from "./pen.ts";
import { SVG_NUMBER, SvgScanner } from "./svg-path.ts";
import { compose, rotation, scaling, type Transform, translation } from "./transform.ts";
import type { XmlElement } from "./xml.ts";

/** CSS fixes 96 pixels to the inch. */
export const PIXEL = 0.0254 / 96;
const METRES = new Map(Object.entries({ mm: 1e-3, cm: 1e-2, q: 2.5e-4, in: 0.0254, pt: 0.0254 / 72, pc: 0.0254 / 6 }));
const LENGTH = new RegExp(`^(${SVG_NUMBER.source})\\s*([a-z]*|%)$`);

export type ViewBox = readonly [x: number, y: number, width: number, height: number];

/** A presentation property in lower case. `applyStyles` has put those of the styles among the attributes. */
export function property({ attributes }: XmlElement, name: string): string | undefined {
  return attributes.get(name)?.trim().toLowerCase() || undefined;
}

/** A length in metres, if it is written in a unit of the real world. */
export function physicalLength(text: string | undefined): number | undefined {
  const [, value, unit] = LENGTH.exec(text?.trim().toLowerCase() ?? "") ?? [];
  const size = Number(value) * (METRES.get(unit) ?? Number.NaN);
  return size > 0 ? size : undefined;
}

/** A length in user units. A percentage is one of `whole`. */
export function userLength(text: string | undefined, whole: number, pen: Pen): number | undefined {
  if (text === undefined || /^\s*(auto)?\s*$/.test(text)) return undefined;
  const [, value, unit] = LENGTH.exec(text.trim().toLowerCase()) ?? [];
  if (unit === "" || unit === "px") return Number(value);
  if (unit === "%") return (Number(value) / 100) * whole;
  const metres = METRES.get(unit) ?? pen.fail(`${quote(text)} is not a length. Write a plain number, such as 2.5.`);
  return (Number(value) * metres) / PIXEL;
}

export function viewBoxOf({ attributes }: XmlElement, pen: Pen): ViewBox | undefined {
  const values = new SvgScanner(attributes.get("viewbox") ?? "", pen).numbers();
  if (values.length === 0) return undefined;
  const [x, y, width, height] = values;
  if (values.length === 4 && width > 0 && height > 0) return [x, y, width, height];
  return pen.fail("A viewBox must be x, y, and a positive width and height. Correct it, or save the drawing again.");
}

/** The map that fits a view box into a port of some size, as `preserveAspectRatio` asks. */
export function fitViewBox(element: XmlElement, [x, y, width, height]: ViewBox, port: Point): Transform {
  const rule = (element.attributes.get("preserveaspectratio") ?? "").toLowerCase();
  const ratios = [port[0] / width, port[1] / height];
  const even = rule.includes("slice") ? Math.max(...ratios) : Math.min(...ratios);
  const [sx, sy] = rule.includes("none") ? ratios : [even, even];
  const share = (axis: string): number =>
    (1 + Number(rule.includes(`${axis}max`)) - Number(rule.includes(`${axis}min`))) / 2;
  const margin = translation(share("x") * (port[0] - sx * width), share("y") * (port[1] - sy * height));
  return compose(margin, scaling(sx, sy), translation(-x, -y));
}

const slope = (degrees: number): number => Math.tan((degrees * Math.PI) / 180);

/** SVG's transforms, each under its name and the number of its values. */
const TRANSFORMS: Readonly<Partial<Record<string, (...values: number[]) => Transform>>> = {
  "matrix 6": (a, b, c, d, e, f) => [a, b, c, d, e, f],
  "translate 1": (x) => translation(x, 0),
  "translate 2": translation,
  "translatex 1": (x) => translation(x, 0),
  "translatey 1": (y) => translation(0, y),
  "scale 1": scaling,
  "scale 2": scaling,
  "scalex 1": (x) => scaling(x, 1),
  "scaley 1": (y) => scaling(1, y),
  "rotate 1": rotation,
  "rotate 3": (angle, x, y) => compose(translation(x, y), rotation(angle), translation(-x, -y)),
  "skewx 1": (angle) => [1, 0, slope(angle), 1, 0, 0],
  "skewy 1": (angle) => [1, slope(angle), 0, 1, 0, 0],
};

export function transformOf(element: XmlElement, pen: Pen): Transform {
  const scanner = new SvgScanner((property(element, "transform") ?? "").replace(/^none$/, ""), pen);
  let map = compose();
  while (!scanner.done) {
    const name = scanner.expect(/[a-z]+/y, "a transform");
    const list = scanner.expect(/\([^()]*\)/y, "numbers in brackets");
    const values = new SvgScanner(list.slice(1, -1).replace(/px|deg/g, ""), pen).numbers();
    const step = TRANSFORMS[`${name} ${values.length}`]?.(...values);
    map = compose(map, step ?? pen.fail(`${quote(name + list)} is not an SVG transform. Write it as a matrix.`));
  }
  return map;
}

const KEYWORDS = new Map(Object.entries({ left: "0%", top: "0%", center: "50%", right: "100%", bottom: "100%" }));

/** The point that an element's transform turns and scales about. `transform-origin` is measured in a box. */
export function originOf(element: XmlElement, box: Box, pen: Pen): Point {
  const [first, second = "center"] = (property(element, "transform-origin") ?? "0 0").split(/[\s,]+/);
  const words = /top|bottom/.test(first) || /left|right/.test(second) ? [second, first] : [first, second];
  const [x, y] = words.map(
    (word, k) => box[k] + (userLength(KEYWORDS.get(word) ?? word, box[k + 2] - box[k], pen) ?? 0),
  );
  return [x, y];
}
