import { isMap, isScalar, isSeq, type ParsedNode } from "yaml";
import type { CasePath } from "../../base/errors.ts";
import { quote } from "../suggest.ts";

const CURLY_QUOTES = 'This has curly quotes, as a word processor makes them. Use straight quotes ("), or none.';

/** Puts the YAML parser's complaint about a line in terms of its likely cause. */
export function explainSyntax(message: string, line: string): string {
  if (/^ *\t/.test(line) && /tab|indent/i.test(message)) return "This line is indented with a tab. Indent with spaces.";
  if (/[“”„‘’]/.test(line.replace(/#.*/, ""))) return CURLY_QUOTES;
  if (/(^|[\s{,])\*\s*:/.test(line)) return 'A bare * starts an alias in YAML. Put it in quotes: "*".';
  const cause = message.slice(0, 200).replace(/\.$/, "");
  return `This is not valid YAML or JSON: ${cause}. Check the indentation, brackets and quotes here and just above.`;
}

interface Slip {
  readonly message: string;
  readonly offset: number;
}

/** Finds a line in another language, which the parser may stumble over only much later. */
export function findForeignLine(text: string): Slip | undefined {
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
    const whole = /(?<![\p{L}\d._]|[eE][-+])\d+$/u.exec(text.slice(Math.max(0, end - 30), end))?.[0];
    const fraction = /^,\d+(?![\d.])/.exec(text.slice(end, end + 30))?.[0];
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
