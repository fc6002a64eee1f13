import { InputError } from "../base/errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { type Edges, type Field, type Fixed, type Problem, type Regions, type Support, unknownOf } from "./terms.ts";

function flagNamed(
  lists: readonly (readonly string[])[],
  wanted: string | readonly string[],
  kind: string,
): Uint8Array {
  const flags = new Uint8Array(lists.length);
  for (const name of typeof wanted === "string" ? [wanted] : wanted) {
    const chosen = [...lists.keys()].filter((k) => lists[k].includes(name));
    if (chosen.length === 0) {
      const known = [...new Set(lists.flat())].join(", ") || "none";
      throw new InputError(`No ${kind} is named "${name}". The mesh has: ${known}.`);
    }
    for (const k of chosen) flags[k] = 1;
  }
  return flags;
}

/** 1 for each segment of the mesh that is chosen. */
export function selectSegments(mesh: Mesh, edges: Edges): Uint8Array {
  if (typeof edges === "function") return Uint8Array.from(mesh.segments, (segment) => (edges(segment) ? 1 : 0));
  const names = mesh.segments.map((segment) => segment.names);
  return flagNamed(names, edges, "edge");
}

/** 1 for each region of the mesh that is chosen; all of them by default. */
export function selectRegions(mesh: Mesh, regions: Regions = () => true): Uint8Array {
  if (typeof regions === "function") return Uint8Array.from(mesh.regionNames, (_, k) => (regions(k) ? 1 : 0));
  return flagNamed(mesh.regionNames, regions, "region");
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

/** 1 for each segment along which a form reads a field. */
export function coupledSegments({ mesh, terms }: Problem, field: Field): Uint8Array {
  const coupled = new Uint8Array(mesh.segments.length);
  for (const term of terms) {
    if (term.kind !== "form" || !isAlongEdges(term.over) || !term.of.map(unknownOf).includes(field)) continue;
    for (const [k, chosen] of selectSegments(mesh, term.over.edges).entries()) coupled[k] |= chosen;
  }
  return coupled;
}
