// What follows from the stoichiometry of each surface, before any unknown is made.

import { type Coefficient, valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { anySolution, type NullVector, nullSpace } from "../../solvers/numerics/null-space.ts";
import type { Place } from "../fields/model.ts";
import { pointIn } from "../fields/places.ts";
import type { Cell, Interface, Reaction } from "../model.ts";
import { isSamePlace, livesAt, MONOLAYER, type SurfaceReaction } from "./model.ts";

/** One edge or one porous region that holds adsorbates, or on which a surface reaction runs. */
export interface Adsorbent {
  readonly place: Place;
  readonly name: string;
  readonly point: Point;
  /** The surface in a unit of its place: 1 on an edge, the area per volume in a porous region. */
  readonly area: Coefficient;
  /** It is absent on a plain wall. */
  readonly surface?: Interface;
  readonly laws: readonly Reaction[];
  readonly reactions: readonly SurfaceReaction[];
  /** Its adsorbates, by their places in the cell's list. The weights below are in the order of these. */
  readonly members: readonly number[];
  /** The sums of coverages that nothing changes, such as the total of a couple, or the sites. */
  readonly sums: readonly NullVector[];
  /** If every law only charges the adsorbates, so that no steady current can cross: the moles of charge that each holds. */
  readonly charges?: readonly number[];
}

export function interfaceAt({ electrodes, interfaces = [], materials }: Cell, place: Place): Interface | undefined {
  if ("regions" in place) return materials[place.regions[0]].porous;
  return [...electrodes, ...interfaces].find(({ name }) => name === place.edge);
}

function adsorbentAt(cell: Cell, place: Place): Adsorbent {
  const { adsorbates = [], reactions: all = [] } = cell.adsorption ?? {};
  const surface = interfaceAt(cell, place);
  const laws = surface?.reactions ?? [];
  const reactions = all.filter((each) => isSamePlace(each.place, place));
  const members = [...adsorbates.keys()].filter((k) => livesAt(adsorbates[k], place));
  const rows = [...laws, ...reactions].map(({ adsorbs }) => members.map((k) => adsorbs?.[k] ?? 0));
  const electrons = rows.map((_, k) => Number(k < laws.length));
  return {
    place,
    name: "edge" in place ? place.edge : (cell.mesh.regionNames[place.regions[0]][0] ?? "*"),
    point: pointIn(cell.mesh, place),
    area: "edge" in place ? 1 : (cell.materials[place.regions[0]].porous?.area ?? 1),
    surface,
    laws,
    reactions,
    members,
    sums: nullSpace(rows, members.length),
    charges: laws.length > 0 ? anySolution(rows, electrons) : undefined,
  };
}

const found = new WeakMap<Cell, readonly Adsorbent[]>();

export function adsorbentsOf(cell: Cell): readonly Adsorbent[] {
  if (!cell.adsorption) return [];
  const { adsorbates, reactions } = cell.adsorption;
  const places = [...adsorbates.flatMap((each) => each.places), ...reactions.map(({ place }) => place)];
  const all =
    found.get(cell) ??
    places
      .filter((place, k) => places.findIndex((other) => isSamePlace(place, other)) === k)
      .map((place) => adsorbentAt(cell, place));
  found.set(cell, all);
  return all;
}

/** The adsorbent of a surface whose laws only charge its adsorbates. Like a double layer, it blocks a steady current. */
export function pseudocapacitorOf(cell: Cell, surface: Interface): Adsorbent | undefined {
  return adsorbentsOf(cell).find((each) => each.surface === surface && each.charges);
}

/** About how much of its adsorbates a surface can hold, in mol/m². */
export function capacityOf(cell: Cell, { members, point }: Adsorbent): number {
  const { adsorbates = [], vacancies = [] } = cell.adsorption ?? {};
  const sizes = members.flatMap((k) => [
    valueAt(adsorbates[k].initial, ...point),
    ...vacancies.flatMap(({ weights }) => (weights[k] > 0 ? 1 / weights[k] : [])),
  ]);
  return Math.max(0, ...sizes) || MONOLAYER;
}
