/** What an expression is while it is being compiled. Code is WebAssembly text in its folded form. */
import ts from "typescript";

export interface Scalar {
  readonly kind: "i32" | "f64";
  readonly code: string;
  readonly constant?: number;
}

/** `view` is the place in the list of views in base/wasm.ts. */
export const ELEMENTS = {
  Float64Array: { view: 0, shift: 3, kind: "f64", load: "f64.load", store: "f64.store" },
  Float32Array: { view: 1, shift: 2, kind: "f64", load: "f32.load", store: "f32.store" },
  Int32Array: { view: 2, shift: 2, kind: "i32", load: "i32.load", store: "i32.store" },
  Uint8Array: { view: 3, shift: 0, kind: "i32", load: "i32.load8_u", store: "i32.store8" },
} as const;

export type Element = (typeof ELEMENTS)[keyof typeof ELEMENTS];

export interface List {
  readonly kind: "list";
  readonly element: Element;
  readonly address: string;
  readonly length: string;
  /** The arguments that it may be part of, as JavaScript. */
  readonly sources: readonly string[];
}

/** An object among the arguments. Only the properties that are read are passed. */
export interface Holder {
  readonly kind: "holder";
  readonly source: string;
}

export type Value = Scalar | List | Holder | { readonly kind: "void"; readonly code: string };

export function refuse(node: ts.Node, why = "This cannot be compiled to WebAssembly"): never {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  throw new Error(`${file.fileName}:${line + 1}: ${why}: ${node.getText().split("\n")[0]}`);
}

export function literal(
  constant: number,
  kind: Scalar["kind"] = Object.is(constant | 0, constant) ? "i32" : "f64",
): Scalar {
  const text = Object.is(constant, -0) ? "-0" : String(constant).replace("Infinity", "inf").replace("NaN", "nan");
  return { kind, code: `(${kind}.const ${text})`, constant };
}

export function apply(kind: Scalar["kind"], instruction: string, ...operands: string[]): Scalar {
  return { kind, code: `(${instruction} ${operands.join(" ")})` };
}

/** Runs some instructions, and then gives a value. */
export function sequence(code: readonly string[], last: Scalar): Scalar {
  return apply(last.kind, `block (result ${last.kind})`, ...code, last.code);
}

export function convert(value: Scalar, kind: Scalar["kind"]): string {
  if (value.kind === kind) return value.code;
  if (value.constant !== undefined) return literal(kind === "i32" ? value.constant | 0 : value.constant, kind).code;
  return `(${kind === "f64" ? "f64.convert_i32_s" : "i32.trunc_sat_f64_s"} ${value.code})`;
}

export function commonKind(...values: Scalar[]): Scalar["kind"] {
  return values.every(({ kind }) => kind === "i32") ? "i32" : "f64";
}

/** The instruction for integers and for doubles, where each exists. */
const OPERATORS: Record<string, [whole?: string, real?: string, fold?: (a: number, b: number) => number]> = {
  "+": ["add", "add", (a, b) => a + b],
  "-": ["sub", "sub", (a, b) => a - b],
  "*": ["mul", "mul", (a, b) => a * b],
  "/": [undefined, "div", (a, b) => a / b],
  "%": ["rem_s"],
  "&": ["and"],
  "|": ["or"],
  "^": ["xor"],
  "<<": ["shl"],
  ">>": ["shr_s"],
};
const COMPARISONS: Record<string, string> = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "===": "eq", "!==": "ne" };

export function operate(operator: string, a: Scalar, b: Scalar, node: ts.Node): Scalar {
  const common = commonKind(a, b);
  const comparison = COMPARISONS[operator];
  if (comparison) {
    const signed = common === "i32" && !operator.includes("==") ? "_s" : "";
    return apply("i32", `${common}.${comparison}${signed}`, convert(a, common), convert(b, common));
  }
  const [whole, real, fold] = OPERATORS[operator] ?? refuse(node);
  if (operator === "%" && common === "f64") refuse(node, "A remainder needs whole numbers");
  if (fold && a.constant !== undefined && b.constant !== undefined) return literal(fold(a.constant, b.constant));
  const kind = !real || (whole && common === "i32") ? "i32" : "f64";
  return apply(kind, `${kind}.${kind === "i32" ? whole : real}`, convert(a, kind), convert(b, kind));
}

export function load({ element }: List, address: string, offset: number): Scalar {
  const code = `(${element.load} offset=${offset} ${address})`;
  return { kind: element.kind, code: element === ELEMENTS.Float32Array ? `(f64.promote_f32 ${code})` : code };
}

export function store({ element }: List, address: string, offset: number, value: Scalar): string {
  const code = convert(value, element.kind);
  const stored = element === ELEMENTS.Float32Array ? `(f32.demote_f64 ${code})` : code;
  return `(${element.store} offset=${offset} ${address} ${stored})`;
}

export function addressOf({ address, element }: List, index: string): string {
  return `(i32.add ${address} (i32.shl ${index} (i32.const ${element.shift})))`;
}

/** What a type annotation names, leaving aside null and undefined. */
export function typeName(type: ts.TypeNode | undefined): string | undefined {
  return type?.getText().replace(/ \| (null|undefined)/g, "");
}

export function elementNamed(name: string | undefined): Element | undefined {
  return ELEMENTS[name as keyof typeof ELEMENTS];
}

export function unwrap(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) || ts.isAsExpression(node) ? unwrap(node.expression) : node;
}
