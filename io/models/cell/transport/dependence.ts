import type { Dependence, Species } from "../../../../physics/species/model.ts";
import type { Variables } from "../../../case/reader.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { compile, type Expression, mentions } from "../../../quantity/expression.ts";
import { KINDS } from "../../../quantity/kinds.ts";

/** The arguments that come before the species, in their order. */
export const RESERVED = ["eta", "x", "y", "t"];

export function withSpecies(variables: Variables, species: readonly Species[]): Variables {
  return new Map([...variables, ...species.map(({ name }) => [name, KINDS.concentration.dimension] as const)]);
}

export function dependenceOf(expression: Expression, species: readonly Species[]): Dependence {
  const names = species.map(({ name }) => name);
  const variables = [...RESERVED, ...names];
  const unknowns = ["eta", ...names];
  const slopes = unknowns.map((name) => (mentions(expression, name) ? derivative(expression, name) : null));
  const isConstant = (slope: Expression | null): boolean => !unknowns.some((name) => mentions(slope ?? 0, name));
  return {
    value: compile(expression, variables),
    byEta: compile(slopes[0] ?? 0, variables),
    bySpecies: slopes.slice(1).map((slope) => (slope === null ? null : compile(slope, variables))),
    linear: slopes.every(isConstant) && !mentions(expression, "t") && !jumps(expression, unknowns),
    timed: mentions(expression, "t"),
    local: mentions(expression, "x") || mentions(expression, "y"),
  };
}

/** Whether an unknown enters a function or a condition. A step has a constant (zero) slope, yet is not linear. */
function jumps(expression: Expression, unknowns: readonly string[]): boolean {
  if (typeof expression === "number" || expression.kind === "variable") return false;
  const reads = (part: Expression): boolean => unknowns.some((name) => mentions(part, name));
  if (expression.kind === "if")
    return reads(expression.test) || jumps(expression.a, unknowns) || jumps(expression.b, unknowns);
  if (!["+", "-", "*", "/", "negate"].includes(expression.operator)) return reads(expression);
  return jumps(expression.a, unknowns) || ("b" in expression && jumps(expression.b, unknowns));
}
