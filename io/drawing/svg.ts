import type { Point } from "../../mesh/mesh.ts";
import { quote } from "../suggest.ts";
import { DEEPEST_NESTING, type Pen, type Sheet, tally, type UnitChoice } from "./pen.ts";
import { fitViewBox, PIXEL, physicalLength, property, transformOf, userLength, viewBoxOf } from "./svg-attributes.ts";
import { drawEndpointArc, drawPath, SvgScanner } from "./svg-path.ts";
import { compose, scaling, type Transform, translation } from "./transform.ts";
import { parseXml, type XmlElement } from "./xml.ts";

interface Context {
  readonly transform: Transform;
  readonly names: readonly string[];
  /** The size that percentages refer to. */
  readonly port: Point;
  readonly visible: boolean;
  readonly depth: number;
  /** Inside a clone. */
  readonly copied?: boolean;
}

/** An attribute counts as one value, and one more for each so many characters. */
const VALUE_LENGTH = 6;

function valuesIn({ attributes }: XmlElement): number {
  let values = 0;
  for (const text of attributes.values()) values += 1 + text.length / VALUE_LENGTH;
  return values;
}

/** Reads one of an element's lengths. */
type Lengths = (name: string) => number | undefined;

function lengthsOf(element: XmlElement, [width, height]: Point, pen: Pen): Lengths {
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

function drawShape({ tag, attributes }: XmlElement, names: readonly string[], length: Lengths, pen: Pen): void {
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

/** The map from user units to metres, with y turned upward about the middle of the page. */
function readPage(root: XmlElement, pen: Pen, choice: UnitChoice): { page: Context; unit: number; declared: boolean } {
  const viewBox = viewBoxOf(root, pen);
  const sizes = ["width", "height"].map((name) => root.attributes.get(name));
  const [width, height] = sizes.map(physicalLength);
  const declared = (width ?? height) !== undefined;
  const pixels = sizes.map((size) => (/%|em/.test(size ?? "") ? undefined : userLength(size, 0, pen)) || undefined);
  let [sx, sy] = [PIXEL, PIXEL];
  if (viewBox) {
    const ratios = pixels.map((size, k) => size && (PIXEL * size) / viewBox[2 + k]);
    const port = (k: number): number => (ratios[k] ?? ratios[1 - k] ?? PIXEL) * viewBox[2 + k];
    [sx, , , sy] = fitViewBox(root, viewBox, [port(0), port(1)]);
  }
  const chosen = choice.fileUnit ?? (declared ? undefined : choice.unit);
  if (chosen !== undefined) [sx, sy] = [chosen, chosen];
  const [, top, ...port] = viewBox ?? [0, 0, pixels[0] ?? 0, pixels[1] ?? 0];
  const transform = compose(scaling(sx, -sy), translation(0, -2 * top - port[1]));
  return { page: { transform, names: [], port, visible: true, depth: 0 }, unit: sx, declared };
}

/** Draws the visible shapes of an SVG file. Ids give the names, then Inkscape's labels, then those of the groups. */
export function drawSvg(text: string, pen: Pen, choice: UnitChoice): Sheet {
  const elements = parseXml(text, pen.place.file);
  const root = elements.find(({ tag }) => tag === "svg") ?? pen.fail("The file has no svg element. Save it as SVG.");
  const byId = new Map(elements.map((element) => [element.attributes.get("id"), element]));
  const skipped = new Map<string, number>();
  const warnings = new Set<string>();

  const drawPort = (element: XmlElement, context: Context, length: Lengths): void => {
    const viewBox = viewBoxOf(element, pen);
    const size: Point = [length("width") ?? context.port[0], length("height") ?? context.port[1]];
    const transform = viewBox ? compose(context.transform, fitViewBox(element, viewBox, size)) : context.transform;
    const port: Point = viewBox ? [viewBox[2], viewBox[3]] : size;
    for (const child of element.children) draw(child, { ...context, transform, port });
  };
  const drawCopy = (element: XmlElement, context: Context, length: Lengths): void => {
    const link = [...element.attributes].find(([name]) => /(^|:)href$/.test(name))?.[1] ?? "";
    const original =
      (link.startsWith("#") ? byId.get(link.slice(1)) : undefined) ??
      pen.fail(`This copy of ${quote(link)} has no original in the file. Unlink the clone and save the drawing again.`);
    if (original.tag !== "symbol") draw(original, context, element);
    else drawPort(original, context, (name) => length(name) ?? lengthsOf(original, context.port, pen)(name));
  };
  const draw = (element: XmlElement, outer: Context, copy?: XmlElement): void => {
    const { tag, attributes } = element;
    pen.visit(element.line);
    if (outer.copied) pen.copy(1, valuesIn(element));
    if (outer.depth > DEEPEST_NESTING) pen.fail("A group holds itself or nests too deeply. Ungroup the drawing.");
    const isShape = /^(path|rect|circle|ellipse|line|polyline|polygon)$/.test(tag);
    if (/^(text|image|flowroot|foreignobject)$/.test(tag)) tally(skipped, tag);
    if (!isShape && !/^(g|a|switch|svg|use)$/.test(tag)) return;
    const visibility = property(element, "visibility") ?? "inherit";
    const visible = visibility === "inherit" ? outer.visible : visibility === "visible";
    const backdrop =
      tag === "rect" && !attributes.has("id") && ["width", "height"].every((name) => attributes.get(name) === "100%");
    if (property(element, "display") === "none" || (isShape && !visible) || backdrop) {
      tally(skipped, backdrop ? "background" : "hidden");
      return;
    }
    if (/^url/.test(property(element, "clip-path") ?? ""))
      warnings.add("Clipping paths were ignored: each shape is whole.");
    const own = ["id", "inkscape:label", "data-name"].flatMap((name) => attributes.get(name) || []);
    // A copy goes by its own id before its original's.
    const names = [...(copy?.attributes.has("id") ? outer.names.slice(0, 1) : []), ...own, ...outer.names];
    const length = lengthsOf(element, outer.port, pen);
    const shift = tag === "use" || tag === "svg" ? [translation(length("x") ?? 0, length("y") ?? 0)] : [];
    pen.transform = compose(outer.transform, transformOf(element, pen), ...shift);
    const copied = outer.copied || tag === "use";
    const context = { transform: pen.transform, names, port: outer.port, visible, depth: outer.depth + 1, copied };
    if (isShape) drawShape(element, names, length, pen);
    else if (tag === "use") drawCopy(element, context, length);
    else if (tag === "svg") drawPort(element, context, length);
    else for (const child of element.children) draw(child, context);
  };

  pen.visit(root.line);
  const { page, unit, declared } = readPage(root, pen, choice);
  for (const child of root.children) draw(child, page);
  return { unit, declared, skipped, warnings: [...warnings] };
}
