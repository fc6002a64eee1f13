import { DisjointSets } from "../../base/disjoint-sets.ts";
import { selectRegions, selectSegments } from "../../forms/selection.ts";
import type { Support } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { connectedParts } from "../../mesh/refined/parts.ts";
import { dissolvingOn, type Interface, metalsOf } from "../model.ts";
import { wallsOf } from "../species/media/places.ts";
import type { Boundary } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";

/** A part of the solution that exchanges nothing with the rest. */
export interface Compartment {
  /** Its volume or, where it is endless, its open edges. */
  readonly over: Support;
  readonly regions: readonly number[];
  readonly isOpen: boolean;
  /** Those that touch it. */
  readonly boundaries: readonly Boundary[];
  /** One of its boundaries also touches another compartment. */
  readonly shares: boolean;
  /** Some surface in it makes or takes a species. */
  readonly reacts: boolean;
}

/** Electrodes that make or take species join their parts into one, since their currents must balance across them. */
export function compartmentsOf({ cell, model: { boundaries }, surfaces }: Solutes): Compartment[] {
  const { mesh } = cell;
  const metals = metalsOf(cell);
  const coarse = coarseMeshOf(mesh);
  const wet = selectRegions(mesh, (region) => !metals.has(region));
  const { part, count } = connectedParts(coarse, wet, selectSegments(mesh, wallsOf(cell)));
  const sets = new DisjointSets(wet.length);
  const regionOf = new Int32Array(count + 1).fill(-1);
  const makes = ({ reactions }: Interface): boolean => reactions.some(({ produces }) => produces);
  const beside = (name: string): number[] => {
    const surface = surfaces.get(name);
    return surface?.segments.flatMap((segment) => surface.neighbours(segment)) ?? [];
  };
  const reacting = [
    ...[...cell.electrodes, ...(cell.interfaces ?? [])].filter(makes).flatMap(({ name }) => beside(name)),
    ...[...part.keys()].filter((triangle) =>
      makes(cell.materials[coarse.region[triangle]].porous ?? { reactions: [] }),
    ),
    ...dissolvingOn(cell).flatMap(({ place }) =>
      "edge" in place ? beside(place.edge) : [...part.keys()].filter((k) => coarse.region[k] === place.regions[0]),
    ),
  ].filter((triangle) => part[triangle] >= 0);
  const wired = new Set(reacting.map((triangle) => part[triangle]));
  part.forEach((piece, triangle) => {
    if (piece < 0) return;
    const k = wired.has(piece) ? count : piece;
    if (regionOf[k] < 0) regionOf[k] = coarse.region[triangle];
    sets.join(regionOf[k], coarse.region[triangle]);
  });
  const groupAt = (triangle: number): number => sets.find(coarse.region[triangle]);
  const touched = boundaries.map(({ name }) => new Set(beside(name).map(groupAt)));
  const endless = new Set(
    Array.from({ length: coarse.count - coarse.innerCount }, (_, k) => groupAt(coarse.innerCount + k)),
  );
  const groups = new Set([...wet.keys()].filter((region) => wet[region]).map((region) => sets.find(region)));
  return [...groups].map((group) => {
    const isOpen = endless.has(group);
    const volume: Support = groups.size > 1 ? { regions: (region) => sets.find(region) === group } : "everywhere";
    return {
      over: isOpen ? { edges: ({ open }) => open } : volume,
      regions: [...wet.keys()].filter((region) => wet[region] && sets.find(region) === group),
      isOpen,
      boundaries: boundaries.filter((_, b) => touched[b].has(group)),
      reacts: reacting.some((triangle) => groupAt(triangle) === group),
      shares: touched.some((each) => each.size > 1 && each.has(group)),
    };
  });
}
