import { heightOf, stackOf } from "../../../mesh/from-layers.ts";
import type { Mesh } from "../../../mesh/mesh.ts";
import { farReachOf } from "../../../physics/fields/layers.ts";
import type { Cell } from "../../../physics/model.ts";
import { openLayerThickness } from "../../../physics/species/open-layer.ts";
import type { Reader } from "../../case/reader.ts";
import { readExtent, redrawOpenLayer } from "../../geometry/layers.ts";
import type { CellCase } from "./spec.ts";

/** The centre of a cylinder or a sphere has no area, so nothing can cross it. `reader` is at the top of the case. */
export function checkCentre(spec: CellCase, mesh: Mesh, reader: Reader): void {
  if (!mesh.shells || stackOf(mesh).faces[0] > 0) return;
  const key = (["electrodes", "boundaries", "interfaces"] as const).find((each) => spec[each]?.left !== undefined);
  if (key === undefined) return;
  throw reader
    .at(key, "left")
    .keyError('"left" is the centre, which has no area. Give the geometry a "radius", or use "right".');
}

/**
 * Settles the mesh of a cell of layers, once the rest of the cell says how much of an open layer matters. The height of
 * that mesh means nothing, so `depth` takes it out of every integral. `reader` is at the top of the case.
 */
export function withLayersSettled<Own extends Cell>(cell: Own, { geometry }: CellCase, reader: Reader): Own {
  const mesh = stackOf(cell.mesh).open
    ? redrawOpenLayer(cell.mesh, openLayerThickness(cell, farReachOf(cell)))
    : cell.mesh;
  const height = heightOf(mesh);
  return {
    ...cell,
    mesh,
    depth: readExtent(geometry, reader.at("geometry")) / height,
    probes: cell.probes.map(({ name, at }) => ({ name, at: [at[0], height / 2] })),
  };
}
