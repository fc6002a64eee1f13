import type { CasePath } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";

/** The offsets of a value, or of its nearest parent if it is absent, and of its key. A scalar also has its spelling. */
export interface Written {
  readonly start: number;
  readonly key?: number;
  readonly spelling?: string;
}

/** With its escapes blanked, a string ends at the next quote, and every offset is as it was. */
const withoutEscapes = (text: string): string => text.replace(/\\./g, "__");

/**
 * The value of a JSON text, which `JSON.parse` reads many times faster than a YAML parser. It is undefined for any
 * other text, and for JSON that may have a fault: the YAML parser reads those, because it can say where the fault is.
 */
export function readJson(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  let [values, keys] = [0, 0];
  const withinLimits = (part: unknown, depth: number): boolean => {
    if (++values > LIMITS.caseValues || depth >= LIMITS.caseDepth) return false;
    if (typeof part !== "object" || part === null) return true;
    if (!Array.isArray(part)) keys += Object.keys(part).length;
    return Object.values(part).every((item) => withinLimits(item, depth + 1));
  };
  if (!withinLimits(value, 0)) return undefined;
  const outsideQuotes = withoutEscapes(text).replace(/"[^"]*"/g, "");
  // `JSON.parse` silently drops a repeated key, and reads the decimal comma in [0,5, 1] as the end of a number.
  const repeatsKey = outsideQuotes.split(":").length - 1 > keys;
  const mixesCommas = /\d,\d/.test(outsideQuotes) && outsideQuotes.includes(", ");
  return repeatsKey || mixesCommas ? undefined : value;
}

/** Finds paths in valid JSON. `JSON.parse` keeps no places, and a syntax tree of a large case would take a gigabyte. */
export function jsonFinder(text: string): (path: CasePath) => Written {
  const blanked = withoutEscapes(text);
  const known = new Map<number, Map<string, Written>>();
  const partsAt = (start: number): Map<string, Written> => {
    const parts = known.get(start) ?? new Map<string, Written>();
    if (known.has(start) || !"[{".includes(text[start])) return parts;
    const token = /[[\]{}]|"[^"]*"|[^\s,:[\]{}]+/g;
    token.lastIndex = start + 1;
    let depth = 0;
    let key: { offset: number; name: string } | undefined;
    for (let found = token.exec(blanked); found && depth >= 0; found = token.exec(blanked)) {
      const word = text.slice(found.index, token.lastIndex);
      const step = Number("[{".includes(word)) - Number("]}".includes(word));
      if (depth === 0 && step >= 0) {
        const spelling = step > 0 ? undefined : word[0] === '"' ? JSON.parse(word) : word;
        if (key || text[start] === "[") {
          parts.set(key?.name ?? String(parts.size), { start: found.index, key: key?.offset, spelling });
          key = undefined;
        } else key = { offset: found.index, name: spelling };
      }
      depth += step;
    }
    known.set(start, parts);
    return parts;
  };
  return (path) => {
    let written: Written = { start: text.search(/\S/) };
    for (const step of path) {
      const part = partsAt(written.start).get(String(step));
      if (!part) return { ...written, spelling: undefined };
      written = part;
    }
    return written;
  };
}
