import { formatQuantity } from "../../base/format.ts";
import { chartFigure, type Series } from "../figures/chart.ts";
import { colourOf, type Figure } from "../figures/svg.ts";
import type { FitResult } from "./result.ts";

/** More dots than this only hide one another. */
const MOST_POINTS = 600;

/** The fitted curve over the data, and then the residuals. */
export function fitFigures({ curve, weighting }: FitResult): Figure[] {
  const every = Math.ceil(curve.at.length / MOST_POINTS);
  const order = [...curve.at.keys()].sort((a, b) => curve.at[a] - curve.at[b]).filter((_, k) => k % every === 0);
  const pick = (value: (row: number) => number): number[] => order.map(value);
  const at = pick((row) => curve.at[row]);
  const note = (k: number): string => formatQuantity(at[k], curve.x.unit);
  const both = <Values>(measured: Values, fitted: Values, point: (values: Values, row: number) => number[]): Series[] =>
    [measured, fitted].map((values, k) => ({
      label: k === 0 ? "measured" : "fitted",
      style: k === 0 ? "dots" : "line",
      colour: colourOf(k),
      x: pick((row) => point(values, row)[0]),
      y: pick((row) => point(values, row)[1]),
    }));
  const bunched = curve.kind === "transient" && at[0] > 0 && at[at.length >> 1] < at[at.length - 1] / 10;
  const x = { label: curve.x.name, unit: curve.x.unit, log: curve.kind === "impedance" || bunched };
  const { name: label, unit } = curve.y;
  const relative = weighting === "modulus";
  const residuals = (parts: readonly [label: string | undefined, values: number[]][]): Figure =>
    chartFigure({
      name: "residuals",
      title: "Residuals: measured less fitted",
      x,
      y: { label: "residual", unit: relative ? "%" : unit },
      series: parts.map(([part, values]) => ({
        label: part,
        style: "dots",
        x: at,
        y: pick((row) => values[row] * (relative ? 100 : 1)),
      })),
    });

  if (curve.kind !== "impedance") {
    const plot = (name: string, title: string, y: { label: string; log?: boolean }): Figure => {
      const series = both(curve.measured, curve.fitted, (values, row) => [
        curve.at[row],
        y.log ? Math.abs(values[row]) : values[row],
      ]);
      return chartFigure({ name, title, x, y: { ...y, unit }, series });
    };
    const tafel = curve.kind === "polarization" && unit !== "V";
    return [
      plot("fit", `Measured and fitted ${label}`, { label }),
      ...(tafel ? [plot("fit-tafel", "Tafel plot of the fit", { label: `|${label}|`, log: true })] : []),
      residuals([[undefined, curve.residuals]]),
    ];
  }
  const { measured, fitted } = curve;
  const nyquist = both(measured, fitted, ({ re, im }, row) => [re[row], -im[row]]);
  return [
    chartFigure({
      name: "fit",
      title: "Nyquist plot of the fit",
      x: { label: "Z′", unit },
      y: { label: "−Z″", unit },
      series: nyquist.map((series) => ({ ...series, note })),
      equal: true,
    }),
    chartFigure({
      name: "fit-modulus",
      title: "Measured and fitted modulus",
      x,
      y: { label: "|Z|", unit, log: true },
      series: both(measured, fitted, ({ re, im }, row) => [curve.at[row], Math.hypot(re[row], im[row])]),
    }),
    chartFigure({
      name: "fit-phase",
      title: "Measured and fitted phase",
      x,
      y: { label: "−phase", unit: "°", fixed: true },
      series: both(measured, fitted, ({ re, im }, row) => [
        curve.at[row],
        (-180 / Math.PI) * Math.atan2(im[row], re[row]),
      ]),
    }),
    residuals([
      ["real", curve.residuals.re],
      ["imaginary", curve.residuals.im],
    ]),
  ];
}
