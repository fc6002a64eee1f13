import type { Clusters, Raster } from "../../../fdm/raster.ts";
import { describeImage, type ImageSummary } from "../../../physics/image/index.ts";
import type { ResolveOptions } from "../../case/common.ts";
import type { Reader } from "../../case/reader.ts";
import type { Geometry } from "../../geometry/geometry.ts";
import { type EdgeNamer, meshRaster, SIDE_NAMES } from "../../geometry/image/mesh.ts";
import { materialKeys, readRaster } from "../../geometry/image/raster.ts";
import { refuseKeysOfLayers } from "../../geometry/layers.ts";
import { KINDS } from "../../quantity/kinds.ts";
import { readUnitOf } from "../../quantity/quantity.ts";
import { quote } from "../../suggest.ts";
import { conductivityOf } from "./materials.ts";
import type { CellCase } from "./spec.ts";

/** What a cell takes from an image besides its mesh. */
interface ImageNotes {
  /** Those of the phases that are in the mesh. */
  readonly materials: NonNullable<CellCase["materials"]>;
  /** The tolerance to use if the case gives none, in place of the usual default. */
  readonly tolerance?: number;
  readonly summary: ImageSummary;
  readonly warnings: readonly string[];
}

export type CellGeometry = Geometry & { readonly image?: ImageNotes };

/** Pixels describe a shape only to about 5 %, and a grid that did better would need 16 or more cells for each pixel. */
const PIXEL_TOLERANCE = 0.05;

/** Names edges: a side of the image by its name; between phases, "one/other", "other/one" and an insulator's own name. */
function edgeNamer(names: readonly string[], conducts: readonly boolean[]): EdgeNamer {
  const sides = SIDE_NAMES.map((name) => [name]);
  const pairs = names.map((one) =>
    names.map((other, b) => [...(conducts[b] ? [] : [other]), `${one}/${other}`, `${other}/${one}`]),
  );
  return (phase, beyond) => (beyond < 0 ? sides[-1 - beyond] : pairs[phase][beyond]);
}

/** For each conducting cluster, the names of the edges that it touches. */
function touchedEdges(
  { columns, rows, phase }: Raster,
  { label, group }: Clusters,
  nameEdge: EdgeNamer,
): Map<number, Set<string>> {
  const lists = new Map<number, Set<readonly string[]>>();
  const touch = (p: number, inside: boolean, side: number, step: number): void => {
    if (inside && phase[p + step] === phase[p]) return;
    const touched = lists.get(label[p]) ?? new Set();
    lists.set(label[p], touched.add(nameEdge(phase[p], inside ? phase[p + step] : -1 - side)));
  };
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, p++) {
      if (group[label[p]] === 0) continue;
      touch(p, i > 0, 0, -1);
      touch(p, i + 1 < columns, 1, 1);
      touch(p, j > 0, 2, -columns);
      touch(p, j + 1 < rows, 3, columns);
    }
  }
  return new Map([...lists].map(([cluster, touched]) => [cluster, new Set([...touched].flat())]));
}

/** A cell's geometry from an image, less the pores that no current can pass through. `reader` is at the top of the case. */
export function readImageCell(spec: CellCase, reader: Reader, options: ResolveOptions): CellGeometry {
  const { geometry, materials = {}, electrodes = {}, boundaries = {} } = spec;
  const here = reader.at("geometry");
  here.refuse(geometry, ["regions", "select", "farField"], "does not go with an image");
  refuseKeysOfLayers(geometry, here);
  const { raster, names } = readRaster(geometry, here, options);
  const keys = materialKeys(names, materials, reader.at("materials"));
  const conducts = keys.map((key) => {
    const conductivity = conductivityOf(materials[key], reader.at("materials", key));
    return reader.at("materials", key, "conductivity").property(conductivity, KINDS.conductivity) !== 0;
  });
  const clash = names.find((name, k) => !conducts[k] && SIDE_NAMES.some((side) => side === name));
  if (clash) throw here.at("phases", clash).keyError(`${quote(clash)} names a side of the image. Rename the phase.`);
  const { summary, pores } = describeImage({
    raster,
    phases: names.map((name, k) => ({ name, conductivity: Number(conducts[k]) })),
  });
  const nameEdge = edgeNamer(names, conducts);
  const touched = [...touchedEdges(raster, pores, nameEdge)];
  const wanted = [...new Set([...Object.keys(electrodes), ...Object.keys(boundaries)])];
  const through = touched.filter(
    ([, edges]) => wanted.filter((name) => edges.has(name)).length >= Math.min(2, wanted.length),
  );
  if (touched.length === 0)
    throw reader.at("materials").error("Nothing in the image conducts. Give a phase a conductivity.");
  const wetted = new Set(touched.flatMap(([, edges]) => [...edges]));
  for (const name of Object.keys(electrodes)) reader.at("electrodes", name).name(name, wetted, "wetted edge");
  for (const name of Object.keys(electrodes)) {
    if (through.some(([, edges]) => edges.has(name))) continue;
    const electrode = reader.at("electrodes", name);
    throw electrode.keyError(
      `No conducting path joins ${quote(name)} to another electrode. Check the phases' colours.`,
    );
  }
  const kept = new Uint8Array(pores.size.length);
  for (const [cluster] of through) kept[cluster] = 1;
  const mesh = meshRaster(raster, (p) => kept[pores.label[p]] === 1, names, nameEdge);
  const idle = touched.length - through.length;
  const pieces = idle === 1 ? "1 conducting piece of the image joins" : `${idle} conducting pieces of the image join`;
  const image: ImageNotes = {
    materials: Object.fromEntries(
      mesh.regionNames.map(([name]) => keys[names.indexOf(name)]).map((key) => [key, materials[key]]),
    ),
    tolerance: mesh.layout.pixels ? PIXEL_TOLERANCE : undefined,
    summary,
    warnings:
      idle > 0
        ? [`${pieces} no two electrodes. No current flows there, and the electrodes' areas leave that out.`]
        : [],
  };
  const unit = readUnitOf(geometry.unit, KINDS.length, here.at("unit").path);
  return { mesh, axisymmetric: geometry.coordinates === "axisymmetric", unit, image, warnings: [] };
}
