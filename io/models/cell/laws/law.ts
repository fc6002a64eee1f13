import { formatQuantity } from "../../../../base/format.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { thermalVoltage } from "../../../../physics/constants.ts";
import type { Property, Rate, Reaction } from "../../../../physics/model.ts";
import type { Variant } from "../../../case/common.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../../../case/reader.ts";
import { type Fields, named, object, optional, text } from "../../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import type { CellContext } from "../context.ts";

/** Turns a law's current into a rate of growth. */
export interface DepositSpec {
  readonly molarMass: Quantity;
  readonly density: Quantity;
  readonly electrons: Quantity;
}

/** The keys that every law has. */
export interface LawBase {
  /** Gives the law a reported current of its own. */
  readonly name?: string;
  readonly deposit?: DepositSpec;
  /** By species: the moles made for each mole of electrons in an anodic current; negative if used up. */
  readonly produces?: Readonly<Record<string, Quantity>>;
}

/** A law in terms of η = E − φ − equilibrium. */
export interface OverpotentialLaw extends LawBase {
  /** 0 V by default. */
  readonly equilibrium?: PropertySpec;
  /** The limiting cathodic current density, positive. */
  readonly limit?: PropertySpec;
}

/** Apparent transfer coefficients, or Tafel slopes in volts per decade in their stead. */
export interface Branches {
  readonly alphaA?: PropertySpec;
  readonly alphaC?: PropertySpec;
  readonly slopeA?: PropertySpec;
  readonly slopeC?: PropertySpec;
}

export const BASE_FIELDS: Fields<LawBase> = {
  name: optional(text),
  produces: optional(named(quantity, "a number of moles for each species")),
  deposit: optional(object<DepositSpec>({ molarMass: quantity, density: quantity, electrons: quantity })),
};

const maybe = optional(property);
export const OVERPOTENTIAL_FIELDS: Fields<OverpotentialLaw> = { equilibrium: maybe, limit: maybe, ...BASE_FIELDS };
export const BRANCH_FIELDS: Fields<Branches> = { alphaA: maybe, alphaC: maybe, slopeA: maybe, slopeC: maybe };

/** The part of a reaction that its law decides. Undefined stands for a law that carries no current (i0 = 0). */
export type Kinetics = Omit<Reaction, "name" | "deposit" | "path"> | undefined;

export type Law<Spec> = Variant<Spec, CellContext, Kinetics>;

export function withOverpotential(rate: Rate | undefined, spec: OverpotentialLaw, reader: Reader): Kinetics {
  const equilibrium = reader.at("equilibrium").property(spec.equilibrium ?? 0, KINDS.potential);
  if (spec.limit === undefined) return rate && { rate, equilibrium };
  const limit = reader.at("limit").property(spec.limit, KINDS.currentDensity, POSITIVE);
  return rate && { rate, equilibrium, limit };
}

/** Applies a function to properties, point by point. The result is a number if they all are. */
export function mapProperties(a: Property, b: Property, apply: (a: number, b: number) => number): Property {
  if (typeof a === "number" && typeof b === "number") return apply(a, b);
  return (x, y) => apply(typeof a === "number" ? a : a(x, y), typeof b === "number" ? b : b(x, y));
}

export function readExchangeCurrent(spec: PropertySpec, reader: Reader): Property {
  return reader.at("i0").property(spec, KINDS.currentDensity, NOT_NEGATIVE);
}

/** The transfer coefficient of the anodic (A) or cathodic (C) branch, from its alpha or its slope. */
export function readAlpha(spec: Branches, branch: "A" | "C", reader: Reader): Property {
  const [key, value] = reader.exactlyOne(spec, [`alpha${branch}`, `slope${branch}`] as const);
  const here = reader.at(key);
  const alpha = key.startsWith("alpha")
    ? here.property(value, KINDS.number, POSITIVE)
    : mapProperties(
        Math.LN10 * thermalVoltage(reader.parameters.temperature),
        here.property(value, KINDS.tafelSlope, { ...POSITIVE, wanted: "positive, on either branch" }),
        (perAlpha, perDecade) => perAlpha / perDecade,
      );
  if (typeof alpha !== "number" || alpha <= LIMITS.transferCoefficient) return alpha;
  throw here.error(
    `This makes a transfer coefficient of ${formatQuantity(alpha, "")}, past the limit of ${LIMITS.transferCoefficient}. 0.5 is usual, which is a slope of 118 mV.`,
  );
}
