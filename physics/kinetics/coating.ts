import { formatPoint } from "../../base/format.ts";
import { pointOf } from "../../mesh/mesh.ts";
import type { Cell } from "../model.ts";
import type { Face } from "./face.ts";
import type { Terminal } from "./terminal.ts";

/** From this ratio of conductivities on, the field at such a point is too singular for most tolerances. */
const SINGULAR_CONTRAST = 3000;

/**
 * An ideal electrode under a poor conductor, such as a coating, that ends just where a good one begins. The good one
 * must then take the electrode's potential at that point, over a distance far below any real one.
 */
export function coatingWarnings(cell: Cell, terminals: readonly Terminal[], junctions: readonly Face[]): string[] {
  const { mesh, materials } = cell;
  if (materials.length < 2 || cell.ohmic === false || cell.method === "fd") return [];
  const levelOf = (triangle: number): number => {
    const { conductivity } = materials[mesh.region[triangle]];
    return typeof conductivity === "number" ? conductivity : Number.NaN;
  };

  // The potential may jump at an interface, so a point on one is not singular in this way.
  const cut = new Set(junctions.flatMap(({ surface }) => surface.vertices));
  const held = new Map<number, { name: string; level: number }>();
  for (const { name, surface, isIdeal, electrode } of terminals) {
    for (const segment of isIdeal && !electrode.contact ? surface.segments : []) {
      const level = Math.max(...surface.neighbours(segment).map(levelOf));
      for (const vertex of [mesh.segments[segment].from, mesh.segments[segment].to])
        if (!cut.has(vertex) && !((held.get(vertex)?.level ?? 0) > level)) held.set(vertex, { name, level });
    }
  }
  const corner = mesh.triangles.findIndex(
    (vertex, k) => levelOf(Math.floor(k / 3)) >= SINGULAR_CONTRAST * (held.get(vertex)?.level ?? Number.NaN),
  );
  if (corner < 0) return [];
  const vertex = mesh.triangles[corner];
  const region = mesh.regionNames[mesh.region[Math.floor(corner / 3)]][0] ?? "*";
  return [
    `The ideal electrode "${held.get(vertex)?.name}" touches the far better conductor "${region}" at the single point ${formatPoint(...pointOf(mesh, vertex))}, where hardly any mesh can resolve the current. End it a little before that point, or give it kinetics.`,
  ];
}
