import { LIMITS } from "../../../../base/limits.ts";
import { massAction, type Step } from "../../../../physics/species/mass-action.ts";
import type { HomogeneousReaction, Species } from "../../../../physics/species/model.ts";
import { NOT_NEGATIVE, type Reader } from "../../../case/reader.ts";
import { list, object, optional, text } from "../../../case/schema.ts";
import { quantity } from "../../../case/values.ts";
import { combine } from "../../../quantity/dimension.ts";
import { KINDS, kindOf } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { speciesIndex } from "./species.ts";

/** A reaction in the solution, by mass action. Name a species twice for two of it. */
export interface ReactionSpec {
  readonly reactants: readonly string[];
  /** Those that are not followed may be left out. */
  readonly products?: readonly string[];
  /** In 1/s for one reactant, and 1/(M s) for two. */
  readonly forward: Quantity;
  readonly backward?: Quantity;
}

const names = list(text, "a list of species, such as [R, Z]");

export const reactionsSchema = list(
  object<ReactionSpec>({
    reactants: names,
    products: optional(names),
    forward: quantity,
    backward: optional(quantity),
  }),
  "a list of reactions",
);

export function readReactions(
  specs: readonly ReactionSpec[],
  reader: Reader,
  species: readonly Species[],
): HomogeneousReaction[] {
  reader.limit(specs.length, LIMITS.reactions, "reactions");
  return specs.map((spec, r) => {
    const here = reader.at(r);
    const produces = species.map(() => 0);
    const side = (key: "reactants" | "products", constant: "forward" | "backward", sign: number): Step => {
      const members = spec[key] ?? [];
      here.at(key).limit(members.length, 4, key);
      const reactants = members.map((name, k) => speciesIndex(name, here.at(key, k), species));
      for (const k of reactants) produces[k] += sign;
      const kind = kindOf(combine(KINDS.frequency.dimension, KINDS.concentration.dimension, 1 - members.length));
      return { constant: here.at(constant).number(spec[constant] ?? 0, kind, NOT_NEGATIVE), reactants };
    };
    const rate = massAction(side("reactants", "forward", -1), side("products", "backward", 1), species);
    return { rate, produces, path: here.path };
  });
}
