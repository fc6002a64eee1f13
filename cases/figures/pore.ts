import { chartFigure, type Series } from "../../report/figures/chart.ts";
import { colourOf, type Figure } from "../../report/figures/svg.ts";
import type { Solve } from "../benchmarks/benchmark.ts";
import { TABLES } from "../benchmarks/pore/converged.ts";
import { tafelPore } from "../benchmarks/pore/exact.ts";
import { CONSTRICTION, SHAPES, solvePore } from "../benchmarks/pore/shapes.ts";
import { compared, curveOf, evenly } from "./common.ts";

/** Three places on each of the six lengths of wall. */
const PLACES = evenly(1 / 36, 35 / 36, 18);

export function porePaper(solve: Solve): Figure[] {
  const runs = SHAPES.map((shape) =>
    TABLES[shape].map(([delta, , printed]) => ({
      delta,
      printed,
      ...solvePore(solve, shape, delta, { places: PLACES }),
    })),
  );
  const profiles = SHAPES.map((shape, s) =>
    chartFigure({
      name: `pore-shape-${shape.toLowerCase()}`,
      title: `Shape ${shape}: current along the wall. The lines are the paper's one-dimensional model`,
      x: { label: "x/L", unit: "", range: [0, 1] },
      y: { label: "Current density over its mean", unit: "" },
      series: [0, 2, 4].flatMap((row, k) => {
        const { delta, profile } = runs[s][row];
        const line = curveOf(evenly(0, 1, 101), tafelPore(delta, CONSTRICTION).currentDensity);
        return compared(k, `Δ = ${delta}`, line, { x: PLACES, y: profile });
      }),
    }),
  );
  const ratios = SHAPES.flatMap((shape, s): Series[] => {
    const common = { x: runs[s].map(({ delta }) => delta), colour: colourOf(s) };
    return [
      { ...common, y: runs[s].map(({ ratio }) => ratio), label: `shape ${shape}`, style: "dots" },
      { ...common, y: runs[s].map(({ printed }) => printed), label: `${shape} as printed`, style: "dashed" },
    ];
  });
  const line = curveOf(evenly(0, 1.7, 69), (delta) => tafelPore(delta, CONSTRICTION).ratio);
  return [
    ...profiles,
    chartFigure({
      name: "pore-ratio",
      title: "Tables 1 and 2: the current at the mouth over that at the back. The shapes were fitted to these values",
      x: { label: "Δ", unit: "" },
      y: { label: "i(0)/i(L)", unit: "" },
      series: [{ ...line, label: "one-dimensional model", colour: "currentColor" }, ...ratios],
    }),
  ];
}
