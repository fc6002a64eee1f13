/** A property, its value, and whether that is marked `!important`. */
export type Declaration = readonly [name: string, value: string, important: boolean];

export interface Rule {
  readonly selectors: string;
  readonly declarations: readonly Declaration[];
  /** The at-rule round it, if that holds only for some viewers. */
  readonly condition?: string;
}

/** A comment, a string, a bracket with its contents, an escape or a mark of structure. One that is not closed runs on. */
const TOKEN = /\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"?|'[^'\n]*'?|\([^(){}]*\)|\\.|[{};]/g;

/** Cuts CSS at each `{`, `}` and `;`, and drops its comments. Gives each piece with the mark that ends it. */
function* piecesOf(css: string): Generator<[text: string, end: string]> {
  let [text, at] = ["", 0];
  for (const { 0: token, index } of css.matchAll(TOKEN)) {
    text += css.slice(at, index);
    at = index + token.length;
    if (/^[{};]/.test(token)) {
      yield [text.trim(), token];
      text = "";
    } else if (!token.startsWith("/*")) text += token;
  }
  yield [(text + css.slice(at)).trim(), ";"];
}

function declarationOf(text: string): Declaration[] {
  const colon = text.indexOf(":");
  if (colon < 0) return [];
  const [value, mark] = text.slice(colon + 1).split(/!\s*important$/i);
  return [[text.slice(0, colon).trim().toLowerCase(), value.trim(), mark !== undefined]];
}

export function parseDeclarations(style: string): Declaration[] {
  return [...piecesOf(style)].flatMap(([text]) => declarationOf(text));
}

/** The rules of a style sheet that a screen may use, in their order. */
export function parseSheet(css: string): Rule[] {
  const rules: Rule[] = [];
  const open: { declarations?: Declaration[]; condition?: string; unused?: boolean }[] = [];
  for (const [text, end] of piecesOf(css)) {
    const outer = open.at(-1) ?? {};
    if (end !== "{") {
      outer.declarations?.push(...declarationOf(text));
      if (end === "}") open.pop();
    } else if (outer.unused || /^@(?!media|supports|layer|container|scope)|^@media\s+(only\s+)?print$/i.test(text)) {
      open.push({ unused: true });
    } else if (text.startsWith("@")) {
      const always = /^@media\s+(only\s+)?(screen|all)$|^@layer/i.test(text);
      open.push({ condition: outer.condition ?? (always ? undefined : text) });
    } else {
      const declarations: Declaration[] = [];
      rules.push({ selectors: text, declarations, condition: outer.declarations ? "a nested rule" : outer.condition });
      open.push({ declarations });
    }
  }
  return rules;
}
