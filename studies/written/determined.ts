import { type CasePath, InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { heldEdges, segmentsOf, selectRegions, selectSegments } from "../../forms/selection.ts";
import { type Field, isStorage, type Operand, type Scalar, unknownOf } from "../../forms/terms.ts";
import { type Mesh, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { connectedParts } from "../../mesh/refined/parts.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import type { Written } from "./index.ts";

/** The operands of an unknown's own value with which some term has been seen to change, each with the regions where. */
function readersOf({ terms, forms }: Written, unknown: Field | Scalar, stores: boolean): [Operand, Set<number>][] {
  return [...forms].flatMap(([k, { watched }]) =>
    watched.of.flatMap((operand, j): [Operand, Set<number>][] => {
      const counts =
        (stores || !isStorage(terms[k])) && operand.kind !== "derivative" && unknownOf(operand) === unknown;
      return counts && watched.dependence[j].size > 0 ? [[operand, watched.dependence[j]]] : [];
    }),
  );
}

/** For each triangle of the coarse mesh, its connected part of a field if nothing fixes the level there, and otherwise −1. */
export function looseParts(written: Written, mesh: Mesh, field: Field, stores: boolean): Int32Array {
  const coarse = coarseMeshOf(mesh);
  const { part } = connectedParts(coarse, selectRegions(mesh, field.regions), selectSegments(mesh, field.cuts ?? []));
  const anchored = new Set<number>();
  for (const term of written.terms) {
    if (term.kind !== "fixed" || term.field !== field) continue;
    const edges = heldEdges(term);
    const sides = segmentsOf(mesh, edges ?? (({ open }) => open)).map((segment) => coarse.sideOf[segment]);
    for (const side of sides.flatMap((own) => [own, coarse.topology.twin[own]]))
      if (side >= 0) anchored.add(part[triangleOf(side)]);
  }
  for (const [operand, regions] of readersOf(written, field, stores)) {
    // A trace may be read from the other side of its edge.
    for (const [triangle, own] of part.entries())
      if (operand.kind === "trace" || regions.has(coarse.region[triangle])) anchored.add(own);
  }
  // A field that lives on edges has no unknowns in the parts that those do not touch.
  if (field.on && anchored.size > 0) return part.fill(-1);
  return part.map((own) => (anchored.has(own) ? -1 : own));
}

/**
 * Throws if any constant could be added to one of some unknowns. The terms must have been linearised at least once.
 * `stores` says that storage counts, as it does in a transient.
 */
export function checkDetermined(
  written: Written,
  mesh: Mesh,
  unknowns: readonly (Field | Scalar)[],
  stores: boolean,
  path: CasePath = [],
): void {
  const state = stores ? "" : " in a steady state";
  for (const unknown of unknowns) {
    if (unknown.kind === "scalar") {
      const isHeld = written.terms.some((term) => term.kind === "fixed" && [term.plus, term.influx].includes(unknown));
      if (isHeld || readersOf(written, unknown, stores).length > 0) continue;
      throw new InputError(
        `Nothing determines the scalar "${unknown.name}"${state}, since no term changes with it. Give it an equation that holds it.`,
        path,
      );
    }
    const loose = looseParts(written, mesh, unknown, stores);
    const triangle = loose.findIndex((part) => part >= 0);
    if (triangle < 0) continue;
    const corner = formatPoint(...pointOf(mesh, mesh.triangles[3 * triangle]));
    const place = loose.every((part) => part === loose[0]) ? "" : ` around ${corner}`;
    throw new InputError(
      `Nothing determines the field "${unknown.name}"${place}${state}: any constant could be added to it. Fix its value on an edge, or add a term that changes with its value. If a nonlinear term should, give an initial value at which that term has a slope.`,
      path,
    );
  }
}
