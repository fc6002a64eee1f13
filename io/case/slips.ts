import { isMap, isScalar, isSeq, type ParsedNode } from "yaml";
import type { CasePath } from "../../base/errors.ts";
import { quote } from "../suggest.ts";
import type { Slip } from "./brackets.ts";
import { findSyntaxSlip } from "./syntax.ts";

const CURLY_QUOTES = 'This has curly quotes, as a word processor makes them. Use straight quotes ("), or none.';

/** The parser's complaints that are at the right place, and need only plainer words. */
const REWORDED: readonly (readonly [RegExp, string])[] = [
  [/escape sequence/, "within double quotes a backslash starts an escape. Write a path with /, or in single quotes."],
  [/Comments must be separated/, "a comment needs a space before its #. Put one in."],
  [/\btag\b/i, "a value cannot start with !. Put it in quotes."],
  [/Alias|Anchor/, "a value cannot start with * or &. Put it in quotes."],
];

function lineAround(text: string, offset: number): string {
  const start = text.slice(0, offset).lastIndexOf("\n") + 1;
  return text.slice(start).split("\n", 1)[0];
}

/** Puts the YAML parser's complaint in terms of its likely cause, and at the place of that cause. */
export function explainSyntax(complaint: Slip, text: string): Slip {
  const foreign = findForeignLine(text);
  if (foreign) return foreign;
  const reworded = REWORDED.find(([pattern]) => pattern.test(complaint.message))?.[1];
  const unexplained = "it cannot be read from here on. Check the indentation, brackets and quotes here and just above.";
  const { message, offset } = (!reworded && findSyntaxSlip(text)) || { ...complaint, message: reworded ?? unexplained };
  const line = lineAround(text, offset);
  const tab = /^ *\t/m.exec(text);
  if (tab && !isJson(text) && (/\btabs?\b/i.test(complaint.message) || /^ *\t/.test(line))) {
    return { message: "This line is indented with a tab. Indent with spaces.", offset: tab.index };
  }
  if (/[“”„‘’]/.test(line.replace(/#.*/, ""))) return { message: CURLY_QUOTES, offset };
  if (/(^|[\s{,])\*\s*:/.test(line))
    return { message: 'A bare * starts an alias in YAML. Put it in quotes: "*".', offset };
  return { message: `This is not valid ${isJson(text) ? "JSON" : "YAML"}: ${message}`, offset };
}

function isJson(text: string): boolean {
  return text.trimStart().startsWith("{");
}

/** Finds a line in another language, which the parser may stumble over only much later. */
function findForeignLine(text: string): Slip | undefined {
  const found = /^[ \t]{0,200}(```|\/\/|\/\*)/m.exec(text);
  if (!found) return undefined;
  const message =
    found[1] === "```"
      ? "This line is a Markdown fence, copied along with the case. Take out the fences."
      : "A comment starts with # in YAML, and JSON has none. Use #, or take this line out.";
  return { message, offset: found.index };
}

function endOf(node: ParsedNode | null): number {
  return node?.range[1] ?? -1;
}

/** Finds text that is valid YAML but does not say what was meant. */
export function findSlip(node: ParsedNode, text: string, path: CasePath): Slip | undefined {
  if (isScalar(node)) {
    const curly = node.type === "PLAIN" && /^[“”„‘’]/.test(node.source) && path[0] !== "title";
    return curly ? { message: CURLY_QUOTES, offset: node.range[0] } : undefined;
  }
  // Within brackets, a comma in a number or between a function's arguments ends the entry.
  let ends: number[] = [];
  if (isMap(node) && node.flow) {
    ends = node.items.flatMap(({ value }, k) => (node.items[k + 1]?.value === null ? [endOf(value)] : []));
  } else if (isSeq(node) && node.flow) {
    ends = node.items.slice(0, -1).map(endOf);
    // [1,2,3] is a list typed without spaces, but [0,5, 1] mixes two kinds of comma.
    if (!ends.some((end) => text.startsWith(", ", end))) ends = ends.filter((end) => isOpenCall(text, end));
  }
  for (const end of ends) {
    if (isOpenCall(text, end)) {
      return {
        message: "Within [ ] or { }, this comma ends the value. Put the whole expression in quotes.",
        offset: end,
      };
    }
    const fraction = /^,\d+(?![\d.])/.exec(text.slice(end, end + 30))?.[0];
    // The pattern with `\p{L}` is slow to compile, so it is tried only where a fraction follows.
    const whole = fraction && /(?<![\p{L}\d._]|[eE][-+])\d+$/u.exec(text.slice(Math.max(0, end - 30), end))?.[0];
    if (whole && fraction) {
      const fix = `Write ${whole}.${fraction.slice(1)}, or put a space after the comma if these are two values.`;
      return { message: `${quote(whole + fraction)} has a decimal comma. ${fix}`, offset: end - whole.length };
    }
  }
  return undefined;
}

function isOpenCall(text: string, end: number): boolean {
  return text[end] === "," && /\w\((?:[^(),"'\n]|\([^(),"'\n]*\))*$/.test(text.slice(Math.max(0, end - 80), end));
}
