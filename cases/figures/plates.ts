import { chartFigure } from "../../report/figures/chart.ts";
import { colourOf, type Figure } from "../../report/figures/svg.ts";
import { tileFigure } from "../../report/figures/tiles.ts";
import type { Solve } from "../benchmarks/benchmark.ts";
import { Discharge, LAYOUTS } from "../benchmarks/plates/checks.ts";
import { CONVERGED } from "../benchmarks/plates/converged.ts";
import { evenly } from "./common.ts";

const COLUMNS = 10;
const MAPPED_MINUTES = [0, 80, 160, 200];
const TABS = { A: "both tabs at one corner", B: "tabs at the two top corners", C: "long tabs at top and bottom" };
/** None of these is among the benchmark's own times, which every discharge has. */
const EXTRA_MINUTES = evenly(2, 198, 50).map(Math.round);

export function platesPaper(solve: Solve): Figure[] {
  const runs = LAYOUTS.map((layout) => new Discharge(solve, layout, COLUMNS, EXTRA_MINUTES));
  const maps = LAYOUTS.map((layout, k) =>
    tileFigure({
      name: `plates-layout-${layout.toLowerCase()}`,
      title: `Layout ${layout}: ${TABS[layout]}`,
      value: { label: "Current over its mean", unit: "" },
      maps: MAPPED_MINUTES.map((minute) => {
        const shares = runs[k].shares(minute);
        const tiles = runs[k].result.current[0].map((_, row) => shares.slice(COLUMNS * row, COLUMNS * (row + 1)));
        return { label: `${minute} min`, tiles };
      }),
    }),
  );
  // Here the references are a table, so they are the dots.
  const history = (name: string, label: string, unit: string, column: number, read: (run: Discharge) => number[]) =>
    chartFigure({
      name: `plates-${name}`,
      title: `${label} (here the dots are the reference values)`,
      x: { label: "Time", unit: "s" },
      y: { label, unit, fixed: true },
      series: LAYOUTS.flatMap((layout, k) => {
        const rows = CONVERGED[COLUMNS][layout];
        const colour = colourOf(k);
        return [
          { label: `layout ${layout}`, x: runs[k].result.times, y: read(runs[k]), colour, style: "line" },
          { x: rows.map(([minute]) => 60 * minute), y: rows.map((row) => row[column]), colour, style: "dots" },
        ];
      }),
    });
  return [
    ...maps,
    history("loss", "Voltage loss", "mV", 1, ({ result }) => result.loss.map((loss) => 1000 * loss)),
    history("tab-current", "Current at the positive tab over the mean", "", 4, (run) =>
      run.result.times.map((time) => run.shares(time / 60)[0]),
    ),
  ];
}
