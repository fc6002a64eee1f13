import { formatQuantity } from "../../base/format.ts";
import { type Measured, type Panel, type Range, rangeOf } from "../figures/axes.ts";
import { type Chart, chartFigure, type Series } from "../figures/chart.ts";
import type { Labels } from "../figures/labels.ts";
import type { Marker } from "../figures/markers.ts";
import { colourOf, type Figure, pathThrough, stroke } from "../figures/svg.ts";
import { type ConvergencePoint, type ConvergenceResult, type ConvergenceSeries, ratedPair } from "./result.ts";

type Abscissa = "size" | "unknowns";
type Plotted = Omit<ConvergencePoint, "size"> & { readonly size?: number };

const SHAPES_BY_ORDER = ["circle", "square", "triangle", "diamond", "wedge", "pentagon"] as const;
const AXES: Record<Abscissa, Measured> = {
  size: { label: "Mesh size", unit: "m", log: true },
  unknowns: { label: "Unknowns", unit: "", log: true },
};
/** A slope's triangle runs between these shares of its segment, so many pixels below it, and needs so much room. */
const TRIANGLE = { from: 0.3, to: 0.7, below: 6, room: 24 };
/** A flatter triangle than this many pixels would be only a line. */
const LEAST_RISE = 2;

/** A line through the points that count. Those at the floor stand apart, and are hollow. */
function seriesOf(
  points: readonly Plotted[],
  along: Abscissa,
  look: Omit<Series, "x" | "y"> & { marker: Marker },
): Series[] {
  const pick = (isAtFloor: boolean): Pick<Series, "x" | "y" | "note"> => {
    const own = points.filter(({ atFloor = false }) => atFloor === isAtFloor);
    return {
      x: own.map((point) => point[along] ?? Number.NaN),
      y: own.map(({ error }) => error),
      note: (k) =>
        along === "size" ? `${own[k].unknowns} unknowns` : own[k].size ? formatQuantity(own[k].size, "m", 3) : "",
    };
  };
  return [
    { ...look, ...pick(false) },
    { ...pick(true), style: "dots", colour: look.colour, marker: { ...look.marker, hollow: true } },
  ];
}

/** The slope between the points on which the rate was observed. */
function slopeOf({ points }: ConvergenceSeries, along: Abscissa): string | undefined {
  const [coarse, fine] = ratedPair(points);
  if (!fine) return undefined;
  const slope = Math.log(fine.error / coarse.error) / Math.log(fine[along] / coarse[along]);
  return Number.isFinite(slope) ? slope.toFixed(1).replace("-", "−") : undefined;
}

/** A right triangle under that segment of each series, with its slope. Where two would touch, the legend has to do. */
function slopeMarks(all: readonly ConvergenceSeries[], along: Abscissa, panel: Panel, labels: Labels): string[] {
  const taken: number[][] = [];
  return all.flatMap((series) => {
    const slope = slopeOf(series, along);
    if (slope === undefined) return [];
    const [x, y, toX, toY] = panel.pixels(ratedPair(series.points).flatMap((point) => [point[along], point.error]));
    const at = (share: number): number[] => [x + share * (toX - x), y + share * (toY - y) + TRIANGLE.below];
    const [high, middle, low] = [TRIANGLE.from, 0.5, TRIANGLE.to].map(at);
    const isCrowded = taken.some((other) => Math.hypot(other[0] - middle[0], other[1] - middle[1]) < TRIANGLE.room);
    if (isCrowded || !(low[1] - high[1] > LEAST_RISE)) return [];
    taken.push(middle);
    labels.add(slope, high[0], middle[1], { side: [Math.sign(x - toX), 0], small: true });
    return stroke(pathThrough([...high, high[0], low[1], ...low], true), "currentColor", 0.8);
  });
}

/** At least a decade, so that the axis stays logarithmic and has labels. */
function logRange(lists: readonly ArrayLike<number>[], share: number): Range {
  const [low, high] = rangeOf(lists, true);
  const margin = Math.max((high / low) ** share, Math.sqrt((10 * low) / high));
  return [low / margin, high * margin];
}

function errorFigure(result: ConvergenceResult, along: Abscissa): Figure {
  const { extrapolated, adaptive } = result;
  const fixed = [...result.series, ...(extrapolated ? [extrapolated] : [])];
  const series = fixed.flatMap((each, k) => {
    const { method, order, points } = each;
    const [colour, slope] = [colourOf(k), slopeOf(each, along)];
    const withSlope = (name: string): string => (slope === undefined ? name : `${name}, slope ${slope}`);
    if (method === "fem") {
      const shape = SHAPES_BY_ORDER[(order - 1) % SHAPES_BY_ORDER.length];
      return seriesOf(points, along, { label: withSlope(`order ${order}`), style: "both", colour, marker: { shape } });
    }
    const [label, shape] =
      each === extrapolated ? (["extrapolated", "star"] as const) : (["differences", "cross"] as const);
    return seriesOf(points, along, { label: withSlope(label), style: "dashed", colour, marker: { shape } });
  });
  if (along === "unknowns" && adaptive.length > 0) {
    const sorted = adaptive.toSorted((a, b) => a.unknowns - b.unknowns);
    const look = { label: "adaptive", style: "dotted", colour: "currentColor", marker: { shape: "circle" } } as const;
    series.push(...seriesOf(sorted, along, look));
  }
  const chart: Chart = {
    name: `error-against-${along}`,
    title: `Error against ${along === "size" ? "the size of the mesh" : "the number of unknowns"}`,
    x: {
      ...AXES[along],
      range: logRange(
        series.map(({ x }) => x),
        0.06,
      ),
    },
    y: {
      label: "Relative error",
      unit: "",
      log: true,
      range: logRange(
        series.map(({ y }) => y),
        0.07,
      ),
    },
    series,
    overlay: (panel, labels) => slopeMarks(fixed, along, panel, labels),
  };
  return chartFigure(chart);
}

/** The errors against the size and against the unknowns, on logarithmic axes. */
export function convergenceFigures(result: ConvergenceResult): Figure[] {
  return [errorFigure(result, "size"), errorFigure(result, "unknowns")];
}
