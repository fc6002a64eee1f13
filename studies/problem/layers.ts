// Where a term in the volume has the slope s by a field that diffuses with the coefficient k, a change of that field at
// an edge dies away within √(k/s). Under an exponential, as in a diffuse double layer, that may be a billionth of the cell.
// Refinement would need a pass for each factor of four, so a rough solution is asked for the slopes at its edges.

import { unlessInvalid } from "../../base/errors.ts";
import { integral } from "../../forms/quantities.ts";
import { heldEdges, isAlongEdges, isVolume, regionsBeside, regionsOf, selectRegions } from "../../forms/selection.ts";
import {
  type Edges,
  type Field,
  type Layer,
  type Problem,
  type Term,
  unknownOf,
  valueAt,
  type WeakForm,
} from "../../forms/terms.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { Snapshot } from "../equations.ts";

/** A layer is worth a new first mesh if it is so many times thinner than the cell, and than any that is known there. */
const THINNER = 30;
/** There is no layer where the term all but vanishes: where a change by this part of the field's span would cancel it. */
const LEAST_DEPARTURE = 1e-3;
/** No layer is taken to be thinner than this part of the cell. */
const THINNEST = 1e-13;

/** The edges inside the mesh at which a form in the volume ends, if there are any. */
function borderOf(mesh: Mesh, { over }: WeakForm): Edges | null {
  if (!isVolume(over)) return null;
  const fills = selectRegions(mesh, regionsOf(over));
  const border = new Set(mesh.segments.filter((_, k) => new Set(regionsBeside(mesh, k).map((j) => fills[j])).size > 1));
  return border.size > 0 ? (segment) => border.has(segment) : null;
}

/** The edges on which a term drives some fields. */
function driven(mesh: Mesh, term: Term): { edges: Edges; fields: Field[] } | undefined {
  if (term.kind === "diffusion") return undefined;
  const edges =
    term.kind === "fixed" ? heldEdges(term) : isAlongEdges(term.over) ? term.over.edges : borderOf(mesh, term);
  const unknowns = term.kind === "fixed" ? [term.field] : [...new Set(term.of.map(unknownOf))];
  return edges === null ? undefined : { edges, fields: unknowns.filter((each) => each.kind === "field") };
}

/** The least √(k/s) along some edges, for one field and one form. */
function thicknessOn(
  { mesh, terms }: Problem,
  { on, x, time = 0 }: Snapshot,
  edges: Edges,
  field: Field,
  form: WeakForm,
  leastDeparture: number,
): number {
  const { of, over } = form;
  const own = [...of.keys()].filter((j) => of[j] === field);
  if (own.length === 0 || !isVolume(over)) return Number.POSITIVE_INFINITY;
  const fills = selectRegions(mesh, regionsOf(over));
  const diffusions = terms.flatMap((term) =>
    term.kind === "diffusion" && term.field === field ? { ...term, fills: selectRegions(mesh, term.regions) } : [],
  );
  const [residual, jacobian] = [of.length, of.length ** 2].map((length) => new Float64Array(length));
  const [low, high] = on.range(field, x);
  let least = Number.POSITIVE_INFINITY;
  const visit = integral({
    over: { edges },
    of,
    integrand(at) {
      if (!fills[at.region]) return 0;
      form.integrand({ ...at, wantsJacobian: true }, residual.fill(0), jacobian.fill(0));
      const slope = own.reduce((sum, i) => own.reduce((part, j) => part + jacobian[i * of.length + j], sum), 0);
      const k = diffusions.reduce(
        (sum, each) => sum + (each.fills[at.region] && valueAt(each.coefficient, at.x, at.y)),
        0,
      );
      const departure = Math.abs(own.reduce((sum, i) => sum + residual[i], 0)) / slope;
      if (k > 0 && departure > leastDeparture * (high - low)) least = Math.min(least, Math.sqrt(k / slope));
      return 0;
    },
  });
  unlessInvalid(() => on.measure(visit)(x, time));
  return least;
}

/** The layers that some states show beyond those `known`, each by the place of the term whose edges it lines. */
export function newLayers(
  problem: Problem,
  states: readonly Snapshot[],
  known: ReadonlyMap<number, Layer>,
): [number, Layer][] {
  const { size } = coarseMeshOf(problem.mesh);
  const forms = problem.terms.flatMap((term) => (term.kind === "form" && !term.timeOrder ? term : []));
  return problem.terms.flatMap((term, k): [number, Layer][] => {
    const { edges = [], fields = [] } = driven(problem.mesh, term) ?? {};
    // A thick element holds the field at rest on a border, where its term then seems to vanish.
    const least = term.kind === "form" && isVolume(term.over) ? 0 : LEAST_DEPARTURE;
    const found = fields.flatMap((field) =>
      forms.flatMap((form) => states.map((state) => thicknessOn(problem, state, edges, field, form, least))),
    );
    const thickness = Math.max(THINNEST * size, Math.min(...found));
    return THINNER * thickness < (known.get(k)?.thickness ?? size) ? [[k, { edges, thickness }]] : [];
  });
}
