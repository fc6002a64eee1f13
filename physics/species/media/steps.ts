// Where concentrations start with a step, and how fast that spreads.

import { type Coefficient, INITIAL_INSET, valueAt } from "../../../forms/terms.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { centreOf, Surface } from "../../surface.ts";
import type { SpeciesFields } from "../fields.ts";
import type { Phase } from "./phases.ts";
import type { Border } from "./places.ts";

/** D/τ of each species that a phase admits, which sets how fast a change spreads in it. */
export function spreadingIn({ medium, factors }: Phase, point: Point): number[] {
  const tortuosity = valueAt(medium.tortuosity, ...point);
  return medium.diffusivities.flatMap((each, k) => (factors[k] > 0 ? valueAt(each, ...point) / tortuosity : []));
}

/** Whether what an edge holds of a species may differ from what lies beside it at the start. */
export function mayStep(solutes: SpeciesFields, edge: string, k: number, held: Coefficient): boolean {
  const rest = solutes.phaseOn(edge, k).rest[k];
  if (typeof held !== "number" || !solutes.start.moves(k)) return held !== rest;
  const { start, cell } = solutes;
  const region = solutes.regionOn(edge, k);
  const differs = (x: number, y: number): number => Number(Math.abs(start.at(x, y, region)[k] - held) > 1e-9 * held);
  return new Surface(cell, edge).integrate(differs) > 0;
}

/** A layer forms where two media meet, and where the initial concentrations jump from one region to the next. */
export function isSteepAt(
  { cell, phases, start, scales }: SpeciesFields,
  { regions, segments }: Border,
  surface: Surface,
): boolean {
  if (phases[regions[0]] !== phases[regions[1]]) return true;
  const [a, b] = surface.neighbours(segments[0]).map((triangle) => {
    const centre = centreOf(cell.mesh, triangle);
    const [x, y] = surface.point.map((at, axis) => at + INITIAL_INSET * (centre[axis] - at));
    return start.at(x, y, cell.mesh.region[triangle]).slice();
  });
  return a.some((c, k) => Math.abs(c - b[k]) > cell.tolerance * scales[k]);
}
