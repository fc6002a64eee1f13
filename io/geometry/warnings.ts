import { formatQuantity } from "../../base/format.ts";
import { stackOf } from "../../mesh/from-layers.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { CommonCase, ResolveOptions } from "../case/common.ts";
import { isDrawing } from "./formats.ts";
import type { GeometrySpec } from "./geometry.ts";
import { isImage } from "./image/raster.ts";

type Drawn = CommonCase & { readonly geometry?: GeometrySpec };

/** Sizes of a cell in metres: the possible range, and those above which bare coordinates may not be meant in metres. */
const [LEAST_SIZE, BENCH_SIZE, ROOM_SIZE, MOST_SIZE] = [1e-9, 0.5, 20, 5000];
const ANY_LENGTH = /[\d.)] *([nuµμmcdk]?m|in|ft)\b(?![²³/^])/;
const GREAT_LENGTH = /([\d.)] *([dk]?m|in|ft)|\d{4} *[cm]m)\b(?![²³/^])/;
const BENCH_UNIT = /[\d/ ][nuµμmc]m(?![a-zA-Z])/;

/** An open layer has no size of its own, so a cell that has no other gives 0. */
function sizeOf(mesh: Mesh): number {
  if (!mesh.oneDimensional) return coarseMeshOf(mesh).size;
  const { faces, open } = stackOf(mesh);
  return faces[faces.length - (open ? 2 : 1)];
}

/** Whether a geometry may owe its size to coordinates that were not meant in metres. Drawings and images have their own rules. */
function isInBareMetres({ geometry, parameters }: Drawn, size: number, { set }: ResolveOptions): boolean {
  if (size < BENCH_SIZE || !geometry || geometry.unit !== undefined) return false;
  const { file = "" } = geometry;
  const regions = geometry.layers ? [geometry.layers, geometry.radius] : geometry.regions;
  if (regions === undefined && (geometry.fileUnit !== undefined || isImage(geometry) || isDrawing(file))) return false;
  return !(size > ROOM_SIZE ? GREAT_LENGTH : ANY_LENGTH).test(JSON.stringify([regions, parameters, set]));
}

/** Whether a cell may be a mathematical example, and so gets no warnings: a few metres wide, with no small unit. */
export function isAbstract(spec: Drawn, mesh: Mesh, options: ResolveOptions): boolean {
  const size = sizeOf(mesh);
  return (
    size <= ROOM_SIZE && isInBareMetres(spec, size, options) && !BENCH_UNIT.test(JSON.stringify({ ...spec, title: "" }))
  );
}

export function sizeWarnings(spec: Drawn, mesh: Mesh, options: ResolveOptions): string[] {
  const size = sizeOf(mesh);
  if (size === 0) return [];
  const bare = isInBareMetres(spec, size, options) && !isAbstract(spec, mesh, options);
  if (!bare && size >= LEAST_SIZE && size <= MOST_SIZE) return [];
  const fix = bare
    ? "since bare coordinates are in metres. Set geometry.unit: to mm, say, or to m if that is meant."
    : `which is ${size < 1 ? "the size of a molecule" : "larger than nearly any real one"}. Check the units of its lengths.`;
  return [`The cell is about ${formatQuantity(size, "m", 2)} across, ${fix}`];
}
