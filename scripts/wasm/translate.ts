/** Turns the statements and expressions of one call into WebAssembly text. Calls are written in place. */
import ts from "typescript";
import type { Frame } from "./frame.ts";
import { pairedLoop } from "./lanes.ts";
import { callForeign, callMath, callMethod } from "./library.ts";
import {
  addressOf,
  apply,
  commonKind,
  convert,
  ELEMENTS,
  elementNamed,
  type List,
  literal,
  load,
  operate,
  refuse,
  type Scalar,
  sequence,
  store,
  typeName,
  unwrap,
  type Value,
} from "./values.ts";

export type Callable = ts.FunctionDeclaration | ts.MethodDeclaration;

const DEEPEST = 16;
const CONSTANTS: Record<string, number> = {
  true: 1,
  false: 0,
  "Math.PI": Math.PI,
  "Number.POSITIVE_INFINITY": Number.POSITIVE_INFINITY,
  "Number.NEGATIVE_INFINITY": Number.NEGATIVE_INFINITY,
  "Number.EPSILON": Number.EPSILON,
};

function isScalar(value: Value): value is Scalar {
  return value.kind === "i32" || value.kind === "f64";
}

/** One call of a function, written in place. */
export class Translator {
  private readonly names = new Map<ts.Node, Value>();
  /** Where `break` and `continue` go, innermost last. */
  private readonly loops: string[] = [];
  private readonly exit: string;
  private result?: Scalar;

  constructor(
    readonly frame: Frame,
    private readonly callable: Callable,
    /** The chain of calls that leads here, which is the same in each attempt at compiling. */
    private readonly path: string,
    private readonly self: Value | undefined,
  ) {
    this.exit = frame.label();
  }

  /** The whole call. `given` gives each argument, or nothing for its default. */
  call(
    given: (parameter: ts.ParameterDeclaration, k: number) => Value | undefined,
  ): Scalar | (Value & { kind: "void" }) {
    const { callable } = this;
    const code: string[] = [];
    callable.parameters.forEach((parameter, k) => {
      this.bind(parameter, given(parameter, k) ?? this.value(parameter.initializer ?? refuse(parameter)), code);
    });
    code.push(`(block ${this.exit}`, this.statement(callable.body ?? refuse(callable)), ")");
    return this.result ? sequence(code, this.result) : { kind: "void", code: code.join("\n") };
  }

  scalar(node: ts.Expression): Scalar {
    const value = this.value(node);
    return isScalar(value) ? value : refuse(node, "A number is needed");
  }

  list(node: ts.Expression, writes = false): List {
    const value = this.value(node);
    if (value.kind !== "list") refuse(node, "A typed array is needed");
    if (writes) for (const source of value.sources) this.frame.written.add(source);
    return value;
  }

  /** `operator` is empty for a plain assignment. Leaves the new value. */
  assign(target: ts.Expression, operator: string, operand: Scalar): Scalar {
    const { frame } = this;
    const combined = (old: Scalar): Scalar => (operator ? operate(operator, old, operand, target) : operand);
    if (ts.isElementAccessExpression(target)) {
      const code: string[] = [];
      const list = this.list(target.expression, true);
      const [place, offset] = this.place(list, target.argumentExpression);
      const address = frame.hold({ kind: "i32", code: place }, code).code;
      const value = frame.hold(combined(load(list, address, offset)), code);
      return sequence([...code, store(list, address, offset, value)], value);
    }
    const declaration = (ts.isIdentifier(target) && frame.declarationOf(target)) || refuse(target);
    const variable = this.names.get(declaration);
    if (!variable || !isScalar(variable)) refuse(target, "Only a local number or an element can be changed");
    return { kind: variable.kind, code: this.update(declaration, variable, combined(variable)) };
  }

  private key(node: ts.Node): string {
    return `${this.path}/${node.pos}`;
  }

  /** A variable is whole until it is given a fraction; then the kernel is compiled again. */
  private kindOf(node: ts.Node, value: Scalar): Scalar["kind"] {
    if (typeName((node as ts.VariableDeclaration).type) === "Int") return "i32";
    return this.frame.reals.has(this.key(node)) ? "f64" : value.kind;
  }

