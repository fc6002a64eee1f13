/**
 * Runs a loop marked `// @lanes` two steps at a time. It counts up by one; its body declares constants, stores to
 * `a[offset + j]` and adds to sums; and no step reads what another writes. The plain loop then does any odd step.
 */
import ts from "typescript";
import type { Frame } from "./frame.ts";
import { addressOf, convert, ELEMENTS, type List, refuse, type Scalar, unwrap } from "./values.ts";

const OPERATORS: Record<string, string> = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const FUNCTIONS: Record<string, string> = { "Math.abs": "abs", "Math.sqrt": "sqrt" };

interface Translator {
  readonly frame: Frame;
  scalar(node: ts.Expression): Scalar;
  list(node: ts.Expression, writes?: boolean): List;
  assign(target: ts.Expression, operator: string, operand: Scalar): Scalar;
}

export function pairedLoop(translator: Translator, loop: ts.ForStatement): string {
  const { frame } = translator;
  const { condition, incrementor, statement } = loop;
  if (!condition || !ts.isBinaryExpression(condition) || condition.operatorToken.getText() !== "<") refuse(loop);
  if (incrementor?.getText() !== `${condition.left.getText()}++`) refuse(loop, "Lanes need a loop that counts by one");
  const counter = frame.declarationOf(condition.left);
  const first = translator.scalar(condition.left);
  const [before, after]: string[][] = [[], []];
  const vectors = new Map<ts.Node | undefined, string>();
  const [offset, end, label] = [frame.local("i32"), frame.local("i32"), frame.label()];

  const varies = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? frame.declarationOf(node) === counter || vectors.has(frame.declarationOf(node))
      : Boolean(node.forEachChild(varies));
  const keep = (code: string, into: string[]): string => {
    const name = frame.local("v128");
    into.push(`(local.set ${name} ${code})`);
    return name;
  };
  const rises = (expression: ts.Expression): boolean => {
    const node = unwrap(expression);
    if (!ts.isBinaryExpression(node)) return frame.declarationOf(node) === counter;
    const operator = node.operatorToken.getText();
    return varies(node.left)
      ? "+-".includes(operator) && !varies(node.right) && rises(node.left)
      : operator === "+" && rises(node.right);
  };
  const place = (node: ts.ElementAccessExpression, writes = false): string => {
    const list = translator.list(node.expression, writes);
    if (list.element !== ELEMENTS.Float64Array || !rises(node.argumentExpression))
      refuse(node, "Lanes need neighbouring doubles");
    const code = addressOf(list, convert(translator.scalar(node.argumentExpression), "i32"));
    return `(i32.add ${frame.hold({ kind: "i32", code }, before).code} (local.get ${offset}))`;
  };
  const vector = (expression: ts.Expression): string => {
    const node = unwrap(expression);
    if (!varies(node)) return `(local.get ${keep(`(f64x2.splat ${convert(translator.scalar(node), "f64")})`, before)})`;
    if (ts.isElementAccessExpression(node)) return `(v128.load ${place(node)})`;
    if (ts.isBinaryExpression(node))
      return `(f64x2.${OPERATORS[node.operatorToken.getText()] ?? refuse(node)} ${vector(node.left)} ${vector(node.right)})`;
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
      return `(f64x2.neg ${vector(node.operand)})`;
    if (ts.isCallExpression(node))
      return `(f64x2.${FUNCTIONS[node.expression.getText()] ?? refuse(node)} ${vector(node.arguments[0])})`;
    return `(local.get ${vectors.get(frame.declarationOf(node)) ?? refuse(node)})`;
  };

  const body: string[] = [];
  for (const step of ts.isBlock(statement) ? statement.statements : [statement]) {
    if (ts.isVariableStatement(step)) {
      for (const each of step.declarationList.declarations)
        vectors.set(each, keep(vector(each.initializer ?? refuse(each)), body));
      continue;
    }
    if (!ts.isExpressionStatement(step) || !ts.isBinaryExpression(step.expression)) refuse(step);
    const { left, operatorToken, right } = step.expression;
    const operator = operatorToken.getText().slice(0, -1);
    if (ts.isElementAccessExpression(left)) {
      const address = place(left, true);
      const value = operator ? `(f64x2.${OPERATORS[operator]} (v128.load ${address}) ${vector(right)})` : vector(right);
      body.push(`(v128.store ${address} ${value})`);
      continue;
    }
    if (operator !== "+" && operator !== "-") refuse(step, "Lanes can only add to a variable");
    const sum = keep("(v128.const f64x2 0 0)", before);
    body.push(`(local.set ${sum} (f64x2.${OPERATORS[operator]} (local.get ${sum}) ${vector(right)}))`);
    const lanes = [0, 1].map((lane) => `(f64x2.extract_lane ${lane} (local.get ${sum}))`).join(" ");
    after.push(translator.assign(left, "+", { kind: "f64", code: `(f64.add ${lanes})` }).code, "(drop)");
  }
  const count = `(i32.sub ${convert(translator.scalar(condition.right), "i32")} ${first.code})`;
  return [
    `(local.set ${end} (i32.shl (i32.and ${count} (i32.const -2)) (i32.const 3)))`,
    `(if (i32.gt_s (local.get ${end}) (i32.const 0)) (then (local.set ${offset} (i32.const 0))`,
    ...before,
    `(loop ${label}`,
    ...body,
    `(br_if ${label} (i32.lt_s (local.tee ${offset} (i32.add (local.get ${offset}) (i32.const 16))) (local.get ${end}))))`,
    ...after,
    translator.assign(condition.left, "+", { kind: "i32", code: `(i32.shr_s (local.get ${end}) (i32.const 3))` }).code,
    "(drop)))",
  ].join("\n");
}
