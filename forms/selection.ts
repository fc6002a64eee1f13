import { cached } from "../base/cached.ts";
import { InputError } from "../base/errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { coarseMeshOf } from "../mesh/refined/coarse-mesh.ts";
import { triangleOf } from "../mesh/refined/topology.ts";
import {
  type Edges,
  type Field,
  type Fixed,
  type Problem,
  type Regions,
  type Support,
  type Trace,
  unknownOf,
} from "./terms.ts";

type Named = ReadonlyMap<string, readonly number[]>;

const namedIn = new WeakMap<object, Named>();

/** For each name, the places of the items that bear it. */
function byName<Item>(items: readonly Item[], namesOf: (item: Item) => readonly string[]): Named {
  return cached(namedIn, items, () => {
    const places = new Map<string, number[]>();
    for (let k = 0; k < items.length; k++) for (const name of namesOf(items[k])) cached(places, name, () => []).push(k);
    return places;
  });
}

function placesOf(named: Named, wanted: string | readonly string[], kind: string): readonly number[] {
  if (typeof wanted !== "string") return [...new Set(wanted.flatMap((name) => placesOf(named, name, kind)))];
  const places = named.get(wanted);
  if (places) return places;
  throw new InputError(`No ${kind} is named "${wanted}". The mesh has: ${[...named.keys()].join(", ") || "none"}.`);
}

function flagged(count: number, places: readonly number[]): Uint8Array {
  const flags = new Uint8Array(count);
  for (const k of places) flags[k] = 1;
  return flags;
}

/** The segments of the mesh that are chosen. */
export function segmentsOf({ segments }: Mesh, edges: Edges): readonly number[] {
  if (typeof edges === "function") return [...segments.keys()].filter((k) => edges(segments[k]));
  return placesOf(
    byName(segments, ({ names }) => names),
    edges,
    "edge",
  );
}

/** 1 for each segment of the mesh that is chosen. */
export function selectSegments(mesh: Mesh, edges: Edges): Uint8Array {
  return flagged(mesh.segments.length, segmentsOf(mesh, edges));
}

/** 1 for each region of the mesh that is chosen; all of them by default. */
export function selectRegions({ regionNames }: Mesh, regions?: Regions): Uint8Array {
  const count = regionNames.length;
  if (regions === undefined) return new Uint8Array(count).fill(1);
  if (typeof regions === "function") return new Uint8Array(count).map((_, k) => (regions(k) ? 1 : 0));
  const named = byName(regionNames, (names) => names);
  return flagged(count, placesOf(named, regions, "region"));
}

/** The edges that a term holds, or null when it holds the far field. */
export function heldEdges({ on }: Fixed): Edges | null {
  return typeof on === "object" && "infinity" in on ? null : on;
}

type Volume = "everywhere" | { readonly regions: Regions };

export function isVolume(over: Support): over is Volume {
  return over === "everywhere" || (typeof over === "object" && "regions" in over);
}

/** Undefined stands for all of them. */
export function regionsOf(over: Volume): Regions | undefined {
  return over === "everywhere" ? undefined : over.regions;
}

export function isAlongEdges(over: Support): over is { readonly edges: Edges } {
  return typeof over === "object" && "edges" in over && !("point" in over);
}

/** The regions on the one or two sides of a segment. */
export function regionsBeside(mesh: Mesh, segment: number): number[] {
  const { sideOf, topology, region } = coarseMeshOf(mesh);
  return [sideOf[segment], topology.twin[sideOf[segment]]].flatMap((side) =>
    side < 0 ? [] : region[triangleOf(side)],
  );
}

/** 1 for each region that a support lies in or beside. With a trace, only the regions on its side count. */
export function regionsMet(mesh: Mesh, over: Support, side?: Trace): Uint8Array {
  if (isVolume(over)) return selectRegions(mesh, regionsOf(over));
  if (over === "nowhere" || over.edges === undefined) return selectRegions(mesh);
  const beside = segmentsOf(mesh, over.edges).flatMap((k) => regionsBeside(mesh, k));
  const chosen = side && selectRegions(mesh, side.regions);
  return flagged(mesh.regionNames.length, chosen ? beside.filter((k) => (chosen[k] === 1) === side.inside) : beside);
}

/** 1 for each segment along which a form reads a field. */
export function coupledSegments({ mesh, terms }: Problem, field: Field): Uint8Array {
  const coupled = new Uint8Array(mesh.segments.length);
  for (const term of terms) {
    if (term.kind !== "form" || !isAlongEdges(term.over) || !term.of.map(unknownOf).includes(field)) continue;
    for (const k of segmentsOf(mesh, term.over.edges)) coupled[k] = 1;
  }
  return coupled;
}
