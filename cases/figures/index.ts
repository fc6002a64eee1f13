import { parseCase, solve } from "../../api/index.ts";
import { InputError, SolveError } from "../../base/errors.ts";
import type { BaseResult } from "../../physics/result.ts";
import { chartFigure } from "../../report/figures/chart.ts";
import { checkFigures } from "../../report/figures/checks.ts";
import type { Figure } from "../../report/figures/svg.ts";
import type { Gallery } from "../../report/files/verification.ts";
import { withFileNames } from "../../report/names.ts";
import type { Verification } from "../../report/verification.ts";
import type { Benchmark, Solve } from "../benchmarks/benchmark.ts";
import { BENCHMARKS } from "../benchmarks/index.ts";
import { ownTolerance, runVariant, trueError } from "../benchmarks/verify.ts";
import { diskPaper } from "./disk.ts";
import { platesPaper } from "./plates.ts";
import { porePaper } from "./pore.ts";
import { stripLinePaper } from "./strip-line.ts";

/**
 * The papers whose figures are drawn anew, with dots for our solutions and lines for the references. Each is drawn when
 * a benchmark whose name begins with its prefix is run.
 */
const PAPERS: [prefix: string, title: string, draw: (solve: Solve) => Figure[]][] = [
  ["disk", "The transient response of a disk electrode (Nişancıoğlu and Newman)", diskPaper],
  ["plates", "Current distribution over lead-acid plates (Křivák and Bača; inputs partly reconstructed)", platesPaper],
  ["strip-line", "The impedance of a strip-line cell (Cahan, Daroux and Yeager)", stripLinePaper],
  ["pore", "Constricted pores (Lanzi and Landau; shapes reconstructed)", porePaper],
];
const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/** Finer than any plot can show. */
const PLOT_TOLERANCE = 1e-5;

/** The actual and the estimated error of a benchmark's first variant as the tolerance tightens, if it refines at all. */
function convergenceFigures({ name, variants: [variant] }: Benchmark): Figure[] {
  const points = new Map<number, { estimate: number; error: number }>();
  let accuracy = 0;
  for (const tolerance of TOLERANCES.filter((each) => each >= ownTolerance(variant))) {
    const trial = runVariant(variant, tolerance);
    const found = trueError(trial);
    if (!found) return [];
    accuracy = found.accuracy;
    points.set(trial.unknowns, { estimate: trial.errorEstimate, error: found.error });
  }
  if (points.size < 3) return [];
  const x = [...points.keys()].sort((a, b) => a - b);
  const along = (key: "estimate" | "error"): number[] => x.map((unknowns) => points.get(unknowns)?.[key] ?? 0);
  const floor = { label: "the reference's own", x, y: x.map(() => accuracy), style: "dashed" } as const;
  return [
    chartFigure({
      name: `convergence-${name}`,
      title: variant.label ? `${name}, ${variant.label}` : name,
      x: { label: "Unknowns", unit: "", log: true },
      y: { label: "Relative error", unit: "", log: true },
      series: [
        { label: "against the reference", x, y: along("error") },
        { label: "estimated", x, y: along("estimate") },
        ...(10 * accuracy > Math.min(...along("error")) ? [floor] : []),
      ],
    }),
  ];
}

/** The figures that belong to some benchmarks. What cannot be solved is left out, with a warning. */
export function galleriesOf(
  benchmarks: readonly Benchmark[],
  { checks }: Verification,
  onStart: (title: string) => void,
): Gallery[] {
  const attempt = (title: string, draw: () => Figure[]): Omit<Gallery, "about"> => {
    onStart(title);
    try {
      return { title, figures: draw(), warnings: [] };
    } catch (error) {
      if (!(error instanceof SolveError || error instanceof InputError)) throw error;
      return { title, figures: [], warnings: [`${title} could not be drawn. ${error.message}`] };
    }
  };
  const solveText = <Result extends BaseResult>(source: string, set = {}): Result => {
    const result: BaseResult = solve(parseCase(source), { set, tolerance: PLOT_TOLERANCE });
    return result as Result;
  };
  const builtIn = benchmarks.filter((each) => BENCHMARKS.includes(each));
  const compared = benchmarks
    .filter((each) => !builtIn.includes(each))
    .flatMap(({ name }) =>
      checkFigures(
        checks.filter((check) => check.case === name),
        name,
      ),
    );
  const papers = PAPERS.filter(([prefix]) => builtIn.some(({ name }) => name.startsWith(prefix))).map(
    ([, title, draw]) => ({
      ...attempt(title, () => draw(solveText)),
      about:
        "Drawn anew, not traced from the paper. Dots are computed and lines are exact, unless a caption says otherwise.",
    }),
  );
  const plots = benchmarks.map((each) => attempt(`The convergence of ${each.name}`, () => convergenceFigures(each)));
  return [
    ...papers,
    ...(compared.length > 0
      ? [
          {
            title: "Computed and exact values",
            about: "Dots are computed, and lines join the exact values.",
            figures: withFileNames(compared),
            warnings: [],
          },
        ]
      : []),
    {
      title: "Convergence",
      about: "Each benchmark's first variant, as the tolerance falls by factors of ten from 1e-2.",
      figures: withFileNames(plots.flatMap(({ figures }) => figures)),
      warnings: plots.flatMap(({ warnings }) => warnings),
    },
  ];
}
