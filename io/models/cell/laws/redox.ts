import { POSITIVE, type Range } from "../../../case/reader.ts";
import { object, oneOf, optional, text } from "../../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { adsorbedRate } from "../adsorbed/couple.ts";
import { speciesIndex } from "../transport/species.ts";
import { BASE_FIELDS, type Law, type LawBase } from "./law.ts";
import { readReorganization } from "./reorganization.ts";

/** O + n e⁻ ⇌ R, at the concentrations that transport brings to the surface. */
export interface RedoxLaw extends LawBase {
  readonly law: "redox";
  /** Without it, the oxidized form is a solid of unit activity, as AgCl is. */
  readonly oxidized?: string;
  /** Without it, the reduced form is a solid of unit activity, as a metal is. */
  readonly reduced?: string;
  /** 1 by default. */
  readonly electrons?: Quantity;
  /** The formal potential; 0 V by default. */
  readonly formal?: PropertySpec;
  /** The standard rate constant, which is in 1/s if a form is adsorbed. Without it the couple is Nernstian. */
  readonly k0?: PropertySpec;
  /** Half of `electrons` by default. */
  readonly alphaC?: PropertySpec;
  /** The reorganization energy, for a molecule or a mole. It makes the kinetics Marcus–Hush–Chidsey. */
  readonly reorganization?: PropertySpec;
}

const ADSORBED_RATE = {
  ...KINDS.frequency,
  noun: "a rate constant per second, since this couple is adsorbed",
  example: "10 1/s",
};

export const redox: Law<RedoxLaw> = {
  schema: object<RedoxLaw>({
    law: oneOf("redox"),
    oxidized: optional(text),
    reduced: optional(text),
    electrons: optional(quantity),
    formal: optional(property),
    k0: optional(property),
    alphaC: optional(property),
    reorganization: optional(property),
    ...BASE_FIELDS,
  }),
  resolve(spec, reader, context) {
    const species = [...context.species, ...context.adsorbates];
    const [oxidized, reduced] = (["oxidized", "reduced"] as const).map((key) =>
      spec[key] === undefined ? undefined : speciesIndex(spec[key], reader.at(key), species),
    );
    if (oxidized === undefined && reduced === undefined)
      throw reader.error(
        'A couple needs a species. Add "oxidized", "reduced" or both; one that is left out is a solid.',
      );
    if (reduced === oxidized)
      throw reader.at("reduced").error("The two forms of a couple are different species. Name the other one.");
    const electrons = reader.at("electrons").number(spec.electrons ?? 1, KINDS.number, POSITIVE);
    const share: Range = {
      wanted: `between 0 and the ${electrons} of "electrons"`,
      allows: (alpha) => alpha > 0 && alpha < electrons,
    };
    const alphaC = reader.at("alphaC").property(spec.alphaC ?? electrons / 2, KINDS.number, share);
    const isAdsorbed = Math.max(oxidized ?? -1, reduced ?? -1) >= context.species.length;
    const k0 =
      spec.k0 === undefined
        ? undefined
        : reader.at("k0").property(spec.k0, isAdsorbed ? ADSORBED_RATE : KINDS.velocity, POSITIVE);
    const kinetics = { electrons, k0, alphaC, reorganization: readReorganization(spec, reader) };
    return {
      rate: isAdsorbed
        ? adsorbedRate([spec.oxidized, spec.reduced], kinetics, context)
        : { kind: "redox", oxidized, reduced, ...kinetics },
      equilibrium: reader.at("formal").property(spec.formal ?? 0, KINDS.potential),
      produces: species.map((_, k) => (Number(k === oxidized) - Number(k === reduced)) / electrons),
    };
  },
};
