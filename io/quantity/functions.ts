import { type BinaryOperator, binary, conditional, type UnaryOperator, unary } from "./expression.ts";
import { gamma } from "./special.ts";
import { type Mismatch, pure, QuantityError, raise, requirePure, unite, type Value } from "./value.ts";

/** A function that an expression may call, with its rule for dimensions. */
export interface Callable {
  readonly least: number;
  readonly most: number;
  apply(values: readonly Value[], mismatch: Mismatch): Value;
}

function taking(count: number, apply: Callable["apply"]): Callable {
  return { least: count, most: count, apply };
}

function ofPureNumber(operator: UnaryOperator): Callable {
  return taking(1, ([a], mismatch) => {
    requirePure(a, `the argument of ${operator}`, mismatch);
    return pure(unary(operator, a.expression), a.bare, a.mixed);
  });
}

function ofSign(operator: UnaryOperator): Callable {
  return taking(1, ([a]) => pure(unary(operator, a.expression), false, a.mixed));
}

function ofLikeValues(operator: BinaryOperator): Callable {
  return {
    least: 2,
    most: Infinity,
    apply: (values, mismatch) =>
      values.reduce((a, b) => unite(a, b, binary(operator, a.expression, b.expression), "compares", mismatch)),
  };
}

/** Compares two like values, giving a pure number. */
export function compare(operator: BinaryOperator, a: Value, b: Value, mismatch: Mismatch): Value {
  const { expression, mixed } = unite(a, b, binary(operator, a.expression, b.expression), "compares", mismatch);
  return pure(expression, false, mixed);
}

const TRANSCENDENTAL: readonly UnaryOperator[] = [
  ...(["exp", "expm1", "ln", "log10", "erf", "erfc", "floor", "ceil"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const),
  ...(["erfcx", "ellipk", "ellipe", "besselj0", "besselj1", "besseli0", "besseli1", "besselk0", "besselk1"] as const),
];

export const FUNCTIONS: ReadonlyMap<string, Callable> = new Map([
  ...TRANSCENDENTAL.map((name): [string, Callable] => [name, ofPureNumber(name)]),
  ["log", ofPureNumber("ln")],
  [
    "gamma",
    taking(1, ([a], mismatch) => {
      requirePure(a, "the argument of gamma", mismatch);
      if (typeof a.expression === "number") return pure(gamma(a.expression), a.bare, a.mixed);
      throw new QuantityError("the argument of gamma varies. Make it a constant, as in gamma(4/3).");
    }),
  ],
  [
    "sqrt",
    taking(1, ([a], mismatch) => ({ ...raise(a, pure(0.5, true), mismatch), expression: unary("sqrt", a.expression) })),
  ],
  ["pow", taking(2, ([a, b], mismatch) => raise(a, b, mismatch))],
  ["abs", taking(1, ([a]) => ({ ...a, expression: unary("abs", a.expression) }))],
  ["sign", ofSign("sign")],
  ["step", ofSign("step")],
  ["min", ofLikeValues("min")],
  ["max", ofLikeValues("max")],
  ["hypot", ofLikeValues("hypot")],
  ["atan2", taking(2, ([a, b], mismatch) => compare("atan2", a, b, mismatch))],
  [
    "if",
    taking(3, ([test, a, b], mismatch) => {
      const value = unite(a, b, conditional(test.expression, a.expression, b.expression), "chooses between", mismatch);
      return { ...value, mixed: value.mixed || test.mixed };
    }),
  ],
]);
