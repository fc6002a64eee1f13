import { formatQuantity } from "../../base/format.ts";
import { type ImageCase, resolveImage } from "../../io/models/image.ts";
import type { ImageResult, ImageSummary } from "../../physics/image/index.ts";
import type { Microstructure } from "../../physics/image/model.ts";
import { formatPercent, writer } from "../digits.ts";
import { type Figure, figure, filledWith, px, SKETCH, shortened, text } from "../figures/svg.ts";
import { tileFigure } from "../figures/tiles.ts";
import { type CsvValue, heading, type Table } from "../files/csv.ts";
import type { OutputFile } from "../files/file.ts";
import { tileGrid, vtkSeries } from "../files/vtk.ts";
import { type CaseHeading, describeOutputs } from "../inspection.ts";
import { formatTable } from "../table.ts";
import type { ModelReport } from "./model.ts";

/** What can be counted in a case's image. */
export interface ImageInspection extends ImageSummary, Pick<CaseHeading<"image", "effective">, "outputs"> {
  format: 1;
  kind: "image";
  warnings: string[];
}

/** What was counted in an image. */
function imageTables(image: ImageSummary | ImageResult): string[] {
  const { pixels, size, closedPores, closedPorosity, wettedPerimeter, smoothedPerimeter } = image;
  const counted = [
    ["size", size.map((length) => formatQuantity(length, "m")).join(" × "), `${pixels.join(" × ")} pixels`],
    [
      "porosity",
      formatPercent(image.porosity),
      "connectedPorosity" in image ? `${formatPercent(image.connectedPorosity)} connected` : "",
    ],
    ["closed pores", String(closedPores), closedPores > 0 ? `${formatPercent(closedPorosity)} of the area` : ""],
    ["wetted perimeter", formatQuantity(wettedPerimeter, "m"), `${formatQuantity(smoothedPerimeter, "m")} smoothed`],
  ];
  const phases = Object.entries(image.phases).map(([name, phase]) => [
    name,
    formatPercent(phase.fraction),
    String(phase.pieces),
    (["x", "y"] as const).filter((axis) => phase.connects[axis]).join(", ") || "neither",
    "connectedPorosity" in image ? formatPercent(image.phases[name].currentShare) : "",
  ]);
  return [
    formatTable(["image", "", ""], counted, [0, 1, 2]),
    formatTable(["phase", "area", "pieces", "connects along", "current"], phases),
  ];
}

function effectiveTables(result: ImageResult): string[] {
  const { effectiveConductivity, tortuosityFactor, bounds, direction, errorEstimate } = result;
  const own = (value: number, unit: string): string =>
    writer(unit, value, Math.min(errorEstimate, 1e-3))(value).trimEnd();
  const rows = [
    ["effective conductivity", own(effectiveConductivity, "S/m")],
    ["bounds", bounds.map((bound) => formatQuantity(bound, "S/m", 6)).join(" to ")],
    ["tortuosity factor", tortuosityFactor === null ? "infinite" : own(tortuosityFactor, "")],
  ];
  return [formatTable([`along ${direction}`, ""], rows, [0, 1]), ...imageTables(result)];
}

/** A sketch with more pixels along a side than this would only slow the page. */
const MOST_PIXELS = 210;

function imageFigures({ currentMap: { tile, values }, size, direction }: ImageResult): Figure[] {
  if (values.length === 0) return [];
  return [
    tileFigure({
      name: "current map",
      title: `Current density over its mean, for conduction along ${direction}`,
      value: { label: "|i| / mean", unit: "" },
      maps: [{ label: "", tiles: values.map((row) => row.map((value) => value || null)) }],
      extent: [0, size[1] - tile * values.length, tile * values[0].length, size[1]],
    }),
  ];
}

/** The phases of a segmented image. */
function imageSketch({ raster: { columns, rows, phase }, phases }: Microstructure): Figure {
  const names = phases.map(({ name }) => name);
  const stride = Math.ceil(Math.max(columns, rows) / MOST_PIXELS);
  const side = Math.min((SKETCH.width - SKETCH.margin) / columns, SKETCH.height / rows);
  const left = (SKETCH.width - side * columns) / 2;
  const paths = names.map(() => "");
  for (let j = 0; j < rows; j += stride) {
    const at = (i: number): number => phase[(rows - 1 - j) * columns + i];
    for (let from = 0, to = 0; from < columns; from = to) {
      while (to < columns && at(to) === at(from)) to += stride;
      paths[at(from)] += `M${from} ${j}H${Math.min(to, columns)}V${Math.min(j + stride, rows)}H${from}z`;
    }
  }
  const valueAt = (x: number, y: number): string | null => {
    const [i, j] = [Math.floor((x - left) / side), Math.floor((y - SKETCH.margin) / side)];
    return i >= 0 && i < columns && j >= 0 && j < rows ? names[phase[(rows - 1 - j) * columns + i]] : null;
  };
  const title = `Image of ${columns} × ${rows} pixels`;
  const listed = names.slice(0, 4);
  return figure({ name: "geometry", title, width: SKETCH.width, height: SKETCH.margin + side * rows + 16, valueAt }, [
    `<g transform="translate(${px(left)} ${SKETCH.margin}) scale(${side})" fill-opacity="0.55" shape-rendering="crispEdges">`,
    ...paths.map((path, k) => `<path d="${path}"${filledWith(k)}/>`),
    "</g>",
    ...listed.map((name, k) =>
      text(((k + 0.5) * SKETCH.width) / listed.length, 14, `■ ${shortened(name, 12)}`, "middle", filledWith(k)),
    ),
  ]);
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
  describe: (found) => [...imageTables(found), describeOutputs(found)],
  sketch: (spec, options) => imageSketch(resolveImage(spec, options)),
};
