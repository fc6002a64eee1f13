import { chartFigure, type Series } from "../../report/figures/chart.ts";
import { colourOf } from "../../report/figures/svg.ts";
import { TABLES } from "../pore/converged.ts";
import { tafelPore } from "../pore/exact.ts";
import { CONSTRICTION, SHAPES, solvePore } from "../pore/shapes.ts";
import { compared, curveOf, evenly, type Paper } from "./common.ts";

/** Three places on each length of wall. */
const PLACES = evenly(1 / 36, 35 / 36, 18);

export const porePaper: Paper = {
  title: "Constricted pores (Lanzi and Landau; shapes reconstructed)",
  benchmark: "pore",
  draw(solve) {
    const solved = SHAPES.map((shape) =>
      TABLES[shape].map(([delta]) => ({ delta, ...solvePore(solve, shape, delta, { places: PLACES }) })),
    );
    const along = evenly(0, 1, 101);
    const profiles = SHAPES.map((shape, s) => {
      const rows = solved[s].filter((_, row) => row % 2 === 0);
      const plain = curveOf(along, tafelPore(rows[0].delta).currentDensity);
      return chartFigure({
        name: `pore-shape-${shape.toLowerCase()}`,
        title: `Shape ${shape}: current along the wall. The lines are the paper's one-dimensional model`,
        x: { label: "x/L", unit: "", range: [0, 1] },
        y: { label: "Current density over its mean", unit: "" },
        series: [
          ...rows.flatMap(({ delta, profile }, k) => {
            const line = curveOf(along, tafelPore(delta, CONSTRICTION).currentDensity);
            return compared(k, `Δ = ${delta}`, line, { x: PLACES, y: profile });
          }),
          { ...plain, label: `Δ = ${rows[0].delta}, without τ`, colour: colourOf(0), style: "dashed" },
        ],
      });
    });
    const ratios = solved.map(
      (rows, s): Series => ({
        x: rows.map(({ delta }) => delta),
        y: rows.map(({ ratio }) => ratio),
        label: `shape ${SHAPES[s]}`,
        style: "dots",
        colour: colourOf(s),
      }),
    );
    const model = (factor: number): Series => ({
      ...curveOf(evenly(0, 1.7, 69), (delta) => tafelPore(delta, factor).ratio),
      colour: "currentColor",
    });
    return [
      ...profiles,
      chartFigure({
        name: "pore-ratio",
        title: "Tables 1 and 2: the current at the mouth over that at the back",
        x: { label: "Δ", unit: "" },
        y: { label: "i(0)/i(L)", unit: "" },
        series: [
          { ...model(CONSTRICTION), label: "1-D, τ = 1.8" },
          { ...model(1), label: "1-D, without τ", style: "dashed" },
          ...ratios,
        ],
      }),
    ];
  },
};
