import { formatQuantity } from "../../../../base/format.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { thermalVoltage } from "../../../../physics/constants.ts";
import { combineProperties } from "../../../../physics/local/model.ts";
import type { Property } from "../../../../physics/model.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../../../case/reader.ts";
import { type Fields, object, oneOf, optional } from "../../../case/schema.ts";
import { type PropertySpec, property } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { CellContext } from "../context.ts";
import { type Kinetics, type Law, OVERPOTENTIAL_FIELDS, type OverpotentialLaw, withOverpotential } from "./law.ts";

/** Apparent transfer coefficients, or Tafel slopes in volts per decade in their stead. */
export interface Branches {
  readonly alphaA?: PropertySpec;
  readonly alphaC?: PropertySpec;
  readonly slopeA?: PropertySpec;
  readonly slopeC?: PropertySpec;
}

const maybe = optional(property);
export const BRANCH_FIELDS: Fields<Branches> = { alphaA: maybe, alphaC: maybe, slopeA: maybe, slopeC: maybe };

interface ExponentialLaw extends OverpotentialLaw, Branches {
  readonly i0: PropertySpec;
}

/** One branch: i = i0 exp(αa Fη/RT), or −i0 exp(−αc Fη/RT). */
export interface TafelLaw extends ExponentialLaw {
  readonly law: "tafel";
}

/** The sum of both Tafel branches. */
export interface ButlerVolmerLaw extends ExponentialLaw {
  readonly law: "butler-volmer";
}

const FIELDS = { i0: property, ...BRANCH_FIELDS, ...OVERPOTENTIAL_FIELDS };

export function readExchangeCurrent(spec: PropertySpec, reader: Reader): Property {
  return reader.at("i0").property(spec, KINDS.currentDensity, NOT_NEGATIVE);
}

/** The transfer coefficient of the anodic (A) or cathodic (C) branch, from its alpha or its slope. */
export function readAlpha(spec: Branches, branch: "A" | "C", reader: Reader, { temperature }: CellContext): Property {
  const [key, value] = reader.exactlyOne(spec, [`alpha${branch}`, `slope${branch}`] as const);
  const here = reader.at(key);
  const alpha = key.startsWith("alpha")
    ? here.property(value, KINDS.number, POSITIVE)
    : combineProperties(
        [temperature, here.property(value, KINDS.tafelSlope, { ...POSITIVE, wanted: "positive, on either branch" })],
        (values) => (Math.LN10 * thermalVoltage(values[0])) / values[1],
      );
  if (typeof alpha !== "number" || alpha <= LIMITS.transferCoefficient) return alpha;
  throw here.error(
    `This makes a transfer coefficient of ${formatQuantity(alpha, "")}, past the limit of ${LIMITS.transferCoefficient}. 0.5 is usual, which is a slope of 118 mV.`,
  );
}

function readBranches(
  spec: ExponentialLaw,
  branches: readonly ("A" | "C")[],
  reader: Reader,
  context: CellContext,
): Kinetics {
  const i0 = readExchangeCurrent(spec.i0, reader);
  const alphas = Object.fromEntries(
    branches.map((branch) => [`alpha${branch}`, readAlpha(spec, branch, reader, context)]),
  );
  return withOverpotential(i0 === 0 ? undefined : { kind: "exponential", i0, ...alphas }, spec, reader);
}

export const tafel: Law<TafelLaw> = {
  schema: object<TafelLaw>({ law: oneOf("tafel"), ...FIELDS }),
  resolve(spec, reader, context) {
    if ((spec.alphaA ?? spec.slopeA) !== undefined && (spec.alphaC ?? spec.slopeC) !== undefined) {
      throw reader.error(
        "A Tafel law has one branch. Keep alphaA or alphaC (or its slope), or use law: butler-volmer.",
      );
    }
    const [key] = reader.exactlyOne(spec, ["alphaA", "alphaC", "slopeA", "slopeC"]);
    return readBranches(spec, [key.endsWith("A") ? "A" : "C"], reader, context);
  },
};

export const butlerVolmer: Law<ButlerVolmerLaw> = {
  schema: object<ButlerVolmerLaw>({ law: oneOf("butler-volmer"), ...FIELDS }),
  resolve: (spec, reader, context) => readBranches(spec, ["A", "C"], reader, context),
};
