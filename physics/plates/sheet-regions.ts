import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { selectSegments } from "../../forms/selection.ts";
import { type Mesh, pointOf } from "../../mesh/mesh.ts";
import { type SheetPlates, SIDES } from "./model.ts";

interface SheetRegions {
  /** Where the plates face each other through the element: every region that is no lug. */
  readonly active: (region: number) => boolean;
  /** For each plate, the sheet resistance of each region that is one of its lugs. */
  readonly lugs: readonly (readonly (number | undefined)[])[];
}

/** Every piece of a plate's metal must reach a tab, and every tab must lie on its metal. */
function checkTab(mesh: Mesh, tab: readonly string[], side: string, metal: (region: number) => boolean): void {
  const { points, triangles, region, segments } = mesh;
  const vertices = points.length / 2;
  const key = (a: number, b: number): number => Math.min(a, b) * vertices + Math.max(a, b);
  // Triangles are joined through sides, since a single point carries no current.
  const pieces = new DisjointSets(region.length);
  const beside = new Map<number, number>();
  for (let k = 0; k < triangles.length; k++) {
    const triangle = Math.floor(k / 3);
    if (!metal(region[triangle])) continue;
    const edge = key(triangles[k], triangles[3 * triangle + ((k + 1) % 3)]);
    pieces.join(triangle, beside.get(edge) ?? triangle);
    beside.set(edge, triangle);
  }
  const connected = new Set<number>();
  for (const name of tab) {
    const chosen = selectSegments(mesh, name);
    const touched = segments.flatMap(({ from, to }, k) => (chosen[k] ? (beside.get(key(from, to)) ?? []) : []));
    if (touched.length === 0) {
      const fix = "Name an edge of the active area or of one of its own lugs.";
      throw new InputError(`The edge "${name}" does not lie on the ${side} plate. ${fix}`, [side, "tab"]);
    }
    for (const triangle of touched) connected.add(pieces.find(triangle));
  }
  const loose = region.findIndex((each, triangle) => metal(each) && !connected.has(pieces.find(triangle)));
  if (loose < 0) return;
  const place = formatPoint(...pointOf(mesh, triangles[3 * loose]));
  throw new InputError(`The part of the ${side} plate at ${place} reaches no tab. Join it on, or give it one.`, [
    side,
    "tab",
  ]);
}

export function sheetRegions(plates: SheetPlates): SheetRegions {
  const { regionNames, region } = plates.mesh;
  const lugs = SIDES.map((side) =>
    regionNames.map((names) =>
      names.map((name) => plates[side].lugs.get(name)).find((resistance) => resistance !== undefined),
    ),
  );
  const active = (k: number): boolean => lugs.every((own) => own[k] === undefined);
  if (!region.some(active)) {
    throw new InputError(
      "Every region is a lug, so the plates face each other nowhere. Leave the pasted area out of lugs.",
      ["geometry"],
    );
  }
  SIDES.forEach((side, k) => {
    checkTab(plates.mesh, plates[side].tab, side, (each) => active(each) || lugs[k][each] !== undefined);
  });
  return { active, lugs };
}
