import { join } from "node:path";
import ts from "typescript";
import { ROOT, read } from "./manual.ts";

const { ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = ts;

const isInternal = (symbol) => symbol.getJsDocTags().some(({ name }) => name === "internal");
const isForeign = (symbol) => symbol.declarations?.every((node) => /node_modules/.test(node.getSourceFile().fileName));
const modifiersOf = (symbol) => (symbol.valueDeclaration ? ts.getCombinedModifierFlags(symbol.valueDeclaration) : 0);

/** Writes types by their structure, with members in order, so that only what a user can depend on shows. */
class Speller {
  /** The types that are written by name. */
  readonly names = new Map();
  /** Those of them that no entry exports, in order of first use. */
  readonly unexported = [];

  constructor(private readonly checker: ts.TypeChecker) {}

  type(type) {
    const { checker, names } = this;
    if (names.has(type) && !type.typeParameters) return names.get(type);
    const symbol =
      type.aliasSymbol ?? (type.objectFlags & (ObjectFlags.Reference | ObjectFlags.Interface) && type.symbol);
    if (!symbol || checker.isTupleType(type) || checker.isArrayType(type)) return this.structure(type);
    const given = type.aliasSymbol
      ? type.aliasTypeArguments
      : checker.getTypeArguments(type).slice(0, type.target?.typeParameters?.length);
    const name =
      names.get(checker.getDeclaredTypeOfSymbol(symbol)) ??
      (isForeign(symbol) && !(type.aliasSymbol && given) && symbol.name);
    if (name) return given?.length ? `${name}<${given.map((each) => this.type(each)).join(", ")}>` : name;
    if (given?.length) return this.structure(type);
    const taken = [...names.values()].includes(symbol.name);
    names.set(type, taken ? `${symbol.name}2` : symbol.name);
    this.unexported.push(type);
    return names.get(type);
  }

  structure(type, separator = " ") {
    const { checker } = this;
    if (type.isUnion() && !(type.flags & TypeFlags.Boolean)) return this.union(type.types);
    if (checker.isTupleType(type)) {
      return `${type.target.readonly ? "readonly " : ""}[${checker
        .getTypeArguments(type)
        .map((each) => this.type(each))
        .join(", ")}]`;
    }
    if (checker.isArrayType(type)) {
      return `${type.symbol.name === "Array" ? "" : "readonly "}${this.part(checker.getTypeArguments(type)[0])}[]`;
    }
    if (type.isIntersection() && type.types.some(({ flags }) => !(flags & TypeFlags.Object)))
      return type.types.map((each) => this.type(each)).join(" & ");
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)))
      return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    const members = [
      ...checker.getSignaturesOfType(type, SignatureKind.Call).map((each) => this.signature(each)),
      ...checker.getIndexInfosOfType(type).map((index) => `[${this.type(index.keyType)}]: ${this.type(index.type)}`),
      ...checker
        .getPropertiesOfType(type)
        .filter((member) => !isInternal(member) && !(modifiersOf(member) & ts.ModifierFlags.Private))
        .filter((member) => !(type.isClass() && isForeign(member)))
        .map((member) => this.member(member))
        .sort(),
    ];
    return `{${members.map((member) => `${separator}${member};`).join("")}${separator[0]}}`;
  }

  signature(signature) {
    const parameters = signature.parameters.map((each) => this.member(each));
    return `${this.generics(signature.typeParameters)}(${parameters.join(", ")}): ${this.type(signature.getReturnType())}`;
  }

  generics(parameters) {
    const spell = (each) => [each.symbol.name, ...[each.getConstraint() ?? []].flat().map((bound) => this.type(bound))];
    return parameters?.length ? `<${parameters.map((each) => spell(each).join(" extends ")).join(", ")}>` : "";
  }

  private member(symbol) {
    const { checker } = this;
    const { valueDeclaration: node } = symbol;
    const optional =
      symbol.flags & SymbolFlags.Optional || (node && ts.isParameter(node) && checker.isOptionalParameter(node));
    const type = checker.getTypeOfSymbol(symbol);
    const given =
      optional && type.isUnion() ? type.types.filter(({ flags }) => !(flags & TypeFlags.Undefined)) : undefined;
    const name = symbol.name.replace(/^__\d+$/, "_");
    return `${name}${optional ? "?" : ""}: ${given ? this.union(given, true) : this.type(type)}`;
  }

  /** The compiler dissolves a union within another, so the exported ones are put together again. */
  private union(types, mayBeWhole = false) {
    const left = new Set(types);
    const parts = [];
    const known = [...this.names]
      .filter(([type]) => type.isUnion() && !this.unexported.includes(type))
      .sort(([a], [b]) => b.types.length - a.types.length);
    for (const [{ types: own }, name] of known) {
      if ((own.length === types.length && !mayBeWhole) || !own.every((each) => left.has(each))) continue;
      for (const each of own) left.delete(each);
      parts.push(name);
    }
    return [...parts, ...[...left].map((each) => this.type(each))]
      .sort()
      .join(" | ")
      .replace(/false \| (.*)true/, "$1boolean");
  }

  private part(type) {
    const text = this.type(type);
    return /^readonly | \| /.test(text) ? `(${text})` : text;
  }
}

/** Every export of the package's entries with its type, and then the types that those reach. */
export function describeEntries(paths: Record<string, string[]>): string {
  const { options } = ts.parseJsonConfigFileContent(
    { ...JSON.parse(read("tsconfig.json")), include: [] },
    ts.sys,
    ROOT,
  );
  const files = Object.values(paths).map(([file]) => join(ROOT, file));
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const speller = new Speller(checker);
  const entries = files.map((file) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map((each) => [each.name, each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  for (const [name, symbol] of entries.flat()) {
    if (symbol.flags & SymbolFlags.Type) speller.names.set(checker.getDeclaredTypeOfSymbol(symbol), name);
  }
  const define = (keyword, name, type) =>
    `${keyword} ${name}${speller.generics(type.aliasTypeArguments?.filter((each) => each.isTypeParameter()) ?? type.typeParameters)} = ${speller.structure(type, "\n  ")}`;
  const describe = ([name, symbol]) => {
    const signatures = (kind) =>
      checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), kind).map((each) => speller.signature(each));
    if (symbol.flags & SymbolFlags.Function)
      return signatures(SignatureKind.Call).map((each) => `function ${name}${each}`);
    if (symbol.flags & SymbolFlags.Variable) return `const ${name}: ${speller.type(checker.getTypeOfSymbol(symbol))}`;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!(symbol.flags & SymbolFlags.Class)) return define("type", name, type);
    return [define("class", name, type), ...signatures(SignatureKind.Construct).map((each) => `new ${name}${each}`)];
  };
  const sections = Object.keys(paths).map((entry, k) => [`# ${entry}`, ...entries[k].flatMap(describe)]);
  const reached = [];
  for (const type of speller.unexported) reached.push(define("type", speller.names.get(type), type));
  return `${[...sections, ["# Not exported by name", ...reached.sort()]]
    .map((lines) => lines.join("\n"))
    .join("\n\n")
    .replaceAll("<ArrayBufferLike>", "")}\n`;
}
