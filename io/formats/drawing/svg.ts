import { LIMITS } from "../../../base/limits.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { quote } from "../../suggest.ts";
import { type Box, type Stroke, tightBounds } from "./arcs.ts";
import { boxWindow, Clipper, type Window } from "./clip.ts";
import { DEEPEST_NESTING, type Pen, type Sheet, tally, type UnitChoice } from "./pen.ts";
import { fitViewBox, originOf, property, transformOf, viewBoxOf } from "./svg-attributes.ts";
import { fillsPage, type Page, readPage } from "./svg-page.ts";
import {
  INITIAL_PAINT,
  isClear,
  isHidden,
  isPainted,
  isStroked,
  isWhite,
  type Paint,
  paintOf,
  shownChildren,
} from "./svg-paint.ts";
import { drawShape, type Lengths, lengthsOf, SHAPE } from "./svg-shapes.ts";
import { applyStyles } from "./svg-style.ts";
import { compose, IDENTITY, type Transform, translation } from "./transform.ts";
import { parseXml, type XmlElement } from "./xml.ts";

interface Context {
  readonly transform: Transform;
  readonly names: readonly string[];
  /** The size that percentages refer to. */
  readonly port: Point;
  readonly paint: Paint;
  readonly depth: number;
  /** Inside a clone. */
  readonly copied?: boolean;
  /** Only the geometry is wanted, painted or not: that of a clipping path, or of a bounding box. */
  readonly measuring?: boolean;
}

/** An attribute counts as one value, and one more for each so many characters. */
const CHARACTERS_PER_VALUE = 6;

/** A clipping path is drawn anew for each use, and must leave most of the limit on arcs to the drawing itself. */
const MOST_CLIP_ARCS = LIMITS.outlineVertices / 4;

function valuesIn({ attributes }: XmlElement): number {
  let values = 0;
  for (const text of attributes.values()) values += 1 + text.length / CHARACTERS_PER_VALUE;
  return values;
}

function ownNames({ attributes }: XmlElement): string[] {
  return ["id", "inkscape:label", "data-name"].flatMap((name) => attributes.get(name) || []);
}

const isSet = (element: XmlElement, name: string): boolean => (property(element, name) ?? "none") !== "none";

class SvgDrawing {
  readonly skipped = new Map<string, number>();
  readonly warnings = new Set<string>();
  private readonly byId: ReadonlyMap<string | undefined, XmlElement>;
  /** White, unnamed and as large as the page. */
  private readonly backgrounds: Stroke[] = [];
  /** The first name of a shape that is left out for want of paint. A case may be looking for it. */
  private unpainted?: string;
  private clipArcs = 0;

  constructor(
    elements: readonly XmlElement[],
    private readonly page: Page,
    private readonly pen: Pen,
  ) {
    this.byId = new Map(elements.map((element) => [element.attributes.get("id"), element]));
    applyStyles(elements, pen, this.warnings);
  }

  drawPage(root: XmlElement): void {
    const { page, pen } = this;
    const paint = paintOf(root, INITIAL_PAINT);
    if (isSet(root, "transform")) this.warnings.add("The transform of the whole page was not applied.");
    for (const child of root.children) this.draw(child, { ...page, names: [], paint, depth: 0 });
    if (this.unpainted) {
      this.warnings.add(`Left out shapes with no fill and no stroke, such as ${quote(this.unpainted)}.`);
    }
    const leaveOut = (strokes: readonly Stroke[], kind: string, fix: string): void => {
      // These strokes are kept if nothing else is drawn, since they must then be the drawing itself.
      if (strokes.length === 0 || strokes.length === pen.strokes.filter(({ arcs }) => arcs.length > 0).length) return;
      this.warnings.add(`Left out the ${kind} on line ${strokes[0].place.line}. ${fix} to keep it.`);
      pen.erase(strokes, kind, this.skipped);
    };
    leaveOut(this.backgrounds, "white background", "Give it an id");
    const beyond = page.window ? new Clipper().clip(pen.strokes, page.window).hidden : [];
    leaveOut(beyond, "shape off the page", "Enlarge the page");
  }

