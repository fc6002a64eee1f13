import { formatPoint } from "../../base/format.ts";
import { axisOf, BELOW, formatMeasured, type Measured, marginFor, Panel, rangeOf } from "./axes.ts";
import { ColourScale } from "./colour-bar.ts";
import { type Figure, figure, px, text } from "./svg.ts";

/** Rows of values, the top one first. Null is a gap. */
export type Tiles = readonly (readonly (number | null)[])[];

export interface TileMaps {
  readonly name: string;
  readonly title: string;
  readonly value: Measured;
  readonly maps: readonly { readonly label: string; readonly tiles: Tiles }[];
  /** The left, bottom, right and top of the tiles, in metres. Without it they are counted, as a grid's nodes are. */
  readonly extent?: readonly number[];
}

const BANDS = 40;
const MAP_GAP = 26;

/** One path for each colour, of runs of like tiles in a row. */
function paint(tiles: Tiles, { box }: Panel, colours: ColourScale): string {
  const paths = colours.colours.map(() => "");
  tiles.forEach((row, j) => {
    const bands = row.map((value) => (value === null || !Number.isFinite(value) ? -1 : colours.bandOf(value)));
    for (let i = 0, from = 0; i < row.length; i++) {
      if (bands[i + 1] === bands[i]) continue;
      if (bands[i] >= 0) paths[bands[i]] += `M${from} ${j}H${i + 1}v1H${from}z`;
      from = i + 1;
    }
  });
  const scale = [box.width / tiles[0].length, box.height / tiles.length].map((each) => each.toPrecision(6));
  const shapes = paths.map((path, k) => path && `<path d="${path}" fill="${colours.colours[k]}"/>`).join("");
  return `<g transform="translate(${px(box.left)} ${px(box.top)}) scale(${scale.join(" ")})" shape-rendering="crispEdges">${shapes}</g>`;
}

/** Maps side by side, on one colour scale. */
export function tileFigure({ name, title, value, maps, extent }: TileMaps): Figure {
  const [rows, columns] = [maps[0].tiles.length, maps[0].tiles[0].length];
  const [x0, y0, x1, y1] = extent ?? [-0.5, rows - 0.5, columns - 0.5, -0.5];
  const aspect = Math.max(0.15, Math.min(4, Math.abs((y1 - y0) / (x1 - x0))));
  const across = aspect > 1.2 || (aspect > 0.7 && maps.length === 3) ? maps.length : Math.min(maps.length, 2);
  const width = Math.min(maps.length === 1 ? 420 : 470 / across, 380 / aspect);
  const height = width * aspect;
  const size = Math.max(...[x0, y0, x1, y1].map(Math.abs));
  const axisFor = (label: string, low: number, high: number, pixels: number): ReturnType<typeof axisOf> => {
    const count = Math.max(2, pixels / 65);
    if (extent) return axisOf({ label, unit: "m" }, [low, high], count, size);
    const [from, to] = [Math.min(low, high), Math.max(low, high)];
    const axis = axisOf(
      { label: label === "x" ? "Column" : "Row", unit: "" },
      [from, to],
      Math.min(count, to - from),
      1,
    );
    return { ...axis, share: (at) => (at - low) / (high - low), valueAt: (share) => low + share * (high - low) };
  };
  const [horizontal, vertical] = [axisFor("x", x0, x1, width), axisFor("y", y0, y1, height)];
  const heading = maps.some(({ label }) => label) ? 26 : 12;
  const left = marginFor(vertical);
  const panels = maps.map((_, k) => {
    const [column, row] = [k % across, Math.floor(k / across)];
    const box = {
      left: left + column * (width + MAP_GAP),
      top: heading + row * (height + BELOW + heading),
      width,
      height,
    };
    return new Panel(box, horizontal, column === 0 ? vertical : { ...vertical, title: "", ticks: [] });
  });
  const values = maps.flatMap(({ tiles }) => tiles.map((row) => row.map((each) => each ?? Number.NaN)));
  const colours = new ColourScale(value, rangeOf(values), { bands: BANDS });
  const valueAt = (x: number, y: number): string | null => {
    for (const [k, panel] of panels.entries()) {
      const at = panel.valuesAt(x, y);
      if (!at) continue;
      const column = Math.floor(columns * horizontal.share(at[0]));
      const row = Math.floor(rows * (1 - vertical.share(at[1])));
      const found = maps[k].tiles[row]?.[column] ?? null;
      const place = extent ? formatPoint(...at) : `column ${column}, row ${row}`;
      return found === null ? null : `${formatMeasured(found, value)} at ${place}`;
    }
    return null;
  };
  const right = left + across * (width + MAP_GAP) - 8;
  const barHeight = Math.max(height, 190);
  const bottom = Math.max(panels[panels.length - 1].box.top + height + BELOW, heading + barHeight + 12);
  return figure({ name, title, width: right + colours.width, height: bottom, valueAt }, [
    ...panels.flatMap((panel, k) => [
      paint(maps[k].tiles, panel, colours),
      panel.axes(),
      maps[k].label && text(panel.box.left + width / 2, panel.box.top - 12, maps[k].label),
    ]),
    colours.bar(right, heading, barHeight),
  ]);
}

/** Where a row of even tiles begins and ends, from their middles. */
export function tileEnds(middles: readonly number[]): number[] {
  const [first, last] = [middles[0], middles[middles.length - 1]];
  const half = (last - first) / (2 * (middles.length - 1)) || first || 1;
  return [first - half, last + half];
}
