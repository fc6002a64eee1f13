import type { Rate, RateFunction } from "../../../../physics/model.ts";
import { POSITION, type Reader, toFunction, type Variables } from "../../../case/reader.ts";
import { callback, either, object, oneOf } from "../../../case/schema.ts";
import { quantity } from "../../../case/values.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import type { CellContext } from "../context.ts";
import { dependenceOf, withSpecies } from "../transport/dependence.ts";
import { type Law, OVERPOTENTIAL_FIELDS, type OverpotentialLaw, withOverpotential } from "./law.ts";

export interface FormulaLaw extends OverpotentialLaw {
  readonly law: "formula";
  /** The anodic current density: an expression in `eta`, `x`, `y` and the species, or a function of the first three in SI units. */
  readonly i: Quantity | RateFunction;
}

const VARIABLES: Variables = new Map([["eta", KINDS.potential.dimension], ...POSITION]);

function readRate(spec: Quantity | RateFunction, reader: Reader, { species }: CellContext): Rate {
  if (typeof spec === "function") {
    reader.dependsOn();
    // Overflow is left to the solver, which backs away from it.
    const current: RateFunction = (eta, x, y) => {
      const value: unknown = spec(eta, x, y);
      if (typeof value === "number") return value;
      throw reader.error(`The rate law returned ${typeof value}. Return the current density in A/m², as a number.`);
    };
    return { kind: "function", current };
  }
  const { expression } = reader.value(spec, KINDS.currentDensity, withSpecies(VARIABLES, species));
  const coupled = dependenceOf(expression, species);
  if (coupled.bySpecies.some(Boolean)) return { kind: "coupled", current: coupled };
  const slope = toFunction(derivative(expression, "eta"), VARIABLES);
  return { kind: "function", current: toFunction(expression, VARIABLES), slope };
}

export const formula: Law<FormulaLaw> = {
  schema: object<FormulaLaw>({
    law: oneOf("formula"),
    i: either<Quantity | RateFunction>("an expression in eta, x and y", [quantity, callback<RateFunction>()]),
    ...OVERPOTENTIAL_FIELDS,
  }),
  resolve: (spec, reader, context) => withOverpotential(readRate(spec.i, reader.at("i"), context), spec, reader),
};
