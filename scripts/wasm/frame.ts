/** The locals and arguments of the one WebAssembly function into which a kernel and all that it calls are written. */
import ts from "typescript";
import { type Element, elementNamed, type List, refuse, type Scalar, typeName, type Value } from "./values.ts";

export class Frame {
  readonly parameters = ["(param $free i32)"];
  readonly locals: string[] = [];
  /** By the JavaScript that gives each, at the head of the kernel. */
  readonly arguments = new Map<string, Scalar | List>();
  readonly written = new Set<string>();
  readonly imports = new Map<string, number>();
  /** The imports of interfaces' methods. */
  readonly foreign = new Set<string>();
  /** Runs first, to write the tables of constants. */
  readonly prologue: string[] = [];
  readonly tables = new Map<ts.Node, List>();
  private count = 0;

  /** `reals` holds the variables that began whole and were later given a fraction. */
  constructor(
    readonly checker: ts.TypeChecker,
    readonly reals: Set<string>,
  ) {}

  label(): string {
    return `$${this.count++}`;
  }

  local(type: Scalar["kind"] | "v128"): string {
    const name = this.label();
    this.locals.push(`(local ${name} ${type})`);
    return name;
  }

  /** Appends to `code` what evaluates a value once, and returns what reads it back. */
  hold(value: Scalar, code: string[]): Scalar {
    if (value.constant !== undefined) return value;
    const name = this.local(value.kind);
    code.push(`(local.set ${name} ${value.code})`);
    return { kind: value.kind, code: `(local.get ${name})` };
  }

  /** A list of zeros that lasts until the kernel returns. For want of room, the call is handed to JavaScript. */
  allocate(element: Element, count: Scalar, code: string[]): List {
    const length = this.hold(count, code).code;
    const address = this.hold({ kind: "i32", code: "(local.get $free)" }, code).code;
    const bytes = `(i32.and (i32.add (i32.shl ${length} (i32.const ${element.shift})) (i32.const 15)) (i32.const -16))`;
    const room = `(i32.sub (i32.shl (memory.size) (i32.const 16)) ${address})`;
    code.push(
      `(if (i32.or (i32.gt_u ${length} (i32.const ${2 ** 24})) (i32.gt_u ${bytes} ${room})) (then (call $handOver)))`,
      `(memory.fill ${address} (i32.const 0) ${bytes})`,
      `(local.set $free (i32.add ${address} ${bytes}))`,
    );
    return { kind: "list", element, address, length, sources: [] };
  }

  /** What comes in from JavaScript as `source`, by the annotation on its declaration. */
  argument(source: string, declaration: ts.Node): Value {
    const known = this.arguments.get(source);
    if (known) return known;
    const name = typeName((declaration as ts.ParameterDeclaration).type) ?? refuse(declaration, "Annotate its type");
    const element = elementNamed(name);
    if (!element && !["number", "Int", "boolean"].includes(name)) return { kind: "holder", source };
    const parameter = (kind: Scalar["kind"]): Scalar => {
      const label = this.label();
      this.parameters.push(`(param ${label} ${kind})`);
      return { kind, code: `(local.get ${label})` };
    };
    const value: Scalar | List = element
      ? { kind: "list", element, address: parameter("i32").code, length: parameter("i32").code, sources: [source] }
      : parameter(name === "number" ? "f64" : "i32");
    this.arguments.set(source, value);
    return value;
  }

  /** What a name refers to, through any imports. */
  declarationOf(node: ts.Node): ts.Declaration | undefined {
    const symbol = this.checker.getSymbolAtLocation(node);
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return target?.valueDeclaration;
  }

  propertyOf(pattern: ts.ObjectBindingPattern, name: string): ts.Declaration {
    return this.checker.getTypeAtLocation(pattern).getProperty(name)?.valueDeclaration ?? refuse(pattern);
  }
}
