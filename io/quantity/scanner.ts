import { quote } from "../suggest.ts";
import { QuantityError } from "./value.ts";

export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
/** The blocks of Unicode that hold letters. `\p{L}` would cost each start half a millisecond for each pattern. */
export const LETTERS = "A-Za-zªµºÀ-ÖØ-öø-˿Ͱ-\u1FFFₐ-ₜℊ-ⅉⰀ-\u2DFF\u3040-\uD7FF\uF900-\uFDFF\u{1D400}-\u{1D7CB}";
export const NAME = new RegExp(`[${LETTERS}_][${LETTERS}\\d_₀-₉]*`, "uy");

const KEY = `${NAME.source}|'[^']+'|"[^"]+"`;
/** A name with further keys, as in `we.current` or `rates[0]`, or a name in quotes. */
const PATH = new RegExp(`(?:${KEY})(?:\\.(?:${KEY})|\\[\\d+\\])+|'[^']+'|"[^"]+"`, "uy");
const KEYS = new RegExp(`${KEY}|\\d+`, "gu");

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

/** Turns what is pasted from a paper into what is typed on a keyboard. */
function plainText(text: string): string {
  return text
    .replace(/[\u00AD\u200B\u2060\uFEFF]/g, "")
    .replace(/[−–‐‑]/g, "-")
    .replace(/\*\*/g, "^")
    .replace(/[·⋅∙×•]/g, "*")
    .replace(
      /[⁰¹²³⁴-⁹⁻⁺]+/g,
      (run) => `^${[...run].map((sign) => "0123456789-+"[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    )
    .replace(/\s+/g, " ")
    .trim();
}

/** A cursor over a quantity. There is no token list, since `cm-2` splits one way in a unit and another elsewhere. */
export class Scanner {
  readonly text: string;
  position = 0;

  constructor(text: string) {
    this.text = plainText(text);
  }

  /** Consumes a match of a sticky pattern that starts exactly here. */
  takeTight(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text)?.[0];
    if (match !== undefined) this.position += match.length;
    return match;
  }

  /** As `takeTight`, but after any space. */
  take(pattern: RegExp): string | undefined {
    const start = this.position;
    if (this.text[start] === " ") this.position++;
    const match = this.takeTight(pattern);
    if (match === undefined) this.position = start;
    return match;
  }

  peek(pattern: RegExp): string | undefined {
    const start = this.position;
    const match = this.take(pattern);
    this.position = start;
    return match;
  }

  /** Consumes a name with further keys, and returns the keys, if it passes the test. */
  takePath(test: (keys: readonly string[]) => boolean = () => true): string[] | undefined {
    const keys = this.peek(PATH)
      ?.match(KEYS)
      ?.map((key) => key.replace(/^['"](.*).$/, "$1"));
    return keys && test(keys) && this.take(PATH) ? keys : undefined;
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** The error for finding something other than `wanted` here. It names the usual slips. */
  unexpected(wanted: string): QuantityError {
    const rest = this.text.slice(this.position).trim();
    if (rest === "") return new QuantityError(`it ends where ${wanted} should follow. Complete it.`);
    if (/^,\d/.test(rest)) return new QuantityError("it has a decimal comma. Write a point, and no thousands mark.");
    if (rest.startsWith(";"))
      return new QuantityError("it has a semicolon. Part values with commas, and write decimal points.");
    if (/^[“”‘’„]/.test(rest)) return new QuantityError("it has curly quotes. Use straight quotes, or none.");
    return new QuantityError(`${quote(rest)} stands where ${wanted} should be. Correct it or take it out.`);
  }
}
