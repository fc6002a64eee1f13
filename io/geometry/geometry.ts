import { InputError } from "../../base/errors.ts";
import { meshRegions } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Selection } from "../../mesh/outline.ts";
import type { ResolveOptions } from "../case/common.ts";
import { readNamedFile } from "../case/files.ts";
import type { Reader } from "../case/reader.ts";
import { named, object, oneOf, optional, pair, text } from "../case/schema.ts";
import { type PointSpec, point, quantity } from "../case/values.ts";
import type { ImageNotes } from "../image/cell.ts";
import { IMAGE_FIELDS, type ImageSpec } from "../image/geometry.ts";
import { KINDS } from "../quantity/kinds.ts";
import { type Quantity, readUnitOf } from "../quantity/quantity.ts";
import { scale, type Unit } from "../quantity/units.ts";
import { quote } from "../suggest.ts";
import { checkMeshRadii, checkOutlineRadii } from "./axis.ts";
import { readPoint } from "./coordinates.ts";
import { extensionOf, GEOMETRY_FORMATS, type ImportOptions } from "./formats.ts";
import { type RegionSpec, readRegions, regionsSchema } from "./outline.ts";

/** Names the boundary edges that lie wholly inside a box, given by two opposite corners. */
export interface SelectSpec {
  readonly box: readonly [PointSpec, PointSpec];
}

/** Takes `regions` or `file`. */
export interface GeometrySpec extends ImageSpec {
  /** Planar by default. In axisymmetric coordinates x is the radius and y the axis. */
  readonly coordinates?: "planar" | "axisymmetric";
  /** Of bare coordinates and radii; metres by default. */
  readonly unit?: string;
  /** Of a planar cell; 1 m by default. */
  readonly depth?: Quantity;
  readonly regions?: Readonly<Record<string, RegionSpec>>;
  readonly file?: string;
  readonly select?: Readonly<Record<string, SelectSpec>>;
  /** The uniform electric field far beyond the open boundary. */
  readonly farField?: readonly [Quantity, Quantity];
}

export const geometrySchema = object<GeometrySpec>(
  {
    coordinates: optional(oneOf("planar", "axisymmetric")),
    unit: optional(text),
    depth: optional(quantity),
    regions: optional(regionsSchema),
    ...IMAGE_FIELDS,
    select: optional(
      named(object<SelectSpec>({ box: pair(point, "two corners [[x0, y0], [x1, y1]]") }), "a box for each name"),
    ),
    farField: optional(pair(quantity, "a field [Ex, Ey]")),
  },
  'a map with "regions" or "file"',
);

export interface GeometryContext extends ResolveOptions {
  /** The names under `materials`. */
  readonly materials: readonly string[];
  /** The names of edges that `boundaries` makes open. */
  readonly open: readonly string[];
}

export interface Geometry {
  readonly mesh: Mesh;
  readonly axisymmetric: boolean;
  /** Of bare coordinates. */
  readonly unit: Unit;
  readonly image?: ImageNotes;
}

const NO_BYTES = new Uint8Array(0);

/** The engine keeps its work on a mesh for as long as it is handed the same object. */
let last: { readonly key: string; readonly bytes: Uint8Array; readonly mesh: Mesh } | undefined;

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

function markOpen(mesh: Mesh, open: readonly string[]): Mesh {
  if (open.length === 0) return mesh;
  const names = new Set(open);
  const segments = mesh.segments.map((segment) =>
    segment.names.some((name) => names.has(name)) ? { ...segment, open: true } : segment,
  );
  return { ...mesh, segments };
}

function cachedMesh(
  inputs: unknown,
  bytes: Uint8Array,
  open: readonly string[],
  reader: Reader,
  build: () => Mesh,
): Mesh {
  const key = JSON.stringify([inputs, open]);
  if (last?.key === key && sameBytes(last.bytes, bytes)) return last.mesh;
  try {
    last = { key, mesh: markOpen(build(), open), bytes: new Uint8Array(bytes) };
    return last.mesh;
  } catch (error) {
    const placeless = error instanceof InputError && error.path.length === 0 && error.place.file === undefined;
    throw placeless ? reader.error(error.message) : error;
  }
}

function importMesh(options: ImportOptions, reader: Reader, context: GeometryContext): Mesh {
  const format = GEOMETRY_FORMATS.get(extensionOf(options.file));
  if (!format) {
    const known = [...GEOMETRY_FORMATS.keys(), ".png"].join(", ");
    throw reader.error(
      `${quote(options.file)} is not a kind of geometry that can be read. Use a file ending in ${known}.`,
    );
  }
  const bytes = readNamedFile(options.file, reader, context);
  return cachedMesh(options, bytes, context.open, reader, () => format(bytes, options));
}

export function readGeometry(spec: GeometrySpec, reader: Reader, context: GeometryContext): Geometry {
  const axisymmetric = spec.coordinates === "axisymmetric";
  const unit = readUnitOf(spec.unit, KINDS.length, reader.at("unit").path);
  const select = Object.entries(spec.select ?? {}).map(([name, { box }]): Selection => {
    const here = reader.at("select", name);
    return {
      name,
      box: [readPoint(box[0], here.at("box", 0), unit), readPoint(box[1], here.at("box", 1), unit)],
      path: here.path,
    };
  });
  const [key, shape] = reader.exactlyOne(spec, ["regions", "file"]);
  const here = reader.at(key);
  let mesh: Mesh;
  if (typeof shape === "string") {
    const metres = spec.unit === undefined ? undefined : scale(1, unit);
    mesh = importMesh({ file: shape, unit: metres, select, materials: context.materials }, here, context);
    if (axisymmetric) checkMeshRadii(mesh, here.path);
  } else {
    const regions = readRegions(shape, here, unit);
    if (axisymmetric) checkOutlineRadii(regions);
    mesh = cachedMesh([regions, select], NO_BYTES, context.open, here, () => meshRegions(regions, { select }));
  }
  return { mesh, axisymmetric, unit };
}

export function edgeNames(mesh: Mesh): Set<string> {
  return new Set(mesh.segments.flatMap(({ names }) => names));
}
