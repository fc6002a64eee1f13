import { InputError } from "../../base/errors.ts";
import { quote } from "../suggest.ts";

export interface XmlElement {
  /** In lower case, as are the names of attributes. */
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  readonly line: number;
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
/** How each kind of markup that is no element opens and closes. Declared entities are never expanded. */
const PASSED_OVER = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
] as const;

function decodeEntities(text: string): string {
  return text.replace(/&(#?\w{1,8});/g, (whole, name: string) => {
    const code = name.startsWith("#") ? Number(`0${name.slice(1)}`) : Number.NaN;
    return Number.isInteger(code) && code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? whole);
  });
}

/** The elements of an XML document, in the order of their start tags, without their text. */
export function parseXml(text: string, file: string | undefined): XmlElement[] {
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  let [at, line, counted] = [0, 1, 0];
  const fail = (cause: string): never => {
    throw new InputError(`${cause} Save the drawing again as plain SVG.`, [], { file, line });
  };
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  for (at = text.indexOf("<"); at >= 0; at = text.indexOf("<", at)) {
    for (; counted < at; counted++) if (text[counted] === "\n") line++;
    const passed = PASSED_OVER.find(([start]) => text.startsWith(start, at));
    if (passed) {
      at = text.indexOf(passed[1], at);
      if (at < 0) fail("The file is cut off.");
      continue;
    }
    if (take(/<!/y)) continue;
    const [, closing, name] = take(/<(\/?)([^\s<>/]+)/y) ?? fail("A tag is cut off or has no name.");
    const tag = name.toLowerCase().replace(/^(svg|ns\d+):/, "");
    const attributes = new Map<string, string>();
    const attribute = /\s*([^\s<>=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
    for (let match = take(attribute); match; match = take(attribute)) {
      attributes.set(match[1].toLowerCase(), decodeEntities(match[2] ?? match[3]));
    }
    const [, empty] = take(/\s*(\/?)>/y) ?? fail(`The tag ${quote(name)} is cut off or malformed.`);
    if (closing) {
      if (open.pop()?.tag !== tag) fail(`The end tag ${quote(name)} matches no start tag.`);
      continue;
    }
    const element = { tag, attributes, children: [], line };
    open.at(-1)?.children.push(element);
    elements.push(element);
    if (!empty) open.push(element);
  }
  if (open.length > 0) fail(`The file is cut off inside ${quote(open[open.length - 1].tag)}.`);
  return elements;
}
