import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { Memory } from "../../forms/discretisation.ts";
import { openCase, readTolerance } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { MeasuredValues } from "../../io/measurement/values.ts";
import type { FitResult, FittedParameter } from "../../report/fit/result.ts";
import { type Minimum, minimise, norm, type Uncertainty, uncertainty } from "../../solvers/least-squares/index.ts";
import { withCase } from "../case.ts";
import type { Result } from "../models.ts";
import { withUnit } from "../parameters.ts";
import { solve } from "../solve.ts";
import { type Compared, Comparison, chooseRows } from "./comparison.ts";
import { doubtsAbout } from "./doubts.ts";
import { experimentOf, type Trial } from "./experiment.ts";
import { dataError, type FitOptions } from "./options.ts";
import { type Evaluate, problemOf, search, type Value } from "./search.ts";
import { readUnknowns, type Unknown } from "./unknowns.ts";

const ROUGH_TOLERANCE = 1e-3;
/** Tight enough to tell a weak effect from none. */
const CLOSE_TOLERANCE = 1e-7;
/** Points in the rough search. Each costs a solve in a polarization curve, and almost nothing in a transient. */
const ROUGH_POINTS = { impedance: 12, polarization: 10, transient: 400 };
const ITERATIONS = 60;
/** Residuals smoother than this are a pattern, if there are enough of them to say so. */
const PATTERN = { roughness: 0.4, count: 20 };

/** Solves the case for trial values of the unknowns. */
class Trials {
  solves = 0;
  private readonly spec: Case;
  private readonly unknowns: readonly Unknown[];
  private readonly options: FitOptions;

  constructor(spec: Case, unknowns: readonly Unknown[], options: FitOptions) {
    this.spec = spec;
    this.unknowns = unknowns;
    this.options = options;
  }

  evaluator(tolerance: number, compare: (trial: Trial) => Compared): Evaluate {
    const { readFile, onProgress } = this.options;
    // Nearby trials then share a mesh, which is faster and makes their differences smooth.
    const memory = new Memory();
    return (x) => {
      const values = this.unknowns.map((unknown, i) => [unknown, unknown.valueAt(x[i])] as const);
      const parameters = Object.fromEntries(values.map(([{ name }, value]) => [name, value]));
      const quantities = values.map(([{ name, parameter }, value]) => [name, withUnit(value, parameter.unit)]);
      const set = { ...this.options.set, ...Object.fromEntries(quantities) };
      const warnings = new Set<string>();
      let accuracy = 0;
      const compared = compare({
        tolerance,
        warn: (message) => warnings.add(message),
        reader: () => openCase(this.spec, { set }),
        solve: <Solved>(variant: Case) => {
          onProgress?.({ solves: this.solves, parameters });
          this.solves++;
          const result: Result = solve(variant, { set, tolerance, readFile, memory });
          accuracy = Math.max(accuracy, result.errorEstimate);
          for (const warning of result.warnings) warnings.add(warning);
          return result as Solved & Result;
        },
      });
      return { ...compared, accuracy, warnings: [...warnings] };
    };
  }
}

function describe(unknown: Unknown, x: number, halfWidth: number): FittedParameter {
  const ends = [x - halfWidth, x + halfWidth].map((end) => unknown.valueAt(end) + 0).sort((a, b) => a - b);
  const [low, high] = ends.map((end) => (Number.isFinite(end) ? end : null));
  return { value: unknown.valueAt(x), low, high, unit: unknown.parameter.unit };
}

function settle(evaluate: Evaluate, unknowns: readonly Unknown[], x: readonly number[]): Minimum<Value> & Uncertainty {
  const options = { order: 2, precision: 0.01, iterations: ITERATIONS } as const;
  const found = minimise(problemOf(evaluate, unknowns), x, evaluate(x), options);
  if (found.converged) return { ...found, ...uncertainty(found.jacobian, found.value) };
  const reached = unknowns.map(
    (unknown, i) => `${unknown.name} = ${formatQuantity(unknown.valueAt(found.x[i]), unknown.parameter.unit)}`,
  );
  throw new SolveError(
    `The fit had not settled after ${ITERATIONS} steps, at ${reached.join(", ")}. Start nearer, give bounds, or free fewer parameters.`,
  );
}

function fitChecked(spec: Case, data: MeasuredValues, options: FitOptions): FitResult {
  const reader = openCase(spec, options);
  const tolerance = readTolerance(spec, reader, options);
  const unknowns = readUnknowns(options, reader.parameters.resolved);
  const warnings: string[] = [];
  const experiment = experimentOf(spec, data, options, reader);
  const rows = chooseRows(experiment, options, reader, warnings);
  const count = rows.length * experiment.measured.length;
  if (count <= unknowns.length) {
    throw dataError(`${count} measured values are too few for ${unknowns.length} parameters. Free fewer, or use more.`);
  }
  const all = new Comparison(experiment, rows, options.weighting);
  const few = all.thinned(Math.max(ROUGH_POINTS[experiment.kind], 3 * unknowns.length));
  const trials = new Trials(spec, unknowns, options);
  const rough = trials.evaluator(Math.max(tolerance, ROUGH_TOLERANCE), (trial) => few.compareRoughly(trial));
  const exact = (within: number): Evaluate => trials.evaluator(within, (trial) => all.compare(trial));

  let found = settle(exact(tolerance), unknowns, search(rough, unknowns, few));
  if (found.unresolved.length > 0 && found.value.accuracy > CLOSE_TOLERANCE) {
    try {
      found = settle(exact(CLOSE_TOLERANCE), unknowns, found.x);
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      warnings.push("The case cannot be solved closely enough to tell a weak effect of a parameter from none.");
    }
  }

  const { x, value, halfWidths, correlations } = found;
  warnings.push(...doubtsAbout(unknowns, x, found));
  const misfit = norm(value.residuals);
  const exceeds = misfit > 3 * norm(value.errors) && misfit > 1e-6 * norm(all.weighted);
  if (count >= PATTERN.count && exceeds && all.roughness(value) < PATTERN.roughness) {
    warnings.push(
      "The residuals follow a pattern, so the case misses something in the data. The intervals allow only for noise, and are too narrow.",
    );
  }
  const byName = <Item>(item: (i: number) => Item): Record<string, Item> =>
    Object.fromEntries(unknowns.map(({ name }, i) => [name, item(i)]));
  return {
    format: 1,
    parameters: byName((i) => describe(unknowns[i], x[i], halfWidths[i])),
    correlations: byName((i) => byName((j) => correlations[i][j])),
    weighting: all.weighting,
    residual: misfit / Math.sqrt(count),
    solves: trials.solves,
    errorEstimate: value.accuracy,
    warnings: [...warnings, ...value.warnings.slice(0, 5)],
    curve: all.curve(value),
  };
}

/**
 * Fits parameters of a case to a spectrum, a transient or a polarization curve, such as `readMeasurement` returns.
 * The data's own frequencies, times or potentials take the place of the case's study.
 */
export function fit(spec: Case, data: MeasuredValues, options: FitOptions): FitResult {
  return withCase(spec, (checked) => fitChecked(checked, data, options));
}
