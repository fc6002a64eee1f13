import { LIMITS } from "../../../../base/limits.ts";
import type { Adsorbate, SurfaceReaction } from "../../../../physics/adsorbed/model.ts";
import { NOT_NEGATIVE, type Reader } from "../../../case/reader.ts";
import { combine, type Dimension } from "../../../quantity/dimension.ts";
import { binary, type Expression, variable } from "../../../quantity/expression.ts";
import { KINDS, kindOf } from "../../../quantity/kinds.ts";
import { PlaceReader, type Surroundings } from "../fields/given.ts";
import type { CellCase } from "../spec.ts";
import { ORDER, type ReactionSpec } from "../transport/reactions.ts";
import { bySpecies, speciesIndex } from "../transport/species.ts";
import { COVERAGE, readPlaces } from "./declare.ts";
import { withSignedPowers } from "./powers.ts";
import { freeShare, vacanciesIn } from "./vacancies.ts";

/** A dissolved species, or an adsorbate. */
type Member = { readonly name: string } | Adsorbate;

/** How many of each member stand on the two sides of a reaction. */
function readSides(spec: ReactionSpec, reader: Reader, members: readonly Member[]): number[][] {
  return (["reactants", "products"] as const).map((key) => {
    const names = spec[key] ?? [];
    reader.at(key).limit(names.length, LIMITS.reactants, key);
    const counts = members.map(() => 0);
    for (const [k, name] of names.entries()) counts[speciesIndex(name, reader.at(key, k), members)]++;
    return counts;
  });
}

/** The net rate by mass action. A step that fills sites is also in proportion to the free share, once for each. */
function massAction(spec: ReactionSpec, reader: Reader, sides: number[][], here: PlaceReader, context: Surroundings) {
  const { species, adsorbates } = context;
  const members: Member[] = [...species, ...adsorbates];
  const given = bySpecies(spec.orders ?? {}, reader.at("orders"), members, (order, at) =>
    at.number(order, KINDS.number, ORDER),
  );
  const sideOf = (k: number): number => Number(spec.backward !== undefined && sides[0][k] === 0 && sides[1][k] > 0);
  const filling = members.flatMap((each, k) => ("sites" in each && each.sites ? [[each, k] as const] : []));
  const filled = filling.reduce((sum, [, k]) => sum + sides[1][k] - sides[0][k], 0);
  const [forward, backward] = (["forward", "backward"] as const).map((key, side): Expression => {
    const orders = sides[side].map((count, k) => (sideOf(k) === side ? (given[k] ?? count) : count));
    const dimension = orders.reduce<Dimension>(
      (left, order, k) => combine(left, (k < species.length ? KINDS.concentration : COVERAGE).dimension, -order),
      KINDS.flux.dimension,
    );
    const [kind, at] = [kindOf(dimension), reader.at(key)];
    const { expression } = here.value(spec[key] ?? 0, kind, at);
    const constant = typeof expression === "number" ? at.number(expression, kind, NOT_NEGATIVE) : expression;
    const power = (base: Expression, order: number): Expression =>
      order === 0 ? 1 : binary("^", Number.isInteger(order) ? base : binary("max", base, 0), order);
    const taken = Math.max(0, side === 0 ? filled : -filled);
    const [bound] = filling.find(([, k]) => sides[1 - side][k] > 0) ?? [];
    return orders.reduce<Expression>(
      (product, order, k) => binary("*", product, power(variable(members[k].name), order)),
      binary("*", constant, bound ? power(freeShare(bound, adsorbates), taken) : 1),
    );
  });
  return binary("-", forward, backward);
}

/** The reactions that have `on`. `reader` is at the top of the case. */
export function readSurfaceReactions(spec: CellCase, top: Reader, context: Surroundings): SurfaceReaction[] {
  const { species, adsorbates, cell, vacancies } = context;
  return (spec.reactions ?? []).flatMap((own, r) => {
    if (own.on === undefined) return [];
    const reader = top.at("reactions", r);
    if (own.equilibrium !== undefined)
      throw reader
        .at("equilibrium")
        .keyError('A surface reaction takes no "equilibrium". Give it a fast "forward" and "backward".');
    const [key, value] = reader.exactlyOne(own, ["forward", "rate"]);
    if (key === "rate") reader.refuse(own, ["backward", "orders"], 'goes with "forward", and not with "rate"');
    const sides = readSides(own, reader, [...species, ...adsorbates]);
    const made = sides[1].map((count, k) => count - sides[0][k]);
    return readPlaces(own.on, reader.at("on"), spec, cell.mesh).map((place): SurfaceReaction => {
      const here = new PlaceReader(context, place);
      const at = reader.at(key);
      const rate =
        key === "rate" ? here.value(value, KINDS.flux, at).expression : massAction(own, reader, sides, here, context);
      const drivers = [...species.map(({ name }) => name), "E"];
      vacancies.push(...vacanciesIn(rate, adsorbates, drivers, at.path));
      return {
        place,
        rate: here.given(withSignedPowers(rate, adsorbates), KINDS.flux, at),
        produces: made.slice(0, species.length),
        adsorbs: made.slice(species.length),
        path: reader.path,
      };
    });
  });
}
