import type { Electrode } from "../../../physics/model.ts";
import { NOT_NEGATIVE, type Range, type Reader } from "../../case/reader.ts";
import { either, object } from "../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../case/values.ts";
import { combine, sameDimension } from "../../quantity/dimension.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Quantity, Wanted } from "../../quantity/quantity.ts";
import { fits } from "../../quantity/value.ts";

/** A constant-phase element, whose admittance per area is Q (jω)^alpha. */
export interface ConstantPhaseSpec {
  readonly Q: PropertySpec;
  readonly alpha: Quantity;
}

export type CapacitanceSpec = PropertySpec | ConstantPhaseSpec;

const constantPhase = object<ConstantPhaseSpec>({ Q: property, alpha: quantity });

export const capacitanceSchema = either<CapacitanceSpec>(
  "a capacitance per area, or { Q, alpha }",
  [property, constantPhase],
  constantPhase,
);

const EXPONENT: Range = { wanted: "above 0 and at most 1", allows: (alpha) => alpha > 0 && alpha <= 1 };

/** F m⁻² s^(alpha − 1). The power of seconds changes no number, so it need not follow alpha through a fit. */
const CONSTANT_PHASE: Wanted = {
  noun: "a constant-phase coefficient per area",
  example: "50 uF cm-2 s^-0.1",
  dimension: KINDS.areaCapacitance.dimension,
  accepts(value) {
    const rest = combine(value.dimension, KINDS.areaCapacitance.dimension, -1);
    const seconds = rest[KINDS.time.dimension.indexOf(1)];
    const onlySeconds = sameDimension(
      rest,
      KINDS.time.dimension.map((power) => power * seconds),
    );
    return (onlySeconds && seconds > -1 && seconds <= 0) || fits(value, KINDS.areaCapacitance.dimension);
  },
};

/** Undefined if it is zero. */
export function readCapacitance(spec: CapacitanceSpec, reader: Reader): Electrode["capacitance"] {
  const capacitance =
    typeof spec === "object" && "Q" in spec
      ? {
          value: reader.at("Q").property(spec.Q, CONSTANT_PHASE, NOT_NEGATIVE),
          alpha: reader.at("alpha").number(spec.alpha, KINDS.number, EXPONENT),
        }
      : { value: reader.property(spec, KINDS.areaCapacitance, NOT_NEGATIVE), alpha: 1 };
  return capacitance.value === 0 ? undefined : capacitance;
}
