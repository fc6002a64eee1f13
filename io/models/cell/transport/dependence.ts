import { type Dependent, dependent, type Reading, type Variable } from "../../../../physics/local/model.ts";
import { ARGUMENT, type Dependence, type Evaluator } from "../../../../physics/species/model.ts";
import type { Reader, Variables } from "../../../case/reader.ts";
import { noteExpression } from "../../../case/repeating.ts";
import { courseOf } from "../../../case/timing.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { binary, compile, conditional, type Expression, mentions, variable } from "../../../quantity/expression.ts";
import type { Box } from "../../../quantity/interval.ts";
import type { Kind } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { isAffineIn } from "../../../quantity/smoothness.ts";
import { quote } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";
import { readLocal } from "../local.ts";

/** The arguments that come before the species, in their order. */
export const RESERVED = ["eta", "x", "y", "t"];

/** An expression in the species, the fields and some `plain` variables, which are `x`, `y` and `t` by default. */
export function readRateExpression(
  text: Quantity,
  kind: Kind,
  reader: Reader,
  { species, locals }: CellContext,
  plain?: Variables,
): Expression {
  const unfit = species.find(({ name }) => /^\p{L}.*[-+]$/u.test(name) && String(text).endsWith(name));
  if (unfit) {
    throw reader.error(
      `${quote(unfit.name)} cannot stand in an expression, where a name has only letters, digits and _. Rename the species.`,
    );
  }
  return readLocal(text, kind, reader, [...locals.species, ...locals.fields], locals, plain).expression;
}

/** A field's value at a point, and the small shift in it by which a term's derivative is found. */
export function inputsFor(variable: Variable): [value: Dependent, shift: Dependent] {
  const part = (read: (reading: Reading, x: number, y: number) => number): Dependent =>
    dependent([variable], false, (state) => {
      const reading = state.follow(variable);
      return (x, y) => read(reading, x, y);
    });
  return [part((reading, x, y) => reading.at(x, y)), part(({ shift }) => shift)];
}

export function dependenceOf(written: Expression, { species, locals }: CellContext): Dependence {
  const names = species.map(({ name }) => name);
  const fields = locals.fields.map((each) => each.variable).filter(({ name }) => mentions(written, name));
  // A shift in a field moves the rate along its tangent.
  const expression = fields.reduce<Expression>((sum, { name }) => {
    const shift = variable(`shift ${name}`);
    return binary("+", sum, conditional(shift, binary("*", derivative(written, name), shift), 0));
  }, written);
  const variables = [...RESERVED, ...names, ...fields.flatMap(({ name }) => [name, `shift ${name}`])];
  const unknowns = ["eta", ...names];
  const slopes = unknowns.map((name) => (mentions(expression, name) ? derivative(expression, name) : null));
  return {
    value: compile(expression, variables),
    byEta: compile(slopes[0] ?? 0, variables),
    bySpecies: slopes.slice(1).map((slope) => (slope === null ? null : compile(slope, variables))),
    ...(fields.length > 0 && { inputs: fields.flatMap(inputsFor) }),
    linear: fields.length === 0 && isAffineIn(expression, unknowns) && !mentions(expression, "t"),
    isFirstOrder: isAffineIn(written, names),
    timed: mentions(expression, "t"),
    local: mentions(expression, "x") || mentions(expression, "y"),
  };
}

/** The same rate, but evaluated at clock(t) in place of t. */
function onClock(rate: Dependence, clock: (t: number) => number): Dependence {
  let [asked, given] = [Number.NaN, 0];
  const reading =
    (evaluate: Evaluator): Evaluator =>
    (values) => {
      const t = values[ARGUMENT.T];
      if (t !== asked) [asked, given] = [t, clock(t)];
      values[ARGUMENT.T] = given;
      const value = evaluate(values);
      values[ARGUMENT.T] = t;
      return value;
    };
  return { ...rate, value: reading(rate.value), bySpecies: rate.bySpecies.map((slope) => slope && reading(slope)) };
}

/** Finds when an expression that reads t switches, with each of its `others` at 1, and each species and field at a typical value. */
export function courseIn(
  expression: Expression,
  boxes: readonly Box[],
  reader: Reader,
  context: CellContext,
  others: readonly string[] = [],
): ReturnType<typeof courseOf> {
  const { species, locals, end } = context;
  noteExpression(expression, reader, context);
  const usual = Math.max(0, ...species.map(({ bulk }) => bulk)) || 1;
  const values: (readonly [string, number])[] = [
    ...others.map((name) => [name, 1] as const),
    ...species.map(({ name, bulk }) => [name, bulk || usual] as const),
    ...locals.fields.map(
      ({ variable: { name, initial } }) => [name, (typeof initial === "number" && initial) || 1] as const,
    ),
  ];
  const typical = Object.fromEntries(values.map(([name, value]) => [name, [value, value] as const]));
  return courseOf(
    expression,
    end,
    boxes.map((box) => ({ ...typical, ...box })),
    reader,
  );
}

/** The same for a rate. `boxes` cover where it holds. */
export function withCourse(
  rate: Dependence,
  expression: Expression,
  boxes: () => Box[],
  reader: Reader,
  context: CellContext,
): Dependence {
  const { timing, clock } = courseIn(expression, rate.local ? boxes() : [{}], reader, context);
  return { ...onClock(rate, clock), timing };
}
