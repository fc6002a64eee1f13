import type { Check } from "../../physics/base-result.ts";
import { type CaseCheck, seriesOf } from "../verification.ts";
import { chartFigure, type Series } from "./chart.ts";
import type { Figure } from "./svg.ts";

/** Past this many, dots would hide the line of the exact values. */
const MOST_DOTS = 60;
/** Times that span more than this ratio are drawn on a logarithmic axis. */
const WIDE_SPAN = 300;

const PARTS: [Check["part"], string][] = [
  [undefined, ""],
  ["re", "real part, "],
  ["im", "imaginary part, "],
];

/** The computed values beside the exact ones, for each key of `expect` that runs along times or frequencies. */
export function checkFigures(checks: readonly Omit<CaseCheck, "case">[], caseName?: string): Figure[] {
  return seriesOf(checks).flatMap((all, index) => {
    const [{ key, unit = "", norm, time, frequency }] = all;
    const x = all.map((check) => check.time ?? check.frequency ?? Number.NaN);
    if (key === undefined || norm || (time ?? frequency) === undefined || x[0] === x.at(-1)) return [];
    const series = PARTS.flatMap(([part, words]): Series[] => {
      const own = [...all.keys()].filter((k) => all[k].part === part);
      const dots = own.filter((_, k) => k % Math.ceil(own.length / MOST_DOTS) === 0);
      if (own.length === 0) return [];
      return [
        { label: `${words}exact`, x: own.map((k) => x[k]), y: own.map((k) => all[k].expected), style: "line" },
        { label: `${words}computed`, x: dots.map((k) => x[k]), y: dots.map((k) => all[k].computed), style: "dots" },
      ];
    });
    const log = frequency !== undefined || (x[0] > 0 && x[x.length - 1] > WIDE_SPAN * x[0]);
    return chartFigure({
      name: `expect-${caseName === undefined ? "" : `${caseName}-`}${index + 1}`,
      title: `${caseName === undefined ? "" : `${caseName}: `}${key} beside its exact value`,
      x: frequency === undefined ? { label: "Time", unit: "s", log } : { label: "Frequency", unit: "Hz", log },
      y: { label: key, unit },
      series,
    });
  });
}
