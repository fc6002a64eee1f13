import { Composer, CST, isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, Parser, type YAMLMap } from "yaml";
import { type CasePath, InputError, type Place } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { quote } from "../suggest.ts";
import { jsonFinder, readJson, type Written } from "./json.ts";
import { isMap as isPlainMap } from "./schema.ts";
import { explainSyntax, findSlip } from "./slips.ts";

/** Lexemes that signal something to the parser, and take no room in the text. */
const CONTROL: readonly string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/** Each lexeme of a text, with the brackets open before it. `mark` is the lexeme itself if it is punctuation. */
function* lexemesOf(text: string): Generator<{ lexeme: string; mark: string; depth: number }> {
  const lexer = new Lexer();
  let [depth, previous] = [0, ""];
  for (const lexeme of lexer.lex(text)) {
    const mark = previous !== CST.SCALAR && /^[-:,[\]{}]$/.test(lexeme) ? lexeme : "";
    yield { lexeme, mark, depth };
    if (mark === "[" || mark === "{") depth++;
    else if (depth > 0 && (mark === "]" || mark === "}")) depth--;
    // YAML wants the lines within brackets indented, but a pasted list seldom is. The lexer has no option to allow that.
    if (depth > 0) Object.assign(lexer, { indentNext: 0 });
    previous = lexeme;
  }
}

/** A YAML or JSON text as plain values, with the way back from a path to a place in it. */
export class Source {
  readonly value: unknown;
  private readonly text: string;
  private readonly find: (path: CasePath) => Written;
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly targets = new Map<ParsedNode, ParsedNode>();
  private aliases = 0;
  private values = 0;

  constructor(
    text: string,
    private readonly file?: string,
  ) {
    // Pasting from a web page leaves no-break spaces in the indentation.
    this.text = text
      .replace(/^\uFEFF/, "")
      .replace(/\r\n?/g, "\n")
      .replace(/^[ \u00A0-]+|:\u00A0/gm, (run) => run.replaceAll("\u00A0", " "));
    const json = readJson(this.text);
    const root = json ? null : this.compose();
    this.value = json ?? this.convert(root, []);
    this.find = json ? jsonFinder(this.text) : (path) => this.findIn(root, path);
  }

  /** Where a value is written: at its key if that is asked for or it has parts, and at its parent if it is absent. */
  locate(path: CasePath, atKey = false): Place {
    const { start, key = start, spelling } = this.find(path);
    return this.placeAt(atKey || !spelling ? key : start);
  }

  spelling(path: CasePath): string | undefined {
    return this.find(path).spelling;
  }

  private findIn(root: ParsedNode | null, path: CasePath): Written {
    let node = root;
    let key: number | undefined;
    for (const step of path) {
      const parent = node && (this.targets.get(node) ?? node);
      const pair = isMap(parent) ? parent.items.find((item) => keyText(item.key) === String(step)) : undefined;
      const item = isSeq(parent) && typeof step === "number" ? parent.items.at(step) : undefined;
      if (!pair && !item) return { start: node?.range[0] ?? 0, key };
      [node, key] = pair ? [pair.value, pair.key.range[0]] : [item ?? null, undefined];
    }
    return { start: node?.range[0] ?? 0, key, spelling: isScalar(node) ? node.source : undefined };
  }

  private placeAt(offset: number): Place {
    const lines = this.text.slice(0, offset).split("\n");
    const place = { line: lines.length, column: lines[lines.length - 1].length + 1 };
    return this.file === undefined ? place : { file: this.file, ...place };
  }

  private error(message: string, offset: number, path: CasePath = []): InputError {
    return new InputError(message, path, this.placeAt(offset));
  }

  private tooDeep(offset: number): InputError {
    return this.error(`The case nests deeper than the limit of ${LIMITS.caseDepth}. Flatten it.`, offset);
  }

  private tooMany(offset: number): InputError {
    return this.error(`The case holds more than the limit of ${LIMITS.caseValues} values. Use fewer.`, offset);
  }

