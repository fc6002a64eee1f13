import { InputError } from "../../../base/errors.ts";
import { selectRegions } from "../../../forms/selection.ts";
import { type Extent, type Field, type Operand, trace, unknownOf } from "../../../forms/terms.ts";
import type { Segment } from "../../../mesh/mesh.ts";
import { coarseMeshOf } from "../../../mesh/refined/coarse-mesh.ts";
import { surfaceUnknownsOf } from "../../adsorbed/unknowns.ts";
import { conductionOf } from "../../conduction/index.ts";
import type { Place } from "../../fields/model.ts";
import { fieldUnknownsOf } from "../../fields/unknowns.ts";
import type { Face } from "../../kinetics/face.ts";
import { kineticsOf } from "../../kinetics/index.ts";
import { placesIn } from "../../local/variables.ts";
import type { Cell } from "../../model.ts";
import type { Need } from "../../piece.ts";
import { solutesOf } from "../../species/solutes.ts";
import type { Reduction, UserOutput } from "../model.ts";

/** Some of the edges or regions under `over`, throughout which the variables are read in one way. */
export interface Part {
  readonly place: Place;
  readonly over: Extent;
  /** The electrode or interface that it lies on, and whether it is all of that. */
  readonly face?: Face;
  readonly isWhole?: boolean;
  /** It goes on beyond an open boundary. */
  readonly isEndless?: boolean;
}

function regionParts(cell: Cell, names: readonly string[]): Part[] {
  const chosen = selectRegions(cell.mesh, names.includes("*") ? undefined : names);
  const { region, innerCount } = coarseMeshOf(cell.mesh);
  const endless = new Set(region.subarray(innerCount));
  const regions = [...chosen.keys()].filter((k) => chosen[k]);
  return placesIn(cell, regions).map((place) => {
    const own = new Set("regions" in place ? place.regions : []);
    return { place, over: { regions: (k) => own.has(k) }, isEndless: [...own].some((k) => endless.has(k)) };
  });
}

/** A segment that has two of the names counts once. */
function edgeParts({ mesh }: Cell, faces: readonly Face[], names: readonly string[]): Part[] {
  const isFace = (name: string): boolean => faces.some((face) => face.name === name);
  const sorted = [...names.filter(isFace), ...names.filter((name) => !isFace(name))];
  const rank = new Map(sorted.map((name, k) => [name, k]));
  return sorted.flatMap((name, k) => {
    const isLeft = (segment: Segment): boolean => !segment.names.some((other) => (rank.get(other) ?? k) < k);
    const segments = mesh.segments.filter((segment) => segment.names.includes(name));
    const edges = (segment: Segment): boolean => segment.names.includes(name) && isLeft(segment);
    const face = faces.find((each) => each.name === name);
    return segments.some(isLeft)
      ? { place: { edge: name }, over: { edges }, face, isWhole: segments.every(isLeft) }
      : [];
  });
}

export function partsOf(cell: Cell, need: Need, { path }: UserOutput, { kind, over, names }: Reduction): Part[] {
  const parts = over === "regions" ? regionParts(cell, names) : edgeParts(cell, need(kineticsOf).faces, names);
  if (kind !== "mean" || !parts.some(({ isEndless }) => isEndless)) return parts;
  throw new InputError(
    "This goes on for ever beyond the open boundary, so nothing has a mean over it. Take an integral, or draw the part that matters as a region of its own.",
    path.with(-1, "over"),
  );
}

/**
 * The operand that decides from which side a part is seen, given those that are read there. An electrode inside the cell
 * counts on both sides, an interface on its wet side, and any other edge once.
 */
export function leaderOf({ place, face }: Part, need: Need, of: readonly Operand[]): Operand[] {
  if (!("edge" in place)) return [];
  if (face) return [face.exchange?.potentials[0] ?? face.solution];
  const all = [
    ...of,
    need(conductionOf).solution,
    ...(need(solutesOf)?.fields ?? []),
    ...[...need(fieldUnknownsOf), ...need(surfaceUnknownsOf).values()].map(({ field }) => field),
  ];
  const first = all.map(unknownOf).find((each): each is Field => each.kind === "field");
  return first ? [trace(first, "inside", () => true)] : [];
}