  /** Why a viewer shows nothing of an element, if it does not. */
  private reasonToSkip(element: XmlElement, paint: Paint, { measuring }: Context): string | undefined {
    const { tag, attributes } = element;
    if (isHidden(element) || (isClear(element) && !measuring)) return "hidden";
    if (!SHAPE.test(tag)) return undefined;
    if (paint.visibility !== "visible") return "hidden";
    if (measuring) return undefined;
    const whole = ["width", "height"].every((name) => attributes.get(name) === "100%");
    if (tag === "rect" && !attributes.has("id") && whole) return "background";
    if (isPainted(paint)) return undefined;
    this.unpainted ??= ownNames(element)[0];
    return "unpainted";
  }

  private draw(element: XmlElement, outer: Context, copy?: XmlElement): void {
    const { pen } = this;
    const { tag } = element;
    pen.visit(element.line);
    if (outer.copied) pen.copy(1, valuesIn(element));
    if (outer.depth > DEEPEST_NESTING) pen.fail("A group holds itself or nests too deeply. Ungroup the drawing.");
    const paint = paintOf(element, outer.paint);
    const isDrawn = SHAPE.test(tag) || /^(g|a|switch|svg|use)$/.test(tag);
    const reason = isDrawn
      ? this.reasonToSkip(element, paint, outer)
      : /^(text|image|flowroot|foreignobject)$/.exec(tag)?.[0];
    if (reason && !outer.measuring) tally(this.skipped, reason);
    if (reason || !isDrawn) return;
    const unread = ["mask", "translate", "rotate", "scale"].find((name) => isSet(element, name));
    if (unread) this.warnings.add(`The "${unread}" property was not applied. Check the shapes that have it.`);
    // A clone that has an id of its own is named by that first, and then by the id of its original.
    const names = [
      ...(copy?.attributes.has("id") ? outer.names.slice(0, 1) : []),
      ...ownNames(element),
      ...outer.names,
    ];
    const inner = { ...outer, names, paint, depth: outer.depth + 1, copied: outer.copied || tag === "use" };
    const context = { ...inner, transform: compose(outer.transform, this.placement(element, inner)) };
    const first = pen.strokes.length;
    this.drawContents(element, context);
    const window = outer.measuring ? undefined : this.clipPathOf(element, context);
    if (window) pen.clip(first, window, this.skipped);
  }

  /** The outlines that a function draws, which are then taken out of the drawing again. */
  private measure(context: Context, draw: (context: Context) => void): Window {
    const first = this.pen.strokes.length;
    draw({ ...context, copied: true, measuring: true });
    return this.pen.strokes.splice(first).flatMap(({ arcs }) => (arcs.length > 0 ? [arcs] : []));
  }

  /** In the element's own coordinates. */
  private boxOf(element: XmlElement, context: Context): Box {
    const arcs = this.measure({ ...context, transform: IDENTITY }, (own) => this.drawContents(element, own)).flat();
    this.pen.visit(element.line);
    return arcs.length > 0 ? tightBounds(arcs) : [0, 0, 0, 0];
  }

  /** An element's transform, about its origin. */
  private placement(element: XmlElement, context: Context): Transform {
    if (!isSet(element, "transform")) return IDENTITY;
    const ownBox = /^(fill|stroke|content|border)-box$/.test(property(element, "transform-box") ?? "");
    const box: Box = ownBox ? this.boxOf(element, context) : [0, 0, ...context.port];
    const [x, y] = originOf(element, box, this.pen);
    return compose(translation(x, y), transformOf(element, this.pen), translation(-x, -y));
  }

