import type { ImageResult } from "../../../physics/image/index.ts";
import type { Microstructure } from "../../../physics/image/model.ts";
import { filledWith, SKETCH } from "../../figures/sketch.ts";
import { type Figure, figure, px, shortened, text } from "../../figures/svg.ts";
import { tileFigure } from "../../figures/tiles.ts";

/** A sketch with more pixels along a side than this would only slow the page. */
const MOST_PIXELS = 210;

export function imageFigures({ currentMap: { tile, values }, size, direction }: ImageResult): Figure[] {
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
export function imageSketch({ raster: { columns, rows, phase }, phases }: Microstructure): Figure {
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
