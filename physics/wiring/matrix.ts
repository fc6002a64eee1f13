import type { Conduction } from "../conduction/index.ts";
import type { Wired } from "./wired.ts";

/** A bare electrode on a porous region whose matrix nothing feeds was most likely meant to be its current collector. */
export function matrixWarnings({ cell, terminals, network }: Wired, conduction: Conduction): string[] {
  if (!conduction.matrix) return [];
  const parts = network.nodesOf(conduction.matrix);
  const fed = new Set(network.touches.flat());
  return terminals.flatMap(({ name, electrode, surface, isIdeal }) => {
    const under = surface.segments.flatMap((segment) => surface.neighbours(segment));
    if (electrode.contact || !isIdeal || !under.every((root) => parts[root] >= 0 && !fed.has(parts[root]))) return [];
    const region = cell.mesh.regionNames[cell.mesh.region[under[0]]][0] ?? "*";
    return `"${name}" touches only the electrolyte of the porous region "${region}", whose matrix floats. If it is the current collector, add contact: matrix.`;
  });
}
