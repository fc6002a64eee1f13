/** What a kernel may call besides source: parts of `Math` and of typed arrays, and its arena's foreign functions. */
import type ts from "typescript";
import type { Frame } from "./frame.ts";
import {
  addressOf,
  apply,
  commonKind,
  convert,
  type List,
  literal,
  refuse,
  type Scalar,
  sequence,
  store,
  typeName,
  type Value,
} from "./values.ts";

const NATIVE = ["sqrt", "abs", "floor", "ceil", "trunc"];
const IMPORTED: Record<string, number> = { exp: 1, expm1: 1, log: 1, log1p: 1, sin: 1, cos: 1, atan2: 2, pow: 2 };

export function callMath(frame: Frame, name: string, operands: Scalar[], node: ts.Node): Scalar {
  const reals = operands.map((operand) => convert(operand, "f64"));
  if (name === "min" || name === "max") {
    return operands.reduce((a, b) => {
      if (commonKind(a, b) === "f64") return apply("f64", `f64.${name}`, convert(a, "f64"), convert(b, "f64"));
      const code: string[] = [];
      const pair = [a, b].map((each) => frame.hold(each, code).code).join(" ");
      return sequence(code, apply("i32", "select", pair, `(i32.${name === "min" ? "lt" : "gt"}_s ${pair})`));
    });
  }
  if (name === "pow" && operands[1].constant === 2) {
    const code: string[] = [];
    const { kind, code: base } = frame.hold(operands[0], code);
    return sequence(code, apply(kind, `${kind}.mul`, base, base));
  }
  if (NATIVE.includes(name)) return apply("f64", `f64.${name}`, ...reals);
  frame.imports.set(name, IMPORTED[name] ?? refuse(node));
  return apply("f64", `call $${name}`, ...reals);
}

export function callForeign(frame: Frame, method: ts.MethodSignature, operands: Scalar[]): Value {
  const kindOf = ({ type }: { type?: ts.TypeNode }): Scalar["kind"] => (typeName(type) === "Int" ? "i32" : "f64");
  const [name, kinds] = [method.name.getText(), method.parameters.map(kindOf)];
  const result = typeName(method.type) === "void" ? "" : kindOf(method);
  frame.foreign.add(`(import "foreign" "${name}" (func $${name} (param ${kinds.join(" ")}) (result ${result})))`);
  const code = `(call $${name} ${kinds.map((kind, k) => convert(operands[k], kind)).join(" ")})`;
  return result ? { kind: result, code } : { kind: "void", code };
}

/** Bounds must lie within the array: they are not clamped, nor counted from its end. */
export function callMethod(frame: Frame, list: List, name: string, operands: Value[], node: ts.Node): Value {
  const whole = (k: number, usual: string): string => (operands[k] ? convert(operands[k] as Scalar, "i32") : usual);
  const zero = literal(0).code;
  const [first] = operands;
  if (name === "subarray") {
    const length = `(i32.sub ${whole(1, list.length)} ${whole(0, zero)})`;
    return { ...list, address: addressOf(list, whole(0, zero)), length };
  }
  for (const source of list.sources) frame.written.add(source);
  if (name === "set" && first.kind === "list" && first.element === list.element) {
    const bytes = `(i32.shl ${first.length} (i32.const ${list.element.shift}))`;
    return { kind: "void", code: `(memory.copy ${addressOf(list, whole(1, zero))} ${first.address} ${bytes})` };
  }
  if (name !== "fill") refuse(node);
  const code: string[] = [];
  const value = frame.hold(first as Scalar, code);
  const [at, end, loop] = [frame.local("i32"), frame.local("i32"), frame.label()];
  code.push(
    `(local.set ${at} ${addressOf(list, whole(1, zero))}) (local.set ${end} ${addressOf(list, whole(2, list.length))})`,
    `(loop ${loop} (if (i32.lt_u (local.get ${at}) (local.get ${end})) (then`,
    store(list, `(local.get ${at})`, 0, value),
    `(local.set ${at} (i32.add (local.get ${at}) (i32.const ${1 << list.element.shift}))) (br ${loop}))))`,
  );
  return { kind: "void", code: code.join("\n") };
}
