import { ARGUMENT, type Dependence, type Evaluator, type Species } from "../../../../physics/species/model.ts";
import { POSITION, type Reader, type Variables } from "../../../case/reader.ts";
import { noteExpression } from "../../../case/repeating.ts";
import { courseOf, TIME } from "../../../case/timing.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { compile, type Expression, mentions } from "../../../quantity/expression.ts";
import type { Box } from "../../../quantity/interval.ts";
import { KINDS, type Kind } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { isAffineIn } from "../../../quantity/smoothness.ts";
import { quote } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";

/** The arguments that come before the species, in their order. */
export const RESERVED = ["eta", "x", "y", "t"];

export const PLACE_AND_TIME: Variables = new Map([...POSITION, ...TIME]);

export function withSpecies(variables: Variables, species: readonly Species[]): Variables {
  return new Map([...variables, ...species.map(({ name }) => [name, KINDS.concentration.dimension] as const)]);
}

/** An expression in the species, `x`, `y` and `t`. */
export function readRateExpression(
  text: Quantity,
  kind: Kind,
  reader: Reader,
  species: readonly Species[],
): Expression {
  const unfit = species.find(({ name }) => /^\p{L}.*[-+]$/u.test(name) && String(text).endsWith(name));
  if (unfit) {
    throw reader.error(
      `${quote(unfit.name)} cannot stand in an expression, where a name has only letters, digits and _. Rename the species.`,
    );
  }
  return reader.value(text, kind, withSpecies(PLACE_AND_TIME, species)).expression;
}

export function dependenceOf(expression: Expression, species: readonly Species[]): Dependence {
  const names = species.map(({ name }) => name);
  const variables = [...RESERVED, ...names];
  const unknowns = ["eta", ...names];
  const slopes = unknowns.map((name) => (mentions(expression, name) ? derivative(expression, name) : null));
  return {
    value: compile(expression, variables),
    byEta: compile(slopes[0] ?? 0, variables),
    bySpecies: slopes.slice(1).map((slope) => (slope === null ? null : compile(slope, variables))),
    linear: isAffineIn(expression, unknowns) && !mentions(expression, "t"),
    isFirstOrder: isAffineIn(expression, names),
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

/** Finds when a rate that reads t switches, with each species at a typical concentration. `boxes` cover where it holds. */
export function withCourse(
  rate: Dependence,
  expression: Expression,
  boxes: () => Box[],
  reader: Reader,
  context: CellContext,
): Dependence {
  const { species, end } = context;
  noteExpression(expression, reader, context);
  const usual = Math.max(...species.map(({ bulk }) => bulk)) || 1;
  const amounts = Object.fromEntries(species.map(({ name, bulk }) => [name, [bulk || usual, bulk || usual] as const]));
  const places = rate.local ? boxes().map((box) => ({ ...amounts, ...box })) : [amounts];
  const { timing, clock } = courseOf(expression, end, places, reader);
  return { ...onClock(rate, clock), timing };
}
