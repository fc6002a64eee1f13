import { type AdsorbedCouple, MONOLAYER } from "../../../../physics/adsorbed/model.ts";
import { dependent, type Variable } from "../../../../physics/local/model.ts";
import type { Rate } from "../../../../physics/model.ts";
import { MOLAR } from "../../../../physics/transport/concentrations.ts";
import { binary, type Expression, variable } from "../../../quantity/expression.ts";
import type { CellContext } from "../context.ts";
import { localFormulaOf } from "../local.ts";
import { freeShare } from "./vacancies.ts";

/** The names of the oxidized and the reduced form. One that is absent is a solid. */
type Forms = readonly [string | undefined, string | undefined];

/**
 * The law of a couple with an adsorbed form. A form that is not adsorbed reacts at the free sites, in proportion to its
 * activity, which is 1 for a solid and for 1 mol/L.
 */
export function adsorbedRate(
  forms: Forms,
  kinetics: Pick<AdsorbedCouple, "electrons" | "k0" | "alphaC" | "reorganization">,
  { adsorbates, species, locals }: CellContext,
): Rate {
  const [bound] = adsorbates.filter(({ name }) => forms.includes(name));
  const room = bound.sites ? binary("*", bound.sites, freeShare(bound, adsorbates)) : MONOLAYER;
  const known = [...locals.species, ...locals.fields].map((each) => each.variable);
  const usual = Math.max(0, ...species.map(({ bulk }) => bulk)) || 1;
  const [oxidized, reduced] = forms.map((name) => {
    const solute = species.find((each) => each.name === name);
    const amount: Expression =
      name === undefined ? room : solute ? binary("*", room, binary("/", variable(name), MOLAR)) : variable(name);
    return { amount: localFormulaOf(amount, known), activity: solute ? (solute.bulk || usual) / MOLAR : 1 };
  });
  // It has no value before the solve.
  const current: Variable = { kind: "internal", name: `current of ${bound.name}`, index: 0, initial: Number.NaN };
  return {
    kind: "adsorbed",
    current: dependent([current], false, (state) => {
      const reading = state.follow(current);
      return (x, y) => reading.at(x, y) + reading.shift;
    }),
    couple: {
      ...kinetics,
      current,
      amounts: [oxidized.amount, reduced.amount],
      activities: [oxidized.activity, reduced.activity],
    },
  };
}
