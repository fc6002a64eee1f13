import { thermalVoltage } from "../../../../physics/constants.ts";
import { combineProperties } from "../../../../physics/local/model.ts";
import { POSITIVE } from "../../../case/reader.ts";
import { object, oneOf, optional } from "../../../case/schema.ts";
import { type PropertySpec, property } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import { BRANCH_FIELDS, type Branches, readAlpha, readExchangeCurrent } from "./exponential.ts";
import { type Law, OVERPOTENTIAL_FIELDS, type OverpotentialLaw, withOverpotential } from "./law.ts";

/** i = η/resistance, or i0 (αa + αc) Fη/RT. */
export interface LinearLaw extends OverpotentialLaw, Branches {
  readonly law: "linear";
  /** In Ω m². */
  readonly resistance?: PropertySpec;
  readonly i0?: PropertySpec;
}

export const linear: Law<LinearLaw> = {
  schema: object<LinearLaw>({
    law: oneOf("linear"),
    resistance: optional(property),
    i0: optional(property),
    ...BRANCH_FIELDS,
    ...OVERPOTENTIAL_FIELDS,
  }),
  resolve(spec, reader, context) {
    const [key, value] = reader.exactlyOne(spec, ["resistance", "i0"]);
    if (key === "resistance") {
      reader.atMostOne(spec, ["resistance", "alphaA", "alphaC", "slopeA", "slopeC"]);
      const resistance = reader.at(key).property(value, KINDS.areaResistance, POSITIVE);
      return withOverpotential({ kind: "linear", resistance }, spec, reader);
    }
    const i0 = readExchangeCurrent(value, reader);
    const [alphaA, alphaC] = (["A", "C"] as const).map((branch) => readAlpha(spec, branch, reader, context));
    const linearises = { alphaA, alphaC };
    const resistance = combineProperties(
      [context.temperature, i0, alphaA, alphaC],
      (values) => thermalVoltage(values[0]) / (values[1] * (values[2] + values[3])),
    );
    return withOverpotential(i0 === 0 ? undefined : { kind: "linear", resistance, linearises }, spec, reader);
  },
};
