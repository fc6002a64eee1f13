import { type ImageCase, resolveImage } from "../../../io/models/image.ts";
import type { ImageResult, ImageSummary } from "../../../physics/image/index.ts";
import type { CsvValue, Table } from "../../files/csv.ts";
import type { OutputFile } from "../../files/file.ts";
import { tileGrid, vtkSeries } from "../../files/vtk.ts";
import { heading } from "../../sweep/csv.ts";
import type { ModelReport } from "../model.ts";
import { imageFigures, imageSketch } from "./figures.ts";
import { effectiveTables, imageTables } from "./summary.ts";

/** What can be counted in a case's image. */
export interface ImageInspection extends ImageSummary {
  format: 1;
  kind: "image";
  warnings: string[];
}

function currentMapTables({ currentMap: { tile, values }, size }: ImageResult): Table[] {
  const rows = (): CsvValue[][] =>
    values.flatMap((row, j) => row.map((value, i) => [(i + 0.5) * tile, size[1] - (j + 0.5) * tile, value]));
  return [{ name: "current map", heading: [heading("x", "m"), heading("y", "m"), "|i| / mean"], rows }];
}

function currentMapVtkFiles({ currentMap: { tile, values }, size }: ImageResult): OutputFile[] {
  if (values.length === 0) return [];
  const maps = [{ name: "relative current density", tiles: values }];
  return vtkSeries([undefined], () =>
    tileGrid([0, tile * values[0].length], [size[1], size[1] - tile * values.length], maps),
  );
}

export const imageReport: ModelReport<ImageCase, ImageResult, ImageInspection> = {
  summary: effectiveTables,
  figures: imageFigures,
  tables: currentMapTables,
  vtkFiles: currentMapVtkFiles,
  describe: imageTables,
  sketch: (spec, options) => imageSketch(resolveImage(spec, options)),
};
