// The free share of a surface: as the adsorbates' `sites` give it, and as a rate shows it in a factor such as 1 − X/sites.

import type { CasePath } from "../../../../base/errors.ts";
import { type Adsorbate, livesAt, type Vacancy } from "../../../../physics/adsorbed/model.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { binary, type Expression, mentions, substitute, variable } from "../../../quantity/expression.ts";
import { isAffineIn } from "../../../quantity/smoothness.ts";

/** The weights of the adsorbates that compete with one for its sites. */
export function sitesOf(own: Adsorbate, adsorbates: readonly Adsorbate[]): number[] {
  return adsorbates.map((each) =>
    each.sites && own.places.every((place) => livesAt(each, place)) ? 1 / each.sites : 0,
  );
}

/** 1 − Σ Γ/sites, over the adsorbates that compete with one. */
export function freeShare(own: Adsorbate, adsorbates: readonly Adsorbate[]): Expression {
  return sitesOf(own, adsorbates).reduce<Expression>(
    (left, weight, k) => binary("-", left, binary("*", weight, variable(adsorbates[k].name))),
    1,
  );
}

/** The factors of an expression that may make it change sign, or that it takes a power of. */
function factorsOf(expression: Expression): Expression[] {
  if (typeof expression === "number" || !("operator" in expression)) return [expression];
  const { operator, a } = expression;
  if (operator === "*" && "b" in expression) return [...factorsOf(a), ...factorsOf(expression.b)];
  return ["/", "^", "negate", "sqrt"].includes(operator) ? factorsOf(a) : [expression];
}

/**
 * The free shares that a rate shows. A factor such as k (X₀ − X) may only be a relaxation, which works from either side. So
 * unless it is written as 1 − X/sites, it counts only beside a factor that reads one of the `drivers`.
 */
export function vacanciesIn(
  rate: Expression,
  adsorbates: readonly Adsorbate[],
  drivers: readonly string[],
  path: CasePath,
): Vacancy[] {
  const names = adsorbates.map(({ name }) => name);
  if (!names.some((name) => mentions(rate, name))) return [];
  const factors = factorsOf(rate);
  const isDriven = factors.some((factor) => drivers.some((name) => mentions(factor, name)));
  return factors.flatMap((factor): Vacancy[] => {
    if (typeof factor === "number" || factor.kind !== "binary" || !"+-".includes(factor.operator)) return [];
    const whole = substitute(factor, (name) => (names.includes(name) ? 0 : undefined));
    const slopes = names.map((name) => derivative(factor, name)).filter((slope) => typeof slope === "number");
    if (typeof whole !== "number" || slopes.length < names.length || !isAffineIn(factor, names) || !(whole > 0))
      return [factor.a, factor.b].flatMap((term) => vacanciesIn(term, adsorbates, drivers, path));
    const isVacancy = slopes.every((slope) => slope <= 0) && (whole === 1 || isDriven);
    return isVacancy ? [{ weights: slopes.map((slope) => -slope / whole), path }] : [];
  });
}
