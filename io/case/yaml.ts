import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLMap,
} from "yaml";
import { type CasePath, InputError, type Place } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { quote } from "../suggest.ts";
import { NotPlain, PlainText } from "./plain.ts";
import { isMap as isPlainMap } from "./schema.ts";
import { explainSyntax, findSlip } from "./slips.ts";

/** A YAML or JSON text as plain values, with the way back from a path to a place in it. */
export class Source {
  readonly value: unknown;
  private readonly text: string;
  private readonly file: string | undefined;
  private readonly plain: PlainText | undefined;
  private readonly root: ParsedNode | null;
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly targets = new Map<ParsedNode, ParsedNode>();
  private aliases = 0;
  private values = 0;

  constructor(text: string, file?: string) {
    this.file = file;
    // Pasting from a web page leaves no-break spaces in the indentation.
    this.text = text
      .replace(/^\uFEFF/, "")
      .replace(/\r\n?/g, "\n")
      .replace(/^[ \u00A0-]+|:\u00A0/gm, (run) => run.replaceAll("\u00A0", " "));
    this.plain = this.readPlain();
    this.root = this.plain ? null : this.compose();
    this.value = this.plain ? this.plain.value : this.convert(this.root, []);
  }

  /** Where a value is written: at its key if that is asked for or it has parts, and at its parent if it is absent. */
  locate(path: CasePath, atKey = false): Place {
    if (this.plain) {
      const { start, key = start, spelling } = this.plain.find(path);
      return this.placeAt(atKey || spelling === undefined ? key : start);
    }
    const { node, key, complete } = this.find(path);
    const start = complete && !atKey && isScalar(node) && node.source !== "" ? node : (key ?? node);
    return this.placeAt(start?.range[0] ?? 0);
  }

  spelling(path: CasePath): string | undefined {
    if (this.plain) return this.plain.find(path).spelling;
    const { node, complete } = this.find(path);
    return complete && isScalar(node) ? node.source : undefined;
  }

  private find(path: CasePath): { node: ParsedNode | null; key?: ParsedNode; complete: boolean } {
    let node = this.root;
    let key: ParsedNode | undefined;
    for (const step of path) {
      const parent = node && (this.targets.get(node) ?? node);
      const pair = isMap(parent) ? parent.items.find((item) => keyText(item.key) === String(step)) : undefined;
      const item = isSeq(parent) && typeof step === "number" ? parent.items.at(step) : undefined;
      if (!pair && !item) return { node, key, complete: false };
      [node, key] = pair ? [pair.value, pair.key] : [item ?? null, undefined];
    }
    return { node, key, complete: true };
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

  /** Undefined if the text is not plain, and short enough for the full parser. */
  private readPlain(): PlainText | undefined {
    try {
      return new PlainText(this.text);
    } catch (stop) {
      if (!(stop instanceof NotPlain)) throw stop;
      if (stop.limit) throw stop.limit === "depth" ? this.tooDeep(stop.offset) : this.tooMany(stop.offset);
      const separator = /[,\n]/g;
      for (let count = 0; count <= LIMITS.yamlEntries; count++) if (!separator.test(this.text)) return undefined;
      throw this.error(
        `Past the limit of ${LIMITS.yamlEntries} commas and lines, a case must be JSON or plain YAML, and here it is neither. Look for a slip, a repeated key, an anchor, or text that runs over lines.`,
        stop.offset,
      );
    }
  }

  private compose(): ParsedNode | null {
    // The parser is fed by hand, so that nesting is refused before anything recurses into it.
    const parser = new Parser();
    const tokens: CST.Token[] = [];
    for (const lexeme of new Lexer().lex(this.text)) {
      for (const token of parser.next(lexeme)) {
        if (token.type === "error") throw this.syntaxError(token.message, token.offset);
        tokens.push(token);
      }
      if (parser.stack.length > LIMITS.caseDepth) throw this.tooDeep(parser.offset);
    }
    tokens.push(...parser.end());
    const composer = new Composer({ uniqueKeys: false, schema: "core", resolveKnownTags: false });
    const [document, ...others] = composer.compose(tokens, true, this.text.length);
    const [fault] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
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
