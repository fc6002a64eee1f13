export interface Slip {
  readonly message: string;
  readonly offset: number;
}

const CLOSERS = new Map([
  ["[", "]"],
  ["{", "}"],
]);

/** A text in quotes, a mark, a quote that is never closed, or a plain value up to the next mark. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[[\]{},"']|:(?=[\s[\]{},]|$)|(?<=["']):|\S(?:[^\s[\]{},:]|:(?![\s[\]{},]|$)| +(?=[^\s#]))*/g;

interface Opener {
  readonly mark: string;
  readonly offset: number;
  /** The indentation of the line on which the bracket opens. */
  readonly indent: number;
}

export const unclosedQuote = (mark: string, offset: number): Slip => ({
  message: `the quote that opens here is never closed. Put a ${mark} at the end of the text.`,
  offset,
});

/** Follows brackets, and the commas and quotes within them, over the lines of a text that is not valid. */
export class Brackets {
  private readonly open: Opener[] = [];
  /** Where the last value ended, or undefined if a bracket, comma or colon has come since. */
  private valueEnd: number | undefined;
  private last = "";
  /** Whether the colon of the current entry has been read. */
  private hasKey = false;

  get innermost(): Opener | undefined {
    return this.open.at(-1);
  }

  /** The error for the innermost bracket that is still open, if there is one. */
  unclosed(): Slip | undefined {
    const opener = this.innermost;
    if (!opener) return undefined;
    const { mark, offset } = opener;
    return { message: `the ${mark} that opens here is never closed. Add its ${CLOSERS.get(mark)}.`, offset };
  }

  /** Reads the rest of a line, which starts at `start` in the text, with a bracket or within one. */
  read(rest: string, start: number, indent: number): Slip | undefined {
    for (const { 0: token, index } of rest.matchAll(TOKEN)) {
      if (token.startsWith("#")) break;
      const slip = this.take(token.trimEnd(), start + index, indent, index === 0);
      if (slip) return slip;
    }
    return undefined;
  }

  private take(token: string, offset: number, indent: number, first: boolean): Slip | undefined {
    const { innermost, valueEnd, last, hasKey } = this;
    this.last = token;
    this.valueEnd = undefined;
    if (!innermost && !first) {
      if (token === "]" || token === "}") return { message: `this ${token} closes nothing. Take it out.`, offset };
      return { message: "this comes after the last bracket has closed. Take it out, or move it inside.", offset };
    }
    if (token === "]" || token === "}") {
      if (CLOSERS.get(innermost?.mark ?? "") !== token) return this.unclosed();
      this.open.pop();
      if (this.innermost) this.valueEnd = offset + 1;
    } else if (token === ",") {
      this.hasKey = false;
      if (last === "," || CLOSERS.has(last))
        return { message: "this comma has no value before it. Take it out.", offset };
    } else if (token === ":") {
      this.hasKey = true;
      if (hasKey) return { message: "a comma is missing before this key. Put one between the entries.", offset };
    } else if (token === '"' || token === "'") return unclosedQuote(token, offset);
    else if (valueEnd !== undefined) {
      const mark = innermost?.mark === "{" && !hasKey ? "colon" : "comma";
      return { message: `a ${mark} is missing here. Put one before what follows.`, offset: valueEnd };
    } else if (CLOSERS.has(token)) {
      this.open.push({ mark: token, offset, indent });
      this.hasKey = false;
    } else if (!/^&\S+$/.test(token)) this.valueEnd = offset + token.length;
    return undefined;
  }
}
