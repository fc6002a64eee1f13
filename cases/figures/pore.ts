import type { SteadyResult } from "../../physics/result.ts";
import { chartFigure, type Series } from "../../report/figures/chart.ts";
import { colourOf } from "../../report/figures/svg.ts";
import type { Solve } from "../benchmark.ts";
import { THERMAL_VOLTAGE } from "../maths/constants.ts";
import { bisect } from "../maths/convergence.ts";
import { compared, curveOf, evenly, type Paper } from "./common.ts";

/** The half widths of the six lengths of a pore 1 m long, from its mouth. */
const SHAPES = { A: [0.06, 0.012], B: [0.012, 0.06] };
const [AREA, CONSTRICTION] = [0.036, 1.8];
/** Three places on each length of wall. */
const PLACES = evenly(1 / 36, 35 / 36, 18);

function pore(solve: Solve, widths: readonly number[], delta: number): SteadyResult {
  const widthAt = (x: number): number => widths[Math.floor(6 * x) % 2];
  const wall = [5, 4, 3, 2, 1, 0].flatMap((k) => [k + 1, k].map((end) => [end / 6, widths[k % 2]]));
  const outline = [
    [0, 0],
    [1, 0],
    wall[0],
    ...wall.slice(1).map((to) => ({ to, name: "wall" })),
    { to: [0, 0], name: "mouth" },
  ];
  const spec = {
    geometry: { regions: { pore: { outline } } },
    materials: { pore: { conductivity: 1 } },
    electrodes: {
      mouth: { potential: 0 },
      wall: { current: delta * THERMAL_VOLTAGE * AREA, kinetics: { law: "tafel", i0: 1e-3, alphaA: 1 } },
    },
    probes: { back: wall[0], ...Object.fromEntries(PLACES.map((x, k) => [`wall ${k}`, [x, widthAt(x)]])) },
  };
  return solve(JSON.stringify(spec));
}

/** i/i_avg in the averaged model, with θ tan θ = τΔ/2. */
function averaged(delta: number, x: number): number {
  const theta = delta && bisect((t) => t * Math.tan(t) - (CONSTRICTION * delta) / 2, 0, 1.57);
  return delta ? theta / Math.tan(theta) / Math.cos(theta * (1 - x)) ** 2 : 1;
}

export const porePaper: Paper = {
  title: "Constricted pores (Lanzi and Landau; shapes reconstructed)",
  benchmark: "pore",
  draw(solve) {
    const profiles = Object.entries(SHAPES).map(([shape, widths]) =>
      chartFigure({
        name: `pore-shape-${shape.toLowerCase()}`,
        title: `Shape ${shape}: current along the wall. The lines are the paper's one-dimensional model`,
        x: { label: "x/L", unit: "", range: [0, 1] },
        y: { label: "Current density over its mean", unit: "" },
        series: [0.35, 0.8, 1.6].flatMap((delta, k) => {
          const { probes, electrodes } = pore(solve, widths, delta);
          const mean = electrodes.wall.current / electrodes.wall.area;
          const y = PLACES.map((_, place) => (probes[`wall ${place}`].currentDensity ?? Number.NaN) / mean);
          const line = curveOf(evenly(0, 1, 101), (x) => averaged(delta, x));
          return compared(k, `Δ = ${delta}`, line, { x: PLACES, y });
        }),
      }),
    );
    const deltas = evenly(0.2, 1.6, 8);
    const ratios = Object.entries(SHAPES).map(([shape, widths], k): Series => {
      const ratio = (delta: number): number =>
        Math.exp(pore(solve, widths, delta).probes.back.potential / THERMAL_VOLTAGE);
      return { ...curveOf(deltas, ratio), label: `shape ${shape}`, style: "dots", colour: colourOf(k) };
    });
    const line = curveOf(evenly(0, 1.7, 69), (delta) => averaged(delta, 0) / averaged(delta, 1));
    return [
      ...profiles,
      chartFigure({
        name: "pore-ratio",
        title: "Tables 1 and 2: the current at the mouth over that at the back",
        x: { label: "Δ", unit: "" },
        y: { label: "i(0)/i(L)", unit: "" },
        series: [{ ...line, label: "one-dimensional model", colour: "currentColor" }, ...ratios],
      }),
    ];
  },
};