  private drawContents(element: XmlElement, outer: Context): void {
    const { pen } = this;
    const { tag } = element;
    const length = lengthsOf(element, outer.port, pen);
    const shift = tag === "use" || tag === "svg" ? [translation(length("x") ?? 0, length("y") ?? 0)] : [];
    const context = { ...outer, transform: compose(outer.transform, ...shift) };
    if (SHAPE.test(tag)) {
      pen.transform = context.transform;
      const first = pen.strokes.length;
      drawShape(element, context.names, length, pen);
      const [stroke, other] = pen.strokes.slice(first).filter(({ arcs }) => arcs.length > 0);
      const isBlank = isWhite(context.paint) && !isStroked(context.paint) && ownNames(element).length === 0;
      if (isBlank && !context.measuring && stroke && !other && fillsPage(stroke, this.page))
        this.backgrounds.push(stroke);
    } else if (tag === "use") this.drawCopy(element, context, length);
    else if (tag === "svg") this.drawPort(element, context, length);
    else for (const child of shownChildren(element)) this.draw(child, context);
  }

  private drawPort(element: XmlElement, context: Context, length: Lengths): void {
    const viewBox = viewBoxOf(element, this.pen);
    const size: Point = [length("width") ?? context.port[0], length("height") ?? context.port[1]];
    const transform = viewBox ? compose(context.transform, fitViewBox(element, viewBox, size)) : context.transform;
    const port: Point = viewBox ? [viewBox[2], viewBox[3]] : size;
    const first = this.pen.strokes.length;
    for (const child of element.children) this.draw(child, { ...context, transform, port });
    if (context.measuring || size[0] * size[1] === 0 || /^(visible|auto)$/.test(property(element, "overflow") ?? ""))
      return;
    this.pen.clip(first, boxWindow([0, 0, ...size], context.transform), this.skipped);
  }

  private drawCopy(element: XmlElement, context: Context, length: Lengths): void {
    const { pen } = this;
    const link = [...element.attributes].find(([name]) => /(^|:)href$/.test(name))?.[1] ?? "";
    const original =
      (link.startsWith("#") ? this.byId.get(link.slice(1)) : undefined) ??
      pen.fail(`This copy of ${quote(link)} has no original in the file. Unlink the clone and save the drawing again.`);
    const inSymbol = { ...context, paint: paintOf(original, context.paint) };
    if (original.tag !== "symbol") this.draw(original, context, element);
    else this.drawPort(original, inSymbol, (name) => length(name) ?? lengthsOf(original, context.port, pen)(name));
  }

  private clipPathOf(element: XmlElement, context: Context): Window | undefined {
    if (!isSet(element, "clip-path")) return undefined;
    const id = /^url\(["']?#([^"')]*)/.exec(element.attributes.get("clip-path")?.trim() ?? "")?.[1];
    const path = id === undefined ? undefined : this.byId.get(id);
    const isPlain = path?.tag === "clippath" && !path.children.some(({ tag }) => tag === "text");
    if (!isPlain || this.clipArcs > MOST_CLIP_ARCS) {
      this.warnings.add("A clipping path was not applied, so the shapes that it clips are whole.");
      return undefined;
    }
    const maps = [context.transform, transformOf(path, this.pen)];
    if (property(path, "clippathunits") === "objectboundingbox") {
      const [left, top, right, bottom] = this.boxOf(element, context);
      maps.push([right - left, 0, 0, bottom - top, left, top]);
    }
    const window = this.measure({ ...context, transform: compose(...maps), paint: INITIAL_PAINT }, (inner) => {
      for (const child of path.children) this.draw(child, inner);
    });
    this.clipArcs += window.flat().length;
    return window;
  }
}

/** Draws the shapes of an SVG file that a viewer shows. Ids give the names, then Inkscape's labels, then the groups. */
export function drawSvg(text: string, pen: Pen, choice: UnitChoice): Sheet {
  const elements = parseXml(text, pen.place.file);
  const root = elements.find(({ tag }) => tag === "svg") ?? pen.fail("The file has no svg element. Save it as SVG.");
  pen.visit(root.line);
  const page = readPage(root, pen, choice);
  const drawing = new SvgDrawing(elements, page, pen);
  drawing.drawPage(root);
  const { skipped, warnings } = drawing;
  if (text.includes("<?xml-stylesheet")) warnings.add("A style sheet in another file was not applied.");
  return { unit: page.unit, declared: page.declared, skipped, warnings: [...warnings] };
}
