import {
  combine,
  DIMENSIONLESS,
  type Dimension,
  isDimensionless,
  remainder,
  sameDimension,
  widen,
} from "./dimension.ts";
import { binary, type Expression } from "./expression.ts";
import { kindOf } from "./kinds.ts";

/** A fault in a quantity's text. It becomes an InputError where the quantity's path is known. */
export class QuantityError extends Error {}

/**
 * An expression with its dimension. A bare number is SI, so it may carry a unit that nobody wrote: any unit when
 * nothing beside it has one (`100*x`), and otherwise only one that cancels a variable's (`1 S/m*x/0.01`).
 */
export interface Value {
  readonly expression: Expression;
  /** With every bare number taken as a pure one. */
  readonly dimension: Dimension;
  /** The dimension rests on a unit that the user wrote. */
  readonly written: boolean;
  /** One of its factors is a bare number. */
  readonly bare: boolean;
  /** An orthogonal basis for the dimensions of the variables and constants among its factors. */
  readonly cancellable: readonly Dimension[];
  /** Somewhere in it, a bare number other than zero was added to a quantity with a written unit. */
  readonly mixed: boolean;
}

/** Called when dimensions disagree. It need not throw: an expression with no units at all is not checked. */
export type Mismatch = (message: string) => void;

export function pure(expression: Expression, bare: boolean, mixed = false): Value {
  return { expression, dimension: DIMENSIONLESS, written: false, bare, cancellable: [], mixed };
}

/** A number that came with a unit. */
export function measured(expression: Expression, dimension: Dimension): Value {
  return { ...pure(expression, false), dimension, written: !isDimensionless(dimension) };
}

/** A variable or a constant of nature: it has a dimension, but no unit was written. */
export function implied(expression: Expression, dimension: Dimension): Value {
  return { ...pure(expression, false), dimension, cancellable: widen([], [dimension]) };
}

/** Whether the value can be taken to have this dimension. */
export function fits(value: Value, dimension: Dimension): boolean {
  if (sameDimension(value.dimension, dimension)) return true;
  if (!value.bare) return false;
  return !value.written || isDimensionless(remainder(combine(value.dimension, dimension, -1), value.cancellable));
}

export function describeValue(value: Value): string {
  return kindOf(value.dimension).noun;
}

export function product(operator: "*" | "/", a: Value, b: Value): Value {
  const dimension = combine(a.dimension, b.dimension, operator === "*" ? 1 : -1);
  return {
    expression: binary(operator, a.expression, b.expression),
    dimension,
    written: (a.written || b.written) && !isDimensionless(dimension),
    bare: a.bare || b.bare,
    cancellable: widen(a.cancellable, b.cancellable),
    mixed: a.mixed || b.mixed,
  };
}

/** Checks that an exponent or a function's argument is a pure number. */
export function requirePure(value: Value, role: string, mismatch: Mismatch): void {
  if (fits(value, DIMENSIONLESS)) return;
  const { noun, example } = kindOf(value.dimension);
  mismatch(`${role} must be a pure number, but it is ${noun}. Divide it by one, such as (${example}).`);
}

export function raise(base: Value, exponent: Value, mismatch: Mismatch): Value {
  // In 10^-4.76 M the unit goes with the number before it, and so with the exponent.
  if (
    exponent.written &&
    typeof base.expression === "number" &&
    typeof exponent.expression === "number" &&
    isDimensionless(base.dimension)
  )
    mismatch(
      "an exponent must be a pure number, but it has a unit. To give the power that unit, write it as in (10^-4.76)*(1 M).",
    );
  requirePure(exponent, "an exponent", mismatch);
  const expression = binary("^", base.expression, exponent.expression);
  const mixed = base.mixed || exponent.mixed;
  if (typeof exponent.expression === "number" && Number.isFinite(exponent.expression)) {
    return { ...base, expression, mixed, dimension: combine(DIMENSIONLESS, base.dimension, exponent.expression) };
  }
  requirePure(base, "the base of a varying power", mismatch);
  return pure(expression, base.bare, mixed);
}

/** Ranks how certain a value's dimension is. Where two values must share a dimension, the higher rank decides it. */
function firmness(value: Value): number {
  if (!value.bare) return 3;
  if (value.written) return 2;
  return isDimensionless(value.dimension) ? 1 : 0;
}

/** Gives `expression` the dimension that `a` and `b` share, as the terms of a sum must. `verb` is for the message. */
export function unite(a: Value, b: Value, expression: Expression, verb: string, mismatch: Mismatch): Value {
  const mixed = a.mixed || b.mixed;
  const cancellable = widen(a.cancellable, b.cancellable);
  if (sameDimension(a.dimension, b.dimension)) {
    const bare = isDimensionless(a.dimension) ? a.bare || b.bare : a.bare && b.bare;
    return { expression, dimension: a.dimension, written: a.written || b.written, bare, cancellable, mixed };
  }
  const [firm, loose] = firmness(a) >= firmness(b) ? [a, b] : [b, a];
  if (fits(loose, firm.dimension)) {
    return { ...firm, expression, cancellable, mixed: mixed || (firm.written && loose.expression !== 0) };
  }
  if (fits(firm, loose.dimension)) return { ...loose, expression, cancellable, mixed };
  mismatch(`it ${verb} ${describeValue(a)} and ${describeValue(b)}. Give both the same dimension.`);
  return { ...firm, expression, mixed };
}
