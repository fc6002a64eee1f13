import { edited, type Finding, type Solve, type Variant } from "../benchmark.ts";
import { type Shape, TABLES } from "./converged.ts";
import { tafelPore } from "./exact.ts";
import { CONSTRICTION, SHAPES, solvePore } from "./shapes.ts";

const ACCURACY = 2e-6;
const percent = (fraction: number): string => `${(100 * fraction).toFixed(1)} %`;

function table(solve: Solve, shape: Shape): Finding[] {
  const gaps: number[] = [];
  const findings = TABLES[shape].flatMap(([delta, , printed, converged, ...densities], row): Finding[] => {
    const { ratio, mouth, profile } = solvePore(solve, shape, delta, { places: [1 / 12, 11 / 12] });
    const [plain, corrected] = [1, CONSTRICTION].map((factor) => tafelPore(delta, factor).ratio);
    gaps.push((shape === "A" ? -1 : 1) * (ratio / corrected - 1));
    const along = (row === 0 ? [mouth, ...profile] : []).map((computed, k) => ({
      quantity: `i/i_avg at x/L = ${["0", "1/12", "11/12"][k]}, Δ = ${delta}`,
      computed,
      expected: densities[k],
      accuracy: ACCURACY,
    }));
    return [
      {
        quantity: `i(0)/i(L), Δ = ${delta}`,
        computed: ratio,
        expected: converged,
        accuracy: ACCURACY,
        printed,
        note: `1-D: ${corrected.toFixed(3)}, or ${plain.toFixed(3)} without τ`,
      },
      ...along,
      {
        claim: "Shapes A and B give the printed 2-D columns to 0.5 %",
        confirmed: Math.abs(ratio / printed - 1) < 0.005,
        note: "the shapes were fitted to those columns",
      },
    ];
  });
  return [
    ...findings,
    {
      claim: "A lies below the 1-D ratio and B above it, by gaps that grow with Δ",
      confirmed: gaps.every((gap, k) => gap > (gaps[k + 1] ?? 0)),
    },
    ...(shape === "A" ? [agreement(gaps[0])] : []),
  ];
}

function agreement(gap: number): Finding {
  const excess = 1 / (1 - gap) - 1;
  return {
    claim: "1-D and 2-D agree to 7 % at the largest Δ of Table 1",
    confirmed: excess < 0.075,
    holds: false,
    note: percent(excess),
  };
}

function oneDimensional(): Finding[] {
  const rows = SHAPES.flatMap((shape) => TABLES[shape]);
  const [[delta, printed]] = rows;
  const asPrinted = tafelPore(2 * delta, CONSTRICTION).ratio;
  return [
    ...rows.map(([each, expected]) => ({
      quantity: `i(0)/i(L), Δ = ${each}`,
      computed: tafelPore(each, CONSTRICTION).ratio,
      expected,
      scale: 1,
      tolerance: 0.002,
      claim: "θ tan θ = τΔ/2 gives the printed 1-D columns to 0.002",
    })),
    {
      claim: "Eq. 11 as printed, θ tan θ = τΔ, gives them",
      confirmed: Math.abs(asPrinted - printed) < 0.002,
      holds: false,
      note: `${asPrinted.toFixed(3)} for ${printed}`,
    },
  ];
}

const onGrid: Variant = {
  label: "shape A by finite differences",
  tolerance: 1e-3,
  tightest: 1e-3,
  run(solve) {
    const [[delta, , printed, expected]] = TABLES.A;
    const { ratio } = solvePore((source, set) => solve(edited(source, { method: "fd" }), set), "A", delta);
    return [{ quantity: `i(0)/i(L), Δ = ${delta}`, computed: ratio, expected, accuracy: ACCURACY, printed }];
  },
};

export const pore: Variant[] = [
  ...SHAPES.map((shape): Variant => ({ label: `shape ${shape}`, tightest: 1e-6, run: (solve) => table(solve, shape) })),
  { label: "1-D", derived: true, run: oneDimensional },
  onGrid,
];
