import type { CasePath } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";

const FIRST = String.raw`(?!---|\.\.\.)(?:[^\s\-?:,[\]{}#&*!|>'"%@\x60“”„‘’]|-(?=[^\s,[\]{}]))`;
const QUOTED = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*){0,30000}"|'[^'\n]*(?:''[^'\n]*){0,30000}'`;
const IN_BLOCK = new RegExp(String.raw`${QUOTED}|${FIRST}(?:[^\s:]+|:(?=\S)| +(?=[^\s#:])){0,30000}`, "y");
const IN_FLOW = new RegExp(String.raw`${QUOTED}|${FIRST}(?:[^\s:,[\]{}]+| +(?=[^\s#:,[\]{}])){0,30000}`, "y");
const NUMBER = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const RARE = /^(?:0[xo]|[-+]?\.(?:inf|nan)$|<<$)/i;
const WORDS = new Map<string, boolean | null>([
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
  ...["null", "Null", "NULL", "~"].map((word) => [word, null] as const),
]);

/** Where a text stops being plain, or passes a limit. */
export class NotPlain {
  constructor(
    readonly offset: number,
    readonly limit?: "depth" | "values",
  ) {}
}

/**
 * Reads JSON, and the YAML that programs write: lists and maps, with each key and each value on one line, and no
 * anchors or tags. It builds no syntax tree, so it is many times faster and smaller than a full parser.
 */
export class PlainText {
  readonly value: unknown;
  private at = 0;
  private lineStart = 0;
  /** For each value, in the order written: its offset, that of its key or −1, and the first value past its parts. */
  private readonly starts: number[] = [];
  private readonly keyStarts: number[] = [];
  private readonly nexts: number[] = [];
  private readonly parts = new Map<number, Map<string, number>>();

  constructor(private readonly text: string) {
    this.skip();
    if (text.startsWith("---\n", this.at)) this.at += 3;
    this.value = this.nested(-1, -1, 0);
    if (this.at < text.length) throw new NotPlain(this.at);
  }

  /** The offsets of the value at a path, or of its nearest parent, and of its key. A scalar also has its spelling. */
  find(path: CasePath): { start: number; key?: number; spelling?: string } {
    let [index, value] = [0, this.value];
    let complete = true;
    for (const step of path) {
      const part = typeof value === "object" && value ? this.partsOf(index).get(String(step)) : undefined;
      complete = part !== undefined;
      if (part === undefined) break;
      [index, value] = [part, Reflect.get(Object(value), step)];
    }
    const [start, key] = [this.starts[index], this.keyStarts[index]];
    if (!complete || typeof value === "object") return { start, key: key < 0 ? undefined : key };
    const spelling = typeof value === "string" ? value : this.match(IN_FLOW, start);
    return { start, key: key < 0 ? undefined : key, spelling };
  }

  private partsOf(index: number): Map<string, number> {
    const parts = this.parts.get(index) ?? new Map<string, number>();
    if (this.parts.has(index)) return parts;
    const pattern = this.text[this.starts[index]] === "{" ? IN_FLOW : IN_BLOCK;
    for (let part = index + 1; part < this.nexts[index]; part = this.nexts[part]) {
      const key = this.keyStarts[part];
      parts.set(key < 0 ? String(parts.size) : this.unquote(this.match(pattern, key) ?? ""), part);
    }
    this.parts.set(index, parts);
    return parts;
  }

  private match(pattern: RegExp, at = this.at): string | undefined {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? this.text.slice(at, pattern.lastIndex) : undefined;
  }

  /** Passes over spaces and comments. A tab counts only within brackets. */
  private skip(tabs = false): void {
    const { text } = this;
    for (; ; this.at++) {
      const character = text[this.at];
      if (character === "\n") this.lineStart = this.at + 1;
      else if (character === "#" && (this.at === this.lineStart || text[this.at - 1] === " ")) {
        const end = text.indexOf("\n", this.at);
        this.at = (end < 0 ? text.length : end) - 1;
      } else if (character !== " " && !(tabs && character === "\t")) return;
    }
  }

  private get column(): number {
    return this.at < this.text.length ? this.at - this.lineStart : -1;
  }

  private isMark(mark: string, at = this.at): boolean {
    const after = this.text[at + 1] ?? " ";
    return this.text[at] === mark && (after === " " || after === "\n");
  }

