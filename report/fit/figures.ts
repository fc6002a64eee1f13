import { formatQuantity } from "../../base/format.ts";
import { type Chart, chartFigure, type Series } from "../figures/chart.ts";
import { colourOf, type Figure, shortened } from "../figures/svg.ts";
import type { Agreement, FitCurve, FitResult } from "./result.ts";

/** More dots than this in one plot only hide one another. */
const MOST_POINTS = 600;
/** There are no more colours than this to tell measurements apart. */
const MOST_CURVES = 8;

/** The real and imaginary parts of a row. Other kinds of data have only the first. */
type Parts = readonly [re: number, im: number];

interface Shown extends Agreement {
  /** Only in a joint fit. */
  readonly label?: string;
}

function partsAt(values: FitCurve["measured"], row: number): Parts {
  return Array.isArray(values) ? [values[row], 0] : [values.re[row], values.im[row]];
}

/** The plots of measurements that can share their axes. */
function chartsOf(group: readonly Shown[]): Chart[] {
  const { curve, weighting } = group[0];
  const orders = group.map(({ curve: { at } }) => {
    const every = Math.ceil(at.length / Math.max(150, MOST_POINTS / group.length));
    return [...at.keys()].sort((a, b) => at[a] - at[b]).filter((_, k) => k % every === 0);
  });
  const seriesOf = (
    m: number,
    key: "measured" | "fitted" | "residuals",
    point: (parts: Parts, at: number) => Parts,
  ) => {
    const own = group[m].curve;
    const points = orders[m].map((row) => point(partsAt(own[key], row), own.at[row]));
    return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
  };
  const both = (point: (parts: Parts, at: number) => Parts, noted = false): Series[] =>
    group.flatMap(({ label, curve: { at, x } }, m) => {
      const note = noted ? (k: number): string => formatQuantity(at[orders[m][k]], x.unit) : undefined;
      const line = label === undefined ? { label: "fitted", colour: colourOf(1) } : { colour: colourOf(m) };
      return [
        { ...seriesOf(m, "measured", point), label: label ?? "measured", style: "dots", colour: colourOf(m), note },
        { ...seriesOf(m, "fitted", point), ...line, style: "line", note },
      ];
    });
  const at = orders[0].map((row) => curve.at[row]);
  const bunched = curve.kind === "transient" && at[0] > 0 && at[at.length >> 1] < at[at.length - 1] / 10;
  const spread = group.every((own, m) => own.curve.at[orders[m][0]] > 0) && bunched;
  const x = { label: curve.x.name, unit: curve.x.unit, log: curve.kind === "impedance" || spread };
  const { name: label, unit } = curve.y;
  const relative = weighting === "modulus";
  const parts = curve.kind === "impedance" ? ["real", "imaginary"] : [undefined];
  const residuals: Chart = {
    name: "residuals",
    title: "Residuals: measured less fitted",
    x,
    y: { label: "residual", unit: relative ? "%" : unit },
    series: group.flatMap((own, m) =>
      parts.map((part, p) => ({
        ...seriesOf(m, "residuals", (values, where) => [where, values[p] * (relative ? 100 : 1)]),
        ...(own.label === undefined
          ? { label: part }
          : { label: p === 0 ? own.label : undefined, colour: colourOf(m) }),
        style: "dots",
      })),
    ),
  };
  const against = (name: string, title: string, y: Chart["y"], value: (parts: Parts) => number): Chart => {
    return { name, title, x, y, series: both((values, where) => [where, value(values)]) };
  };
  const size = (values: Parts): number => Math.hypot(...values);

  if (curve.kind !== "impedance") {
    const tafel = against("fit-tafel", "Tafel plot of the fit", { label: `|${label}|`, unit, log: true }, size);
    return [
      against("fit", `Measured and fitted ${label}`, { label, unit }, ([value]) => value),
      ...(curve.kind === "polarization" && unit !== "V" ? [tafel] : []),
      residuals,
    ];
  }
  const phase = ([re, im]: Parts): number => (-180 / Math.PI) * Math.atan2(im, re);
  return [
    {
      name: "fit",
      title: "Nyquist plot of the fit",
      x: { label: "Z′", unit },
      y: { label: "−Z″", unit },
      series: both(([re, im]) => [re, -im], true),
      equal: true,
    },
    against("fit-modulus", "Measured and fitted modulus", { label: "|Z|", unit, log: true }, size),
    against("fit-phase", "Measured and fitted phase", { label: "−phase", unit: "°", fixed: true }, phase),
    residuals,
  ];
}

/** The fitted curves over the data, and then the residuals. Measurements of one kind share their plots. */
export function fitFigures(result: FitResult): Figure[] {
  if (!result.measurements) return chartsOf([result]).map(chartFigure);
  const axesOf = ({ curve: { x, y }, weighting }: Agreement): string => JSON.stringify([x, y, weighting]);
  const groups: Shown[][] = [];
  for (const [k, own] of result.measurements.entries()) {
    const shown = { ...own, label: `[${k + 1}] ${shortened(own.name.replace(/^.*[\\/]/s, ""), 24)}` };
    const group = groups.find((each) => each.length < MOST_CURVES && axesOf(each[0]) === axesOf(own));
    if (group) group.push(shown);
    else groups.push([shown]);
  }
  return groups.flatMap((group, g) =>
    chartsOf(group).map((chart) => chartFigure({ ...chart, name: g > 0 ? `${chart.name}-${g + 1}` : chart.name })),
  );
}