  private update(declaration: ts.Node, variable: Scalar, value: Scalar): string {
    if (variable.kind === "i32" && value.kind === "f64") this.frame.reals.add(this.key(declaration));
    return `${variable.code.replace("local.get", "local.tee").slice(0, -1)} ${convert(value, variable.kind)})`;
  }

  private bind(
    declaration: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
    value: Value,
    code: string[],
  ): void {
    const { frame } = this;
    const { name } = declaration;
    if (ts.isObjectBindingPattern(name) && value.kind === "holder") {
      for (const element of name.elements) {
        const property = (element.propertyName ?? element.name).getText();
        // The kernel's own parameters are taken apart by JavaScript.
        const own = ts.isIdentifier(element.name) ? element.name.text : "";
        const source = value.source ? `${value.source}.${property}` : own;
        this.bind(element, frame.argument(source, frame.propertyOf(name, property)), code);
      }
    } else if (!ts.isIdentifier(name) || value.kind === "void") refuse(declaration);
    else if (value.kind === "holder") this.names.set(declaration, value);
    else if (value.kind === "list") {
      const [address, length] = [value.address, value.length].map(
        (each) => frame.hold({ kind: "i32", code: each }, code).code,
      );
      this.names.set(declaration, { ...value, address, length });
    } else {
      const kind = this.kindOf(declaration, value);
      this.names.set(declaration, frame.hold({ kind, code: convert(value, kind) }, code));
    }
  }

  private statement(node: ts.Statement | ts.VariableDeclarationList): string {
    if (ts.isBlock(node)) return node.statements.map((each) => this.statement(each)).join("\n");
    if (ts.isVariableStatement(node)) return this.statement(node.declarationList);
    if (ts.isExpressionStatement(node)) return this.effect(node.expression);
    if (ts.isForStatement(node)) return this.loop(node.statement, node.condition, node);
    if (ts.isWhileStatement(node)) return this.loop(node.statement, node.expression);
    if (ts.isBreakStatement(node) && !node.label) return `(br ${this.loops.at(-1)}_end)`;
    if (ts.isContinueStatement(node) && !node.label) return `(br ${this.loops.at(-1)}_next)`;
    // JavaScript then makes the call, and throws.
    if (ts.isThrowStatement(node)) return "(call $handOver)";
    if (ts.isVariableDeclarationList(node)) {
      const code: string[] = [];
      for (const each of node.declarations) this.bind(each, this.initial(each.initializer, code), code);
      return code.join("\n");
    }
    if (ts.isIfStatement(node)) {
      const branches = [node.thenStatement, node.elseStatement].map((each) => (each ? this.statement(each) : ""));
      return `(if ${this.truth(node.expression)} (then ${branches[0]}) (else ${branches[1]}))`;
    }
    if (!ts.isReturnStatement(node)) refuse(node);
    if (!node.expression) return `(br ${this.exit})`;
    const value = this.scalar(node.expression);
    const kind = this.kindOf(this.callable, value);
    this.result ??= { kind, code: `(local.get ${this.frame.local(kind)})` };
    return `(drop ${this.update(this.callable, this.result, value)}) (br ${this.exit})`;
  }

  private initial(node: ts.Expression | undefined, code: string[]): Value {
    if (!node) return literal(0);
    if (!ts.isNewExpression(node)) return this.value(node);
    const element = elementNamed(node.expression.getText()) ?? refuse(node);
    const count = convert(this.scalar(node.arguments?.[0] ?? refuse(node)), "i32");
    return this.frame.allocate(element, { kind: "i32", code: count }, code);
  }

