import { InputError } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";

export interface XmlElement {
  /** In lower case, as are the names of attributes. */
  readonly tag: string;
  readonly attributes: Map<string, string>;
  readonly children: XmlElement[];
  readonly parent: XmlElement | undefined;
  /** Its place among its parent's children. */
  readonly index: number;
  /** What a `style` element holds. Other elements' text is not kept. */
  text: string;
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

/** Text without its XML comments and the marks round its CDATA. */
function contentOf(text: string): string {
  return decodeEntities(text.replace(/<!--[\s\S]*?(-->|$)|<!\[CDATA\[([\s\S]*?)(\]\]>|$)/g, "$2"));
}

/** The elements of an XML document, in the order of their start tags. */
export function parseXml(text: string, file: string | undefined): XmlElement[] {
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  let [at, line, counted, textStart] = [0, 1, 0, 0];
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
    const textEnd = at;
    const [, closing, name] = take(/<(\/?)([^\s<>/]+)/y) ?? fail("A tag is cut off or has no name.");
    const tag = name.toLowerCase().replace(/^(svg|ns\d+):/, "");
    const attributes = new Map<string, string>();
    const attribute = /\s*([^\s<>=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
    for (let match = take(attribute); match; match = take(attribute)) {
      attributes.set(match[1].toLowerCase(), decodeEntities(match[2] ?? match[3]));
    }
    const [, empty] = take(/\s*(\/?)>/y) ?? fail(`The tag ${quote(name)} is cut off or malformed.`);
    if (closing) {
      const closed = open.pop();
      if (closed?.tag !== tag) fail(`The end tag ${quote(name)} matches no start tag.`);
      else if (tag === "style") closed.text = contentOf(text.slice(textStart, textEnd));
      textStart = at;
      continue;
    }
    const parent = open.at(-1);
    const element = { tag, attributes, children: [], parent, index: parent?.children.length ?? 0, text: "", line };
    textStart = at;
    parent?.children.push(element);
    elements.push(element);
    if (!empty) open.push(element);
  }
  if (open.length > 0) fail(`The file is cut off inside ${quote(open[open.length - 1].tag)}.`);
  return elements;
}