  private open(key: number, depth: number): number {
    if (depth >= LIMITS.caseDepth) throw new NotPlain(this.at, "depth");
    if (this.starts.length >= LIMITS.caseValues) throw new NotPlain(this.at, "values");
    this.keyStarts.push(key);
    this.starts.push(this.at);
    return this.nexts.push(this.starts.length) - 1;
  }

  /** The value that follows a dash or a key, whose own column is `indent`. */
  private nested(indent: number, key: number, depth: number): unknown {
    const line = this.lineStart;
    this.skip();
    const index = this.open(key, depth);
    const mayOpen = key < 0 || this.lineStart !== line;
    const isList = mayOpen && this.isMark("-");
    if (this.column <= indent && !(isList && key >= 0 && this.column === indent)) return null;
    let value: unknown;
    if (isList) value = this.blockList(depth + 1);
    else if (mayOpen && this.isKey()) value = this.blockMap(depth + 1);
    else {
      value = this.inline(IN_BLOCK, depth);
      const last = this.lineStart;
      this.skip();
      if (this.lineStart === last && this.column >= 0) throw new NotPlain(this.at);
    }
    this.nexts[index] = this.starts.length;
    if (this.column > indent) throw new NotPlain(this.at);
    return value;
  }

  private isKey(): boolean {
    const word = this.match(IN_BLOCK);
    return word !== undefined && this.isMark(":", this.at + word.length);
  }

  private blockList(depth: number): unknown[] {
    const { column } = this;
    const items: unknown[] = [];
    while (this.column === column && this.isMark("-")) {
      this.at++;
      items.push(this.nested(column, -1, depth));
    }
    return items;
  }

  private blockMap(depth: number): unknown {
    const { column } = this;
    const entries = new Map<string, unknown>();
    while (this.column === column) {
      const key = this.at;
      entries.set(this.key(IN_BLOCK, entries), this.nested(column, key, depth));
    }
    return Object.fromEntries(entries);
  }

  private key(pattern: RegExp, taken: ReadonlyMap<string, unknown>): string {
    const start = this.at;
    const word = this.word(pattern);
    const name = this.unquote(word);
    const asJson = pattern === IN_FLOW && word[0] === '"';
    if (asJson) this.skip(true);
    if (taken.has(name) || !(asJson ? this.text[this.at] === ":" : this.isMark(":"))) throw new NotPlain(start);
    this.at++;
    return name;
  }

  private inline(pattern: RegExp, depth: number): unknown {
    const first = this.text[this.at];
    if (first === "[" || first === "{") return this.flow(first === "[" ? "]" : "}", depth + 1);
    const word = this.word(pattern);
    if (NUMBER.test(word)) return Number(word);
    return WORDS.has(word) ? WORDS.get(word) : this.unquote(word);
  }

  private flow(close: string, depth: number): unknown {
    const { text } = this;
    const entries = close === "}" ? new Map<string, unknown>() : undefined;
    const items: unknown[] = [];
    let [spaced, tight] = [false, false];
    this.at++;
    for (this.skip(true); text[this.at] !== close; this.skip(true)) {
      const key = entries ? this.at : -1;
      const name = entries ? this.key(IN_FLOW, entries) : "";
      this.skip(true);
      const index = this.open(key, depth);
      const value = this.inline(IN_FLOW, depth);
      this.nexts[index] = this.starts.length;
      if (entries) entries.set(name, value);
      else items.push(value);
      this.skip(true);
      if (text[this.at] === close) break;
      if (text[this.at] !== ",") throw new NotPlain(this.at);
      const after = text[++this.at];
      spaced ||= after === " ";
      tight ||= after >= "0" && after <= "9";
      // Two styles of comma in one list may hide a decimal comma.
      if (spaced && tight) throw new NotPlain(this.at);
    }
    this.at++;
    // A copy has no spare room, which a million short lists would pay for.
    return entries ? Object.fromEntries(entries) : items.slice();
  }

  private word(pattern: RegExp): string {
    const word = this.match(pattern);
    if (word === undefined || RARE.test(word)) throw new NotPlain(this.at);
    // A comma within a call has cut an expression short.
    if (
      pattern === IN_FLOW &&
      word.includes("(") &&
      !/^["']/.test(word) &&
      word.split("(").length > word.split(")").length
    )
      throw new NotPlain(this.at);
    this.at += word.length;
    return word;
  }

  private unquote(word: string): string {
    if (word[0] === "'") return word.slice(1, -1).replaceAll("''", "'");
    if (word[0] !== '"') return word;
    try {
      return JSON.parse(word);
    } catch {
      throw new NotPlain(this.at - word.length);
    }
  }
}