  private loop(body: ts.Statement, condition: ts.Expression | undefined, header?: ts.ForStatement): string {
    const label = this.frame.label();
    const { initializer, incrementor } = header ?? {};
    const start =
      initializer &&
      (ts.isVariableDeclarationList(initializer) ? this.statement(initializer) : this.effect(initializer));
    const paired = header?.getFullText().slice(0, header.getLeadingTriviaWidth()).includes("@lanes");
    const goesOn = (): string => (condition ? this.truth(condition) : literal(1).code);
    const code = [start ?? "", header && paired ? pairedLoop(this, header) : ""];
    this.loops.push(label);
    code.push(`(if ${label}_end ${goesOn()} (then (loop ${label} (block ${label}_next`, this.statement(body), ")");
    this.loops.pop();
    return [...code, incrementor ? this.effect(incrementor) : "", `(br_if ${label} ${goesOn()}))))`].join("\n");
  }

  private effect(node: ts.Expression): string {
    if (ts.isBinaryExpression(node) && node.operatorToken.getText() === ",")
      return `${this.effect(node.left)} ${this.effect(node.right)}`;
    const value = this.value(node);
    return value.kind === "void" ? value.code : isScalar(value) ? `(drop ${value.code})` : refuse(node);
  }

  private truth(expression: ts.Expression): string {
    const node = unwrap(expression);
    const operator = ts.isBinaryExpression(node) && node.operatorToken.getText();
    if (ts.isBinaryExpression(node) && (operator === "&&" || operator === "||")) {
      const [left, right] = [this.truth(node.left), this.truth(node.right)];
      const [yes, no] = operator === "&&" ? [right, literal(0).code] : [literal(1).code, right];
      return `(if (result i32) ${left} (then ${yes}) (else ${no}))`;
    }
    const value = this.value(node);
    if (value.kind === "list") return value.address;
    if (!isScalar(value)) refuse(node);
    return value.kind === "i32" ? value.code : `(f64.gt (f64.abs ${value.code}) (f64.const 0))`;
  }

  /** An element's address, and a constant that the instruction adds to it. */
  private place(list: List, index: ts.Expression): [string, number] {
    if (ts.isBinaryExpression(index) && index.operatorToken.getText() === "+" && ts.isNumericLiteral(index.right)) {
      const step = Number(index.right.text);
      if (step < 64) return [addressOf(list, convert(this.scalar(index.left), "i32")), step << list.element.shift];
    }
    return [addressOf(list, convert(this.scalar(index), "i32")), 0];
  }

  private value(expression: ts.Expression): Value {
    const node = unwrap(expression);
    if (ts.isNumericLiteral(node)) return literal(Number(node.text));
    if (Object.hasOwn(CONSTANTS, node.getText())) return literal(CONSTANTS[node.getText()]);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.self ?? refuse(node);
    if (ts.isIdentifier(node)) return this.named(node);
    if (ts.isBinaryExpression(node)) return this.binary(node);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return this.unary(node);
    if (ts.isCallExpression(node)) return this.invoke(node);
    if (ts.isConditionalExpression(node)) return this.choice(node);
    if (ts.isElementAccessExpression(node)) {
      const list = this.list(node.expression);
      return load(list, ...this.place(list, node.argumentExpression));
    }
    if (!ts.isPropertyAccessExpression(node)) refuse(node);
    const owner = this.value(node.expression);
    if (owner.kind === "list" && node.name.text === "length") return { kind: "i32", code: owner.length };
    if (owner.kind !== "holder") refuse(node);
    return this.frame.argument(
      `${owner.source}.${node.name.text}`,
      this.frame.declarationOf(node.name) ?? refuse(node),
    );
  }

  /** A local, or a module's constant: a number or a list of numbers. */
  private named(node: ts.Identifier): Value {
    const { frame } = this;
    const declaration = frame.declarationOf(node) ?? refuse(node);
    const known = this.names.get(declaration) ?? frame.tables.get(declaration);
    if (known) return known;
    if (!ts.isVariableDeclaration(declaration) || !(declaration.parent.flags & ts.NodeFlags.Const)) refuse(node);
    const initializer = unwrap(declaration.initializer ?? refuse(node));
    if (ts.isNewExpression(initializer)) refuse(node, "Pass this array as an argument, or make it in the function");
    if (!ts.isArrayLiteralExpression(initializer)) return this.scalar(initializer);
    const entries = initializer.elements.map((each) => this.scalar(each));
    const element = commonKind(...entries) === "i32" ? ELEMENTS.Int32Array : ELEMENTS.Float64Array;
    const table = frame.allocate(element, literal(entries.length), frame.prologue);
    frame.prologue.push(...entries.map((entry, k) => store(table, table.address, k << element.shift, entry)));
    frame.tables.set(declaration, table);
    return table;
  }

