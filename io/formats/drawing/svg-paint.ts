import { property } from "./svg-attributes.ts";
import type { XmlElement } from "./xml.ts";

/** The properties that children inherit and that decide whether a shape is seen, as they are at first. */
export const INITIAL_PAINT = {
  visibility: "visible",
  fill: "black",
  "fill-opacity": "1",
  stroke: "none",
  "stroke-opacity": "1",
};
export type Paint = Readonly<typeof INITIAL_PAINT>;

export function paintOf(element: XmlElement, inherited: Paint): Paint {
  const paint = { ...inherited };
  for (const name of Object.keys(paint) as (keyof Paint)[]) {
    const own = property(element, name);
    if (own && !/^(inherit|unset)$/.test(own)) paint[name] = own === "initial" ? INITIAL_PAINT[name] : own;
  }
  return paint;
}

const isZero = (opacity = ""): boolean => Number.parseFloat(opacity) <= 0;

/** No colour, or one whose alpha is zero. */
const CLEAR = /^(none|transparent|#[\da-f]{3}0|#[\da-f]{6}00|(rgb|hsl)a?\((([^,]*,){3}|[^/]*\/) *0*\.?0+%? *\))$/;

function leavesMark(colour: string, opacity: string): boolean {
  return !(colour.length < 100 && CLEAR.test(colour)) && !isZero(opacity);
}

/** A stroke of zero width counts as visible, since that is how CAD programs write hairlines. */
export function isStroked(paint: Paint): boolean {
  return leavesMark(paint.stroke, paint["stroke-opacity"]);
}

export function isPainted(paint: Paint): boolean {
  return isStroked(paint) || leavesMark(paint.fill, paint["fill-opacity"]);
}

export function isWhite({ fill }: Paint): boolean {
  return /^(white|#fff(fff)?|rgb\(((255|100%),?){3}\))$/.test(fill.replaceAll(" ", ""));
}

/** Whether a viewer in English, with no extensions, meets an element's conditions. */
function meetsConditions({ attributes }: XmlElement): boolean {
  const languages = attributes.get("systemlanguage") ?? "en";
  return !attributes.has("requiredextensions") && languages.split(",").some((name) => /^en\b/i.test(name.trim()));
}

/** Whether an element is hidden together with all that it holds. */
export function isHidden(element: XmlElement): boolean {
  return property(element, "display") === "none" || !meetsConditions(element);
}

export function isClear(element: XmlElement): boolean {
  return isZero(property(element, "opacity"));
}

const SHOWN = /^(g|a|switch|svg|use|path|rect|circle|ellipse|line|polyline|polygon|text|image|foreignobject)$/;

/** A `switch` shows only the first child whose conditions are met. */
export function shownChildren({ tag, children }: XmlElement): readonly XmlElement[] {
  if (tag !== "switch") return children;
  return children.filter((child) => SHOWN.test(child.tag) && meetsConditions(child)).slice(0, 1);
}
