import { axisOf, BELOW, formatMeasured, type Measured, marginFor, opened, Panel, type Range, rangeOf } from "./axes.ts";
import { Labels } from "./labels.ts";
import { type Marker, markers } from "./markers.ts";
import { colourOf, type Figure, figure, pathThrough, px, shortened, stroke, text, widthOf } from "./svg.ts";

export interface Series {
  /** For the legend; a series without one is left out of it. */
  readonly label?: string;
  readonly x: ArrayLike<number>;
  /** A NaN breaks the line. */
  readonly y: ArrayLike<number>;
  /** By default a line, with dots if the points are few. */
  readonly style?: "line" | "dashed" | "dotted" | "dots" | "both";
  /** Drawn at each point, in place of any dots. */
  readonly marker?: Marker;
  readonly colour?: string;
  /** Ascending values of x at which the line goes straight up or down, from the point before to the point after. */
  readonly jumps?: readonly number[];
  /** What else is known of point k, such as its frequency. */
  readonly note?: (k: number) => string;
}

export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly x: Measured & { readonly range?: Range };
  readonly y: Measured & { readonly range?: Range };
  readonly series: readonly Series[];
  /** One unit is as long on both axes. */
  readonly equal?: boolean;
  /** A spread of y below this share of its size is noise, and is drawn flat. */
  readonly noise?: number;
  /** Values of x at which to draw a thin upright line, as at the face between two layers. */
  readonly rules?: readonly number[];
  /** Words beside some points. */
  readonly marks?: readonly { readonly x: number; readonly y: number; readonly label: string }[];
  /** Draws more over the curves. Its words go to `labels`, which keeps them off the lines. */
  overlay?(panel: Panel, labels: Labels): string[];
}

const WIDTH = 440;
const HEIGHT = 290;
const FEW_POINTS = 30;
const ROUNDING_FACTOR = 1 + 1e-13;
/** Marks closer than this many pixels could not be told apart. */
const MARK_SPACING = 14;
const DASHES = { dashed: "6 4", dotted: "1.7 2.5" };
const LEGEND_ROW = 19;
export const MOST_IN_LEGEND = 16;

function padded(range: Range, share: number, log = false, noise?: number): Range {
  const [low, high] = opened(range, noise);
  if (log) return [low / (high / low) ** share, high * (high / low) ** share];
  const pad = share * (high - low);
  if (share === 0) return [low, high];
  // The axis is extended to zero if the value nearest to zero is less than a quarter of the farthest.
  return [low >= 0 && low < high / 4 ? 0 : low - pad, high <= 0 && high > low / 4 ? 0 : high + pad];
}

function dots(pixels: ArrayLike<number>, colour: string, hollow: boolean): string {
  const radius = hollow ? 3.2 : 2.3;
  let path = "";
  for (let k = 0; k < pixels.length; k += 2) {
    if (!Number.isFinite(pixels[k] + pixels[k + 1])) continue;
    const arc = `a${radius} ${radius} 0 1 0`;
    path += `M${px(pixels[k] - radius)} ${px(pixels[k + 1])}${arc} ${2 * radius} 0${arc} ${-2 * radius} 0`;
  }
  return hollow ? stroke(path, colour, 1.3) : path && `<path d="${path}" fill="${colour}"/>`;
}

/** The line through a series' points, with two corners added at each jump. */
function lineOf({ x, jumps = [] }: Series, points: Float64Array, panel: Panel): ArrayLike<number> {
  if (jumps.length === 0) return points;
  const line = [points[0], points[1]];
  for (let k = 1, next = 0; k < x.length; k++) {
    // A jump on a time of the series may differ from it by rounding.
    while (jumps[next] <= x[k - 1] * ROUNDING_FACTOR) next++;
    if (jumps[next] <= x[k] * ROUNDING_FACTOR)
      line.push(panel.x(jumps[next]), points[2 * k - 1], panel.x(jumps[next]), points[2 * k + 1]);
    line.push(points[2 * k], points[2 * k + 1]);
  }
  return line;
}

function drawSeries(
  line: ArrayLike<number>,
  points: ArrayLike<number>,
  { style, marker, colour }: Pick<Series, "style" | "marker"> & { readonly colour: string },
): string {
  const dashes = style === "dashed" || style === "dotted" ? ` stroke-dasharray="${DASHES[style]}"` : "";
  const path = style === "dots" ? "" : stroke(pathThrough(line), colour, 1.7, dashes);
  if (marker) return path + markers(points, marker, colour);
  if (style === "dots") return dots(points, colour, true);
  return style === "both" ? path + dots(points, colour, false) : path;
}