  private binary(node: ts.BinaryExpression): Scalar {
    const { kind } = node.operatorToken;
    const operator = node.operatorToken.getText();
    if (operator === "&&" || operator === "||") {
      if (!(this.frame.checker.getTypeAtLocation(node).flags & ts.TypeFlags.BooleanLike))
        refuse(node, "This gives a number, and only a truth value can be compiled");
      return apply("i32", "i32.ne", this.truth(node), literal(0).code);
    }
    if (kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment)
      return this.assign(node.left, operator.slice(0, -1), this.scalar(node.right));
    const [a, b] = [this.scalar(node.left), this.scalar(node.right)];
    if (operator !== "**") return operate(operator, a, b, node);
    if (a.constant !== undefined && b.constant !== undefined) return literal(a.constant ** b.constant);
    return callMath(this.frame, "pow", [a, b], node);
  }

  private unary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Scalar {
    const operator = ts.tokenToString(node.operator) ?? "";
    if (operator === "!") return apply("i32", "i32.eqz", this.truth(node.operand));
    if (operator.length === 2) {
      const changed = this.assign(node.operand, operator[0], literal(1));
      return ts.isPrefixUnaryExpression(node)
        ? changed
        : operate(operator === "++" ? "-" : "+", changed, literal(1), node);
    }
    const value = this.scalar(node.operand);
    if (operator === "~") return operate("^", value, literal(-1), node);
    if (operator !== "-") refuse(node);
    if (value.constant !== undefined) return literal(-value.constant);
    return value.kind === "f64" ? apply("f64", "f64.neg", value.code) : operate("-", literal(0), value, node);
  }

  private choice(node: ts.ConditionalExpression): Value {
    const [yes, no] = [this.value(node.whenTrue), this.value(node.whenFalse)];
    const either = (kind: string, a: string, b: string): string =>
      `(if (result ${kind}) ${this.truth(node.condition)} (then ${a}) (else ${b}))`;
    if (yes.kind === "list" && no.kind === "list" && yes.element === no.element) {
      const [address, length] = [either("i32", yes.address, no.address), either("i32", yes.length, no.length)];
      return { ...yes, address, length, sources: [...yes.sources, ...no.sources] };
    }
    if (!isScalar(yes) || !isScalar(no)) refuse(node);
    const kind = commonKind(yes, no);
    return { kind, code: either(kind, convert(yes, kind), convert(no, kind)) };
  }

  private invoke(node: ts.CallExpression): Value {
    const { frame } = this;
    const callee = node.expression;
    const isMethod = ts.isPropertyAccessExpression(callee);
    if (isMethod && callee.expression.getText() === "Math") {
      const operands = node.arguments.map((each) => this.scalar(each));
      return callMath(frame, callee.name.text, operands, node);
    }
    const self = isMethod ? this.value(callee.expression) : undefined;
    const operands = node.arguments.map((each) => this.value(each));
    if (isMethod && self?.kind === "list") return callMethod(frame, self, callee.name.text, operands, node);
    const target = frame.declarationOf(isMethod ? callee.name : callee);
    if (target && ts.isMethodSignature(target)) return callForeign(frame, target, operands as Scalar[]);
    if (!target || !(ts.isFunctionDeclaration(target) || ts.isMethodDeclaration(target))) refuse(node);
    if (this.path.split("/").length > DEEPEST) refuse(node, "A kernel cannot recurse");
    return new Translator(frame, target, `${this.path}/${node.end}`, self).call((_, k) => operands[k]);
  }
}
