import { LIMITS } from "../../../base/limits.ts";
import { MAX_ORDER } from "../../../fem/element/basis.ts";
import { DEFAULT_ORDER, defaultSize, extentOf, type FixedMesh } from "../../../forms/fixed-mesh.ts";
import { POSITIVE, type Reader } from "../../case/reader.ts";
import { object, optional } from "../../case/schema.ts";
import { quantity } from "../../case/values.ts";
import { extensionOf } from "../../geometry/formats.ts";
import type { Geometry, GeometrySpec } from "../../geometry/geometry.ts";
import { isDimensionless } from "../../quantity/dimension.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Quantity } from "../../quantity/quantity.ts";
import { scale } from "../../quantity/units.ts";

/** A mesh or a grid that is fixed in advance. Its error is estimated, and not held to the tolerance. */
export interface MeshSpec {
  /** The longest side of an element, or the spacing of a grid. By default an eighth of the cell, or an imported mesh as it is. */
  readonly size?: Quantity;
  /** Of the elements, from 1 to 12; 2 by default. */
  readonly order?: Quantity;
  /** How many times every side is then halved; none by default. */
  readonly halvings?: Quantity;
}

export const meshSchema = object<MeshSpec>(
  { size: optional(quantity), order: optional(quantity), halvings: optional(quantity) },
  "a size and an order, such as { size: 0.1 mm, order: 2 }",
);

/** The case brings its own mesh, and not just a shape. */
export function isMeshed({ file = "" }: GeometrySpec): boolean {
  return extensionOf(file) === ".msh";
}

/** A size in the unit of the coordinates would be read in metres, and would quietly leave the mesh as coarse as can be. */
function readSize(spec: Quantity, reader: Reader, { mesh, unit }: Geometry): number {
  const size = reader.number(spec, KINDS.length, POSITIVE);
  const isBare = typeof spec === "number" || isDimensionless(reader.value(spec, KINDS.length).dimension);
  if (!isBare || scale(1, unit) >= 1 || size <= extentOf(mesh)) return size;
  throw reader.error(`A bare size is in metres, and ${size} m is larger than the cell. Give it a unit, as in 0.1 mm.`);
}

/** `reader` is at the key `mesh`. It may add to `warnings`. */
export function readFixedMesh(
  { mesh: spec, geometry: shape }: { readonly mesh?: MeshSpec; readonly geometry: GeometrySpec },
  reader: Reader,
  geometry: Geometry,
  { isGrid, warnings }: { readonly isGrid: boolean; readonly warnings: Set<string> },
): FixedMesh | undefined {
  if (spec === undefined) return undefined;
  if (Object.keys(spec).length === 0) throw reader.error('This is empty. Give a "size" or an "order", or take it out.');
  const order = reader.at("order").count(spec.order ?? DEFAULT_ORDER, 1, MAX_ORDER);
  if (isGrid && order !== 2) warnings.add('Finite differences are always of order 2, so "mesh.order" has no effect.');
  // No side of a mesh is longer than twice its extent, so that size leaves it as it is.
  const isKept = !isGrid && isMeshed(shape);
  const usual = isKept ? 2 * extentOf(geometry.mesh) : defaultSize(geometry.mesh);
  return {
    size: spec.size === undefined ? usual : readSize(spec.size, reader.at("size"), geometry),
    order,
    halvings: reader.at("halvings").count(spec.halvings ?? 0, 0, LIMITS.halvings),
  };
}
