import { importElements } from "../../mesh/from-elements.ts";
import { meshRegions } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Selection } from "../../mesh/outline.ts";
import { ARC_ACCURACY, type Drawing, readDrawing, restoreCurves } from "../formats/drawing/index.ts";
import { readGmsh } from "../formats/gmsh/index.ts";

/** All that the mesh of a file may depend on, besides its bytes. */
export interface ImportOptions {
  readonly file: string;
  /** Metres for each unit in the file; absent if the case does not say. */
  readonly unit?: number;
  /** As `unit`, but it also overrides the file. */
  readonly fileUnit?: number;
  readonly select: readonly Selection[];
  /** The names under `materials`. In a drawing they tell a region from a hole. */
  readonly materials: readonly string[];
  readonly drawing?: {
    readonly gap?: number;
    readonly ignore?: readonly string[];
    readonly boundaries: readonly string[];
  };
}

export interface Imported {
  readonly mesh: Mesh;
  /** What was assumed or mended in the file. */
  readonly warnings: readonly string[];
  /** What was made of a drawing. */
  readonly understood?: Pick<Drawing, "format" | "unit" | "skipped">;
}

export type GeometryFormat = (bytes: Uint8Array, options: ImportOptions) => Imported;

function importGmsh(bytes: Uint8Array, { file, unit = 1, fileUnit, select }: ImportOptions): Imported {
  const { mesh, warnings } = importElements(readGmsh(bytes, { file, unit: fileUnit ?? unit }), select);
  return { mesh, warnings: warnings.map((warning) => `${file}: ${warning}`) };
}

function importDrawing(bytes: Uint8Array, { select, materials, drawing, ...source }: ImportOptions): Imported {
  const [regionNames, boundaryNames] = [new Set(materials), new Set(drawing?.boundaries)];
  const { regions, standIns, warnings, ...understood } = readDrawing(bytes, {
    ...source,
    gap: drawing?.gap,
    ignore: drawing?.ignore,
    isRegion: (name) => regionNames.has(name),
    isBoundary: (name) => boundaryNames.has(name),
  });
  const ofArcs = meshRegions(regions, { select });
  const mesh = restoreCurves(ofArcs, standIns);
  if (!mesh) warnings.push(`Arcs stand in for the ellipses and splines, to within ${ARC_ACCURACY} of their size.`);
  return { mesh: mesh ?? ofArcs, warnings: warnings.map((warning) => `${source.file}: ${warning}`), understood };
}

/** The files that `geometry.file` may name, by extension. */
export const GEOMETRY_FORMATS: ReadonlyMap<string, GeometryFormat> = new Map<string, GeometryFormat>([
  [".msh", importGmsh],
  [".dxf", importDrawing],
  [".svg", importDrawing],
  [".svgz", importDrawing],
]);

/** In lower case, with its dot. */
export function extensionOf(file: string): string {
  return /\.[^./\\]*$/.exec(file)?.[0].toLowerCase() ?? "";
}

export function isDrawing(file: string): boolean {
  return GEOMETRY_FORMATS.get(extensionOf(file)) === importDrawing;
}