/** Lines and dots on two axes, with a legend above them. */
export function chartFigure(chart: Chart): Figure {
  const { name, title, x, y, series, equal, noise, marks = [], rules = [] } = chart;
  const drawn = series.map((each, k) => ({
    ...each,
    style: each.style ?? (each.x.length <= FEW_POINTS ? "both" : "line"),
    colour: each.colour ?? colourOf(k),
  }));
  const spanOf = (key: "x" | "y", log?: boolean): Range =>
    rangeOf(
      series.map((each) => each[key]),
      log,
    );
  const dotted = drawn.some(({ style }) => style === "dots" || style === "both");
  let across = x.range ?? padded(spanOf("x", x.log), dotted || equal ? 0.04 : 0, x.log);
  let up = y.range ?? padded(spanOf("y", y.log), 0.06, y.log, noise);
  let height = HEIGHT;
  if (equal) {
    const perPixel = Math.max((across[1] - across[0]) / WIDTH, (up[1] - up[0]) / (WIDTH - 60));
    height = Math.max(200, (up[1] - up[0]) / perPixel);
    across = [across[0], across[0] + WIDTH * perPixel];
    up = [up[0], up[0] + height * perPixel];
  }
  const size = equal ? Math.max(...[...across, ...up].map(Math.abs)) : undefined;
  const vertical = axisOf(y, up, equal ? (6 * height) / WIDTH : 5.5, size);
  const roomy = axisOf(x, across, 6, size);
  const horizontal = roomy.labelWidth > 48 ? axisOf(x, across, 3, size) : roomy;
  const left = Math.max(64, marginFor(vertical));

  const legend: string[] = [];
  const labelled = drawn.filter(({ label }) => label !== undefined);
  let [column, row] = [0, 0];
  for (const { label = "", ...look } of labelled.slice(0, MOST_IN_LEGEND)) {
    const width = 40 + widthOf(shortened(label));
    if (column > 0 && column + width > WIDTH + 24) [column, row] = [0, row + 1];
    const [from, level] = [left + column, 13 + LEGEND_ROW * row];
    legend.push(drawSeries([from, level, from + 22, level], [from + 11, level], look));
    legend.push(text(from + 27, level, shortened(label), "start"));
    column += width;
  }
  const top = labelled.length > 0 ? 28 + LEGEND_ROW * row : 12;
  const panel = new Panel({ left, top, width: WIDTH, height }, horizontal, vertical);

  const pixels = drawn.map((each) => {
    const list = new Float64Array(2 * each.x.length);
    for (let k = 0; k < each.x.length; k++) {
      list[2 * k] = panel.x(each.x[k]);
      list[2 * k + 1] = panel.y(each.y[k]);
      if (y.log && !(each.y[k] > 0)) list[2 * k + 1] = Number.NaN;
    }
    return list;
  });
  const lines = drawn.map((each, k) => panel.clipped(lineOf(each, pixels[k], panel)));
  const labels = new Labels(panel.box, lines);
  const marked: { at: [number, number]; label: string }[] = [];
  for (const { label, ...mark } of marks) {
    const at: [number, number] = [panel.x(mark.x), panel.y(mark.y)];
    const crowded = marked.some((other) => Math.hypot(other.at[0] - at[0], other.at[1] - at[1]) < MARK_SPACING);
    if (crowded || !panel.valuesAt(...at)) continue;
    marked.push({ at, label });
    labels.reserve(...at);
  }
  for (const { at, label } of marked) labels.add(label, ...at, { side: [1, -1], small: true });

  const valueAt = (atX: number, atY: number): string | null => {
    if (!panel.valuesAt(atX, atY)) return null;
    let nearest: { distance: number; of?: Series; k: number } = { distance: Infinity, k: 0 };
    pixels.forEach((list, s) => {
      for (let k = 0; k < list.length; k += 2) {
        const distance = Math.hypot(list[k] - atX, (list[k + 1] - atY) / (equal ? 1 : 4));
        if (distance < nearest.distance) nearest = { distance, of: drawn[s], k: k / 2 };
      }
    });
    const { of, k } = nearest;
    if (!of) return null;
    const values = [`${x.label} ${formatMeasured(of.x[k], x)}`, `${y.label} ${formatMeasured(of.y[k], y)}`];
    return [of.label, of.note?.(k), ...values].filter(Boolean).join(", ");
  };
  const curves = drawn.map((look, k) => {
    const inside = pixels[k].map((value, i, all) => (panel.valuesAt(all[i & ~1], all[i | 1]) ? value : Number.NaN));
    return drawSeries(lines[k], inside, look);
  });
  return figure({ name, title, width: left + WIDTH + 26, height: top + height + BELOW, valueAt }, [
    panel.grid(),
    stroke(
      rules.map((at) => `M${px(panel.x(at))} ${top}v${height}`).join(""),
      "currentColor",
      0.7,
      ' stroke-dasharray="2 3"',
    ),
    ...curves,
    dots(
      marked.flatMap(({ at }) => at),
      "currentColor",
      true,
    ),
    ...(chart.overlay?.(panel, labels) ?? []),
    ...labels.parts,
    panel.axes(),
    ...legend,
  ]);
}
