import type { Reader } from "../../../case/reader.ts";
import { object, oneOf } from "../../../case/schema.ts";
import { type PropertySpec, property } from "../../../case/values.ts";
import {
  BRANCH_FIELDS,
  type Branches,
  type Kinetics,
  type Law,
  OVERPOTENTIAL_FIELDS,
  type OverpotentialLaw,
  readAlpha,
  readExchangeCurrent,
  withOverpotential,
} from "./law.ts";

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

function readBranches(spec: ExponentialLaw, branches: readonly ("A" | "C")[], reader: Reader): Kinetics {
  const i0 = readExchangeCurrent(spec.i0, reader);
  const alphas = Object.fromEntries(branches.map((branch) => [`alpha${branch}`, readAlpha(spec, branch, reader)]));
  return withOverpotential(i0 === 0 ? undefined : { kind: "exponential", i0, ...alphas }, spec, reader);
}

export const tafel: Law<TafelLaw> = {
  schema: object<TafelLaw>({ law: oneOf("tafel"), ...FIELDS }),
  resolve(spec, reader) {
    if ((spec.alphaA ?? spec.slopeA) !== undefined && (spec.alphaC ?? spec.slopeC) !== undefined) {
      throw reader.error(
        "A Tafel law has one branch. Keep alphaA or alphaC (or its slope), or use law: butler-volmer.",
      );
    }
    const [key] = reader.exactlyOne(spec, ["alphaA", "alphaC", "slopeA", "slopeC"]);
    return readBranches(spec, [key.endsWith("A") ? "A" : "C"], reader);
  },
};

export const butlerVolmer: Law<ButlerVolmerLaw> = {
  schema: object<ButlerVolmerLaw>({ law: oneOf("butler-volmer"), ...FIELDS }),
  resolve: (spec, reader) => readBranches(spec, ["A", "C"], reader),
};
