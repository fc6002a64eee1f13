import type { Rate } from "../../../../physics/model.ts";
import { readsState } from "../../../../physics/species/model.ts";
import { POSITION, type Reader, toFunction, type Variables } from "../../../case/reader.ts";
import { callback, either, object, oneOf } from "../../../case/schema.ts";
import { quantity } from "../../../case/values.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { withSignedPowers } from "../adsorbed/powers.ts";
import { vacanciesIn } from "../adsorbed/vacancies.ts";
import type { CellContext } from "../context.ts";
import { dependenceOf, readRateExpression } from "../transport/dependence.ts";
import { type LawFunction, readFunctionLaw } from "./function.ts";
import { type Law, OVERPOTENTIAL_FIELDS, type OverpotentialLaw, withOverpotential } from "./law.ts";

export interface FormulaLaw extends OverpotentialLaw {
  readonly law: "formula";
  /** The anodic current density: an expression in `eta`, `x`, `y`, the species and the fields, or a function of the same. */
  readonly i: Quantity | LawFunction;
}

const VARIABLES: Variables = new Map([["eta", KINDS.potential.dimension], ...POSITION]);

function readRate(spec: Quantity | LawFunction, reader: Reader, context: CellContext): Rate {
  if (typeof spec === "function") return readFunctionLaw(spec, reader, context);
  const expression = readRateExpression(spec, KINDS.currentDensity, reader, context, VARIABLES);
  const drivers = ["eta", ...context.species.map(({ name }) => name)];
  context.vacancies.push(...vacanciesIn(expression, context.adsorbates, drivers, reader.path));
  const coupled = dependenceOf(withSignedPowers(expression, context.adsorbates), context);
  if (readsState(coupled)) return { kind: "coupled", current: coupled };
  const slope = toFunction(derivative(expression, "eta"), VARIABLES);
  return { kind: "function", current: toFunction(expression, VARIABLES), slope };
}

export const formula: Law<FormulaLaw> = {
  schema: object<FormulaLaw>({
    law: oneOf("formula"),
    i: either<Quantity | LawFunction>("an expression in eta, x and y", [quantity, callback<LawFunction>()]),
    ...OVERPOTENTIAL_FIELDS,
  }),
  resolve: (spec, reader, context) => withOverpotential(readRate(spec.i, reader.at("i"), context), spec, reader),
};
