import { meshFromElements } from "../../mesh/index.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Selection } from "../../mesh/outline.ts";
import { readGmsh } from "../gmsh/index.ts";

/** All that the mesh of a file may depend on, besides its bytes. */
export interface ImportOptions {
  readonly file: string;
  /** Metres for each unit in the file; absent if the case does not say. */
  readonly unit?: number;
  readonly select: readonly Selection[];
  /** The names under `materials`. In a drawing they tell a region from a hole. */
  readonly materials: readonly string[];
}

export type GeometryFormat = (bytes: Uint8Array, options: ImportOptions) => Mesh;

/** The files that `geometry.file` may name, by extension. */
export const GEOMETRY_FORMATS: ReadonlyMap<string, GeometryFormat> = new Map<string, GeometryFormat>([
  [".msh", (bytes, { file, unit = 1, select }) => meshFromElements(readGmsh(bytes, { file, unit }), { select })],
]);

/** In lower case, with its dot. */
export function extensionOf(file: string): string {
  return /\.[^./\\]*$/.exec(file)?.[0].toLowerCase() ?? "";
}