  /** Counts the entries of lists and maps before they are parsed, since the tree takes about 1 kB for each. */
  private checkEntries(): void {
    let [entries, offset, previous] = [0, 0, ""];
    for (const { lexeme, mark, depth } of lexemesOf(this.text)) {
      if (depth > LIMITS.caseDepth) throw this.tooDeep(offset);
      const startsEntry = depth > 0 ? /[[{,]/.test(previous) && !/[\]}]/.test(mark) : /[-:]/.test(mark);
      if (/^[^\s#]/.test(lexeme)) {
        if (startsEntry && ++entries >= LIMITS.caseValues) throw this.tooMany(offset);
        previous = mark;
      }
      if (!CONTROL.includes(lexeme)) offset += lexeme.length;
    }
  }

  private compose(): ParsedNode | null {
    if (this.text.length > LIMITS.caseValues) this.checkEntries();
    // The parser is fed by hand, so that nesting is refused before anything recurses into it.
    const parser = new Parser();
    const tokens: CST.Token[] = [];
    for (const { lexeme } of lexemesOf(this.text)) {
      for (const token of parser.next(lexeme)) {
        if (token.type === "error") throw this.syntaxError(token.message, token.offset);
        tokens.push(token);
      }
      if (parser.stack.length > LIMITS.caseDepth) throw this.tooDeep(parser.offset);
    }
    tokens.push(...parser.end());
    // The library's own check of repeated keys takes quadratic time, so `convertMap` makes it instead.
    const composer = new Composer({ uniqueKeys: false, schema: "core", resolveKnownTags: false });
    const [document, ...others] = composer.compose(tokens, true, this.text.length);
    const [fault] = [
      ...document.errors.filter(({ code }) => code !== "KEY_OVER_1024_CHARS"),
      ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED"),
    ];
    if (fault) throw this.syntaxError(fault.message, fault.pos[0]);
    const second = others.find(({ contents }) => !(isScalar(contents) && contents.value === null));
    if (second) throw this.error("A second document starts here. Keep one case in each file.", second.range[0]);
    return document.contents;
  }

  private syntaxError(message: string, offset: number): InputError {
    const slip = explainSyntax({ message, offset }, this.text);
    return this.error(slip.message, slip.offset);
  }

  private convert(node: ParsedNode | null, path: CasePath, aliased = false): unknown {
    if (node === null) return null;
    if (path.length > LIMITS.caseDepth) throw this.tooDeep(node.range[0]);
    if (++this.values > LIMITS.caseValues) throw this.tooMany(node.range[0]);
    if (isAlias(node)) return this.convert(this.follow(node, node.source), path, true);
    if (node.anchor && !aliased) this.anchors.set(node.anchor, node);
    const slip = findSlip(node, this.text, path);
    if (slip) throw this.error(slip.message, slip.offset, path);
    if (isScalar(node)) return node.value;
    if (isMap(node)) return this.convertMap(node, path, aliased);
    return node.items.map((item, k) => this.convert(item, [...path, k], aliased));
  }

  private follow(alias: ParsedNode, name: string): ParsedNode {
    if (++this.aliases > LIMITS.yamlAliases) {
      const message = `Aliases are expanded more than the limit of ${LIMITS.yamlAliases} times. Use parameters instead.`;
      throw this.error(message, alias.range[0]);
    }
    const target = this.targets.get(alias) ?? this.anchors.get(name);
    if (!target) {
      const message = `A leading * makes an alias, and no anchor ${quote(`&${name}`)} comes before it. Define one, or put the text in quotes, as in "*".`;
      throw this.error(message, alias.range[0]);
    }
    this.targets.set(alias, target);
    return target;
  }

  private convertMap(node: YAMLMap.Parsed, path: CasePath, aliased: boolean): unknown {
    const entries = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    for (const { key, value } of node.items) {
      const offset = (key ?? node).range[0];
      // A key is checked as a value is, but does not count as one.
      this.values--;
      this.convert(key, path, aliased);
      const name = keyText(key);
      if (name === undefined) throw this.error("A key must be plain text. Put it in quotes.", offset, path);
      if (entries.has(name))
        throw this.error(`The key ${quote(name)} is given twice. Keep one.`, offset, [...path, name]);
      const entry = this.convert(value, [...path, name], aliased);
      const bases = name === "<<" && isScalar(key) && key.type === "PLAIN" ? [entry].flat() : [];
      if (bases.length === 0 || !bases.every(isPlainMap)) entries.set(name, entry);
      else for (const base of bases.reverse()) for (const pair of Object.entries(base)) merged.push(pair);
    }
    // fromEntries makes own properties, even of "__proto__".
    return Object.fromEntries([...merged, ...entries]);
  }
}

/** Keys are names, so they keep their spelling. */
function keyText(key: ParsedNode | null): string | undefined {
  return isScalar(key) ? key.source : undefined;
}
