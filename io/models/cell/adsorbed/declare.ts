// The names and places of a case's adsorbates. They come early, since much else may read them.

import { LIMITS } from "../../../../base/limits.ts";
import { segmentsOf } from "../../../../forms/selection.ts";
import type { Mesh } from "../../../../mesh/mesh.ts";
import type { Adsorbate } from "../../../../physics/adsorbed/model.ts";
import type { Place } from "../../../../physics/fields/model.ts";
import { meetingPoints } from "../../../../physics/fields/places.ts";
import { checkName } from "../../../case/parameters.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../../../case/reader.ts";
import { edgeNames } from "../../../geometry/geometry.ts";
import { dimensionOf } from "../../../quantity/dimension.ts";
import type { Kind } from "../../../quantity/kinds.ts";
import { quote, suggest } from "../../../suggest.ts";
import type { Named } from "../local.ts";
import type { CellCase } from "../spec.ts";
import { RESERVED } from "../transport/dependence.ts";
import type { SpeciesSpec } from "../transport/species.ts";

export const COVERAGE: Kind = {
  noun: "an amount per area",
  example: "1e-5 mol/m2",
  dimension: dimensionOf({ mol: 1, m: -2 }),
};

/** The case with its dissolved species alone. */
export function withoutAdsorbates(spec: CellCase): CellCase {
  const dissolved = Object.entries(spec.species ?? {}).filter(([, { on }]) => on === undefined);
  return spec.species ? { ...spec, species: Object.fromEntries(dissolved) } : spec;
}

export function adsorbateVariables(adsorbates: readonly Adsorbate[]): Named[] {
  return adsorbates.map(({ variable }) => ({ variable, dimension: COVERAGE.dimension }));
}

/** The edge, or the porous regions, that a name stands for. */
export function readPlaces(name: string, reader: Reader, { materials = {} }: CellCase, mesh: Mesh): Place[] {
  const edges = edgeNames(mesh);
  const isPorous = (names: readonly string[]): boolean =>
    materials[names.find((each) => Object.hasOwn(materials, each)) ?? "*"]?.porous !== undefined;
  const regions = mesh.regionNames.flatMap((names, k) => (names.includes(name) ? k : []));
  const porous = regions.length > 0 && regions.every((k) => isPorous(mesh.regionNames[k]));
  if (porous && edges.has(name)) throw reader.error(`${quote(name)} is both an edge and a region. Rename one of them.`);
  if (porous) return regions.map((k) => ({ regions: [k] }));
  if (edges.has(name)) {
    if (!segmentsOf(mesh, name).some((k) => mesh.segments[k].open)) return [{ edge: name }];
    throw reader.error(`${quote(name)} is an open boundary, and no surface. Name another edge.`);
  }
  if (regions.length > 0)
    throw reader.error(`The region ${quote(name)} has no surface. Give its material "porous", or name an edge.`);
  const known = [...edges, ...mesh.regionNames.filter(isPorous).flat()];
  throw reader.error(`There is no edge or porous region ${quote(name)}. ${suggest(name, known, "surfaces")}`);
}

function readAllPlaces(on: string | readonly string[], reader: Reader, spec: CellCase, mesh: Mesh): Place[] {
  if (typeof on === "string") return readPlaces(on, reader, spec, mesh);
  if (on.length === 0) throw reader.error("The list is empty. Name an edge or a porous region.");
  reader.limit(on.length, LIMITS.adsorbents, "surfaces here");
  const places = on.flatMap((name, k) => (on.indexOf(name) < k ? [] : readPlaces(name, reader.at(k), spec, mesh)));
  const edges = places.flatMap((place) => ("edge" in place ? place.edge : []));
  if (edges.length > 0 && edges.length < places.length)
    throw reader.error(
      "An adsorbate lies on edges or in porous regions, and not on both. Give the others one of their own.",
    );
  const touching = edges.find((edge, k) => meetingPoints(mesh, edge, edges.slice(k + 1)).length > 0);
  if (touching === undefined) return places;
  throw reader.error(
    `${quote(touching)} touches another of these edges, and a coverage could not jump there. Give each of the two an adsorbate of its own.`,
  );
}

function declare(name: string, index: number, own: SpeciesSpec, reader: Reader, spec: CellCase, mesh: Mesh): Adsorbate {
  checkName(name, reader.path);
  const other = RESERVED.includes(name)
    ? "a variable in expressions"
    : Object.hasOwn(spec.fields ?? {}, name) && "a field too";
  if (other) throw reader.keyError(`${quote(name)} is ${other}, so it cannot be a species. Rename it.`);
  const stray = Object.keys(own).filter((key) => !["on", "initial", "sites", "charge"].includes(key));
  reader.refuse(
    own,
    stray as (keyof SpeciesSpec)[],
    'belongs to a dissolved species, and "on" makes this one adsorbed',
  );
  const places = readAllPlaces(own.on ?? [], reader.at("on"), spec, mesh);
  const initial = reader.at("initial").property(own.initial ?? 0, COVERAGE, NOT_NEGATIVE);
  const sites = own.sites === undefined ? undefined : reader.at("sites").number(own.sites, COVERAGE, POSITIVE);
  return { name, variable: { kind: "adsorbate", name, index, initial }, initial, sites, places };
}

/** `reader` is at the top of the case. */
export function declareAdsorbates(spec: CellCase, reader: Reader, mesh: Mesh): Adsorbate[] {
  const entries = Object.entries(spec.species ?? {}).filter(([, { on }]) => on !== undefined);
  reader.at("species").limit(entries.length, LIMITS.adsorbates, "adsorbed species");
  const adsorbates = entries.map(([name, own], k) => declare(name, k, own, reader.at("species", name), spec, mesh));
  for (const [edge, boundary] of Object.entries(spec.boundaries ?? {})) {
    for (const key of ["concentration", "flux", "value"] as const) {
      const [name] = entries.find(([each]) => Object.hasOwn(Object(boundary[key]), each)) ?? [];
      if (name === undefined) continue;
      throw reader
        .at("boundaries", edge, key, name)
        .keyError(
          `${quote(name)} is adsorbed, so it crosses no boundary. Make or take it by a reaction that has "on".`,
        );
    }
  }
  return adsorbates;
}
