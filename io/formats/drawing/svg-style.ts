import { isTraversal, type Selector } from "css-what";
import { quote } from "../../suggest.ts";
import { type Declaration, parseDeclarations, parseSheet } from "./css.ts";
import { Matcher, parseSelectors, shorthandOf, specificityOf } from "./css-selectors.ts";
import { append } from "./network.ts";
import type { Pen } from "./pen.ts";
import type { XmlElement } from "./xml.ts";

/** The properties that decide whether a shape is seen, and where. */
const SHOWING = /^(display|visibility|overflow|clip-path|mask|(fill-|stroke-)?opacity|fill|stroke)$/;
const PLACING = /^(transform(-origin|-box)?|translate|rotate|scale)$/;
/** A style may also set these attributes of a shape. */
const GEOMETRY = /^(c?[xy]|r[xy]?|width|height)$/;

interface Entry {
  readonly selector: readonly Selector[];
  readonly declarations: readonly Declaration[];
  readonly specificity: number;
  readonly order: number;
}

const matters = ([name]: Declaration): boolean => SHOWING.test(name) || PLACING.test(name) || GEOMETRY.test(name);

/** The rules that matter, by an id or class that an element needs in order to match them, or else under "*". */
function indexRules(sheets: readonly XmlElement[], warnings: Set<string>): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  const rules = sheets.flatMap(({ text }) => parseSheet(text));
  let unread: string | undefined;
  for (const [order, rule] of rules.entries()) {
    const declarations = rule.declarations.filter(matters);
    if (declarations.length === 0) continue;
    const selectors = rule.condition ? undefined : parseSelectors(rule.selectors);
    if (!selectors) unread ??= rule.condition ?? rule.selectors;
    for (const selector of selectors ?? []) {
      const subject = selector.slice(selector.findLastIndex(isTraversal) + 1);
      const key = subject.map(shorthandOf).find((name) => name) ?? "*";
      append(index, key, { selector, declarations, specificity: specificityOf(selector), order });
    }
  }
  if (sheets.some(({ text }) => /@import/i.test(text))) unread ??= "@import";
  if (unread !== undefined) warnings.add(`The style under ${quote(unread)} was not applied. Check what it hides.`);
  return index;
}

/** Writes into each element's attributes the values that the style sheets and its own `style` give it. */
export function applyStyles(elements: readonly XmlElement[], pen: Pen, warnings: Set<string>): void {
  const sheets = elements.filter(({ tag, attributes }) => tag === "style" && attributes.get("media") !== "print");
  const index = indexRules(sheets, warnings);
  const matcher = new Matcher(pen);
  const cascade = (element: XmlElement): Declaration[] => {
    const { attributes, line } = element;
    pen.visit(line);
    const classes = new Set(attributes.get("class")?.split(/\s+/));
    const matched = ["*", `#${attributes.get("id") ?? ""}`, ...[...classes].map((name) => `.${name}`)]
      .flatMap((key) => index.get(key) ?? [])
      .filter(({ selector }) => matcher.matches(element, selector))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    for (const { declarations } of matched) matcher.count(declarations.length);
    const inline = parseDeclarations(attributes.get("style") ?? "").filter(matters);
    const all = [...matched.flatMap(({ declarations }) => declarations), ...inline];
    return [...new Map(all.sort((a, b) => Number(a[2]) - Number(b[2])).map((each) => [each[0], each])).values()];
  };
  // Selectors look at attributes as they were written, so all are matched before any is changed.
  for (const [k, declarations] of elements.map(cascade).entries()) {
    const { tag, attributes } = elements[k];
    for (const [name, value] of declarations) {
      if (!GEOMETRY.test(name) || /^(rect|circle|ellipse)$/.test(tag)) attributes.set(name, value);
    }
  }
}
