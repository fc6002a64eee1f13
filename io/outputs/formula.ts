import type { Formula, Input, Reduction } from "../../physics/outputs/model.ts";
import { derivative } from "../quantity/derivative.ts";
import { binary, compile, type Evaluator, type Expression, isSame, operandsOf, unary } from "../quantity/expression.ts";

function partsOf(expression: Expression): Exclude<Expression, number>[] {
  return typeof expression === "number" ? [] : [expression, ...operandsOf(expression).flatMap(partsOf)];
}

/** The variables of an expression, in the order of their first use. */
export function variablesOf(expression: Expression): string[] {
  return [...new Set(partsOf(expression).flatMap((part) => (part.kind === "variable" ? part.name : [])))];
}

export function formulaOf(expression: Expression, variables: readonly string[]): Formula {
  const slopes: Evaluator[] = [];
  return {
    value: compile(expression, variables),
    slope(k, values) {
      slopes[k] ??= compile(derivative(expression, variables[k]), variables);
      return slopes[k](values);
    },
  };
}

/** Whether an expression is a sum of constant multiples of its variables. */
export function isAffine(expression: Expression): boolean {
  if (typeof expression === "number" || expression.kind === "variable") return true;
  if (expression.kind === "unary") return expression.operator === "negate" && isAffine(expression.a);
  if (expression.kind === "if") return false;
  const { operator, a, b } = expression;
  const scales = typeof b === "number" ? "*/".includes(operator) : typeof a === "number" && operator === "*";
  return (scales || operator === "+" || operator === "-") && isAffine(a) && isAffine(b);
}

/** What changes its sign where one operation jumps or bends, and whether it jumps there. */
function breakOf(part: Exclude<Expression, number>): { at: Expression; jumps: boolean } | undefined {
  if (part.kind === "binary" && ["<", "<=", "min", "max"].includes(part.operator))
    return { at: binary("-", part.a, part.b), jumps: part.operator.startsWith("<") };
  if (part.kind !== "unary") return undefined;
  if (["abs", "sign", "step"].includes(part.operator)) return { at: part.a, jumps: part.operator !== "abs" };
  if (part.operator !== "floor" && part.operator !== "ceil") return undefined;
  return { at: unary("sin", binary("*", Math.PI, part.a)), jumps: true };
}

/** The places where an expression jumps or bends, other than those that do not depend on the point. */
export function breaksOf(
  expression: Expression,
  variables: readonly string[],
  inputs: readonly Input[],
): Reduction["breaks"] {
  const found: { at: Expression; jumps: boolean }[] = [];
  for (const part of partsOf(expression)) {
    const own = breakOf(part);
    if (!own || !variablesOf(own.at).some((name) => inputs[variables.indexOf(name)].kind === "local")) continue;
    const twin = found.find(({ at }) => isSame(at, own.at));
    if (twin) twin.jumps ||= own.jumps;
    else found.push(own);
  }
  return found.map(({ at, jumps }) => ({ ...formulaOf(at, variables), jumps }));
}
