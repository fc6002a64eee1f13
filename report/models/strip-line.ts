import { formatQuantity } from "../../base/format.ts";
import { resolveStripLine, type StripLineCase } from "../../io/models/strip-line.ts";
import type { StripLineResult } from "../../physics/strip-line/index.ts";
import type { StripLine } from "../../physics/strip-line/model.ts";
import { chartFigure } from "../figures/chart.ts";
import { ascending, FREQUENCY, lossFigures, spectrumFigures } from "../figures/series.ts";
import { colourOf, type Figure, figure, filledWith, rectangle, SKETCH, stroke, text } from "../figures/svg.ts";
import { impedanceTable } from "../impedance-table.ts";
import { type CaseHeading, describeCase } from "../inspection.ts";
import { LEAST_SHOWN_ERROR, numberColumn, timeTable } from "../time-table.ts";
import type { ModelReport } from "./model.ts";

/** In metres. An endless line has no length. */
export type StripLineInspection = CaseHeading<"strip-line", "transient" | "impedance"> & {
  width: number;
  gap: number;
  length?: number;
};

function stripLineSummary(result: StripLineResult): string[] {
  const { errorEstimate } = result;
  if (result.study === "impedance")
    return [impedanceTable({ ...result, errorEstimate: Math.max(errorEstimate, LEAST_SHOWN_ERROR) })];
  return [
    timeTable(result.times, [
      numberColumn("current", "A", result.current, 0),
      numberColumn("loss", "V", result.loss, errorEstimate),
    ]),
  ];
}

function stripLineFigures(result: StripLineResult): Figure[] {
  if (result.study === "transient") return lossFigures(result, result.loss, result.current);
  const { frequencies, impedance, penetration } = result;
  const order = ascending(frequencies);
  return [
    ...spectrumFigures(frequencies, impedance),
    chartFigure({
      name: "penetration",
      title: "How far the current reaches along the line",
      x: FREQUENCY,
      y: { label: "Penetration depth", unit: "m", log: true },
      series: [{ x: order.map((k) => frequencies[k]), y: order.map((k) => penetration[k]) }],
    }),
  ];
}

function describeStripLine(found: StripLineInspection): string[] {
  const metres = (size?: number): string => (size === undefined ? "endless" : formatQuantity(size, "m"));
  return describeCase(found, `Width ${metres(found.width)}, gap ${metres(found.gap)}, length ${metres(found.length)}.`);
}

/** The line from its side. */
function stripSketch({ length, gap, width, end }: StripLine): Figure {
  const [left, right, top, bottom] = [70, 350, 40, 100];
  const size = (value: number): string => formatQuantity(value, "m");
  const endless = !Number.isFinite(length);
  const joined = !endless && Number.isFinite(end);
  const farEnd = end === 0 ? "short" : formatQuantity(joined ? end : 0, "Ω", 3);
  const title = "Strip line (not to scale)";
  return figure({ name: "geometry", title, width: SKETCH.width, height: 150, valueAt: () => null }, [
    rectangle(left, top, right - left, bottom - top, `fill-opacity="0.17"${filledWith(5)}`),
    ...[top, bottom].flatMap((y, k) => [
      stroke(`M${left} ${y}H${right}`, colourOf(1 - k), 6),
      stroke(`M${left} ${y}h-30`),
      text(left - 42, y, k === 0 ? "+" : "−"),
      endless ? stroke(`M${right} ${y}h50`, colourOf(1 - k), 6, ' stroke-dasharray="6 6"') : "",
    ]),
    joined ? stroke(`M${right} ${top}h8V${bottom}h-8`) : "",
    endless ? "" : text(right + 14, 70, joined ? farEnd : "open", "start"),
    text((left + right) / 2, 70, `gap ${size(gap)}`),
    text((left + right) / 2, 126, `${endless ? "endless" : `length ${size(length)}`}, width ${size(width)}`),
  ]);
}

export const stripLineReport: ModelReport<StripLineCase, StripLineResult, StripLineInspection> = {
  summary: stripLineSummary,
  figures: stripLineFigures,
  describe: describeStripLine,
  sketch: (spec, options) => stripSketch(resolveStripLine(spec, options)),
};
