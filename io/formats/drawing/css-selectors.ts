import { type AttributeSelector, isTraversal, type PseudoSelector, parse, type Selector } from "css-what";
import { LIMITS } from "../../../base/limits.ts";
import type { Pen } from "./pen.ts";
import type { XmlElement } from "./xml.ts";

const LONGEST_SELECTORS = 100_000;
const MOST_PARTS = 100;
/** States in which a drawing at rest never is. */
const STATES = /^(hover|active|focus|focus-within|focus-visible|target|visited)$/;
const POSITIONS = new Map<string, (element: XmlElement, data: PseudoSelector["data"]) => boolean>([
  ["root", ({ parent }) => !parent],
  ["first-child", ({ index }) => index === 0],
  ["last-child", ({ parent, index }) => index + 1 === (parent?.children.length ?? 1)],
  ["nth-child", ({ index }, data) => index + 1 === Number(data)],
]);

function isKnown(part: Selector): boolean {
  if (part.type !== "pseudo") return part.type !== "parent" && part.type !== "column-combinator";
  const { name, data } = part;
  if (Array.isArray(data)) return /^(not|is|where)$/.test(name) && data.every(isReadable);
  return STATES.test(name) || (POSITIONS.has(name) && /^\s*\d*\s*$/.test(data ?? ""));
}

function isReadable(selector: readonly Selector[]): boolean {
  return selector.length <= MOST_PARTS && selector.every(isKnown);
}

/** The selectors in a list, or undefined if one of them cannot be read. */
export function parseSelectors(list: string): Selector[][] | undefined {
  try {
    const selectors = list.length <= LONGEST_SELECTORS ? parse(list) : undefined;
    return selectors?.every(isReadable) ? selectors : undefined;
  } catch {
    return undefined;
  }
}

/** `#id` and `.class` as they are written, which css-what tells from `[id=…]` by their case rule. */
export function shorthandOf(part: Selector): string | undefined {
  if (part.type !== "attribute" || part.ignoreCase !== "quirks") return undefined;
  return (part.name === "id" ? "#" : ".") + part.value;
}

/** Ids outrank classes, attributes and pseudo-classes, which outrank tags. */
export function specificityOf(selector: readonly Selector[]): number {
  const weigh = (part: Selector): number => {
    if (part.type === "pseudo" && Array.isArray(part.data))
      return part.name === "where" ? 0 : part.data.reduce((most, inner) => Math.max(most, specificityOf(inner)), 0);
    if (shorthandOf(part)?.startsWith("#")) return 1e6;
    if (part.type === "attribute" || part.type === "pseudo") return 1e3;
    return part.type === "tag" ? 1 : 0;
  };
  return selector.reduce((sum, part) => sum + weigh(part), 0);
}

function hasAttribute({ attributes }: XmlElement, { name, action, value }: AttributeSelector): boolean {
  const own = attributes.get(name.toLowerCase());
  if (own === undefined || action === "exists") return own !== undefined;
  if (action === "element") return own.split(/\s+/).includes(value);
  if (action === "hyphen") return `${own}-`.startsWith(`${value}-`);
  if (action === "start") return value !== "" && own.startsWith(value);
  if (action === "end") return value !== "" && own.endsWith(value);
  return action === "any" ? value !== "" && own.includes(value) : action === "equals" && own === value;
}

/** Matches selectors from right to left, and counts its steps, since backtracking can take very many. */
export class Matcher {
  private checks = 0;

  constructor(private readonly pen: Pen) {}

  count(checks: number): void {
    this.checks += checks;
    if (this.checks <= LIMITS.styleChecks) return;
    this.pen.fail(`The style sheet is past the limit of ${LIMITS.styleChecks} checks. Save with styles as attributes.`);
  }

  /** Whether an element matches the parts of a selector before `end`. */
  matches(element: XmlElement, selector: readonly Selector[], end = selector.length): boolean {
    for (let at = end - 1; at >= 0; at--) {
      const part = selector[at];
      this.count(1 + (part.type === "attribute" ? (element.attributes.get(part.name)?.length ?? 0) >> 4 : 0));
      if (isTraversal(part)) {
        const upward = part.type === "child" || part.type === "descendant";
        const step = ({ parent, index }: XmlElement): XmlElement | undefined =>
          upward ? parent : parent?.children[index - 1];
        for (let other = step(element); other; other = step(other)) {
          if (this.matches(other, selector, at)) return true;
          if (part.type === "child" || part.type === "adjacent") break;
        }
        return false;
      }
      if (!this.has(element, part)) return false;
    }
    return true;
  }

  private has(element: XmlElement, part: Selector): boolean {
    if (part.type === "tag") return part.name.toLowerCase() === element.tag;
    if (part.type === "attribute") return hasAttribute(element, part);
    if (part.type !== "pseudo") return part.type === "universal";
    if (!Array.isArray(part.data)) return POSITIONS.get(part.name)?.(element, part.data) ?? false;
    return part.data.some((inner) => this.matches(element, inner)) !== (part.name === "not");
  }
}
