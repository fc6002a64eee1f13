import { SolveError } from "../../base/errors.ts";
import { openCase, readTolerance } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { MeasuredValues } from "../../io/formats/measurement/values.ts";
import type { Agreement, FitResult, FittedMeasurement, FittedParameter } from "../../report/fit/result.ts";
import { valueWriter } from "../../report/fit/units.ts";
import { norm } from "../../solvers/least-squares/problem.ts";
import { withCase } from "../case.ts";
import { about, type Dataset, readDatasets } from "./dataset.ts";
import { dataError, type FitOptions, optionError } from "./options.ts";
import { fittedOutputs } from "./outputs.ts";
import { search } from "./search.ts";
import { settle } from "./settle.ts";
import { joined, type Part, Trials } from "./trials.ts";
import { readUnknowns, type Unknown } from "./unknowns.ts";
import { fitWarnings } from "./warnings.ts";

const ROUGH_TOLERANCE = 1e-3;
const COARSE_MESH =
  'The fixed mesh errs by more than the tolerance. That widens the intervals, and may hide the effect of a parameter. Take "mesh" out, or make it finer.';

/** The solver's tolerance in the final fit. It is tight enough to tell a weak effect of a parameter from none. */
const CLOSE_TOLERANCE = 1e-7;
/** Residuals with less roughness than this show a systematic misfit, provided that there are at least `count`. */
const SYSTEMATIC_MISFIT = { roughness: 0.4, count: 20 };

function describe(unknown: Unknown, x: number, halfWidth: number): FittedParameter {
  const ends = [x - halfWidth, x + halfWidth].map((end) => unknown.valueAt(end) + 0).sort((a, b) => a - b);
  const [low, high] = ends.map((end) => (Number.isFinite(end) ? end : null));
  return { value: unknown.valueAt(x), low, high, unit: unknown.parameter.unit };
}

/** A start for the close fit, from a few points of each measurement. */
function searchRoughly(trials: Trials, datasets: Dataset[], unknowns: Unknown[], tolerance: number): readonly number[] {
  const few = datasets.map(({ comparison, name }, k) => {
    const own = unknowns.filter((unknown) => unknown.affects(k)).length;
    // With no more values than unknowns, a measurement could be met exactly, and its noise would stay unknown.
    if (comparison.count > own) return comparison.thinned(own);
    const cause = `${comparison.count} measured values are too few for ${own} parameters.`;
    throw dataError(about(name, `${cause} Free fewer, or use more.`));
  });
  // Each measurement counts alike, however many points it has.
  const mean = few.reduce((sum, { count }) => sum + count, 0) / few.length;
  const weights = Float64Array.from(few.flatMap(({ count }) => Array(count).fill(Math.sqrt(mean / count))));
  const rough = trials.evaluator(Math.max(tolerance, ROUGH_TOLERANCE), (k, trial) => few[k].compareRoughly(trial));
  return search((x) => joined(rough(x), weights), unknowns, few);
}

function patternIn({ comparison, name }: Dataset, part: Part): string[] {
  const misfit = norm(part.residuals);
  const exceeds = misfit > 3 * norm(part.errors) && misfit > 1e-6 * norm(comparison.weighted);
  const { count, roughness } = SYSTEMATIC_MISFIT;
  if (!(comparison.count >= count && exceeds && comparison.roughness(part) < roughness)) return [];
  const cause = "The residuals follow a pattern, so the case misses something in the data.";
  return [about(name, `${cause} The intervals allow only for noise, and are too narrow.`)];
}

/** The solver's warnings. One that all the measurements have is given once. */
function solverWarnings(datasets: readonly Dataset[], parts: readonly Part[]): string[] {
  const common = parts[0].warnings.filter((warning) => parts.every(({ warnings }) => warnings.includes(warning)));
  const others = parts.flatMap(({ warnings }, k) =>
    warnings
      .filter((warning) => !common.includes(warning))
      .slice(0, 5)
      .map((warning) => about(datasets[k].name, warning)),
  );
  return [...common.slice(0, 5), ...others];
}

function agreementOf({ comparison }: Dataset, part: Part): Agreement {
  const residual = norm(part.residuals) / Math.sqrt(comparison.count);
  return { weighting: comparison.weighting, residual, curve: comparison.curve(part) };
}

function fitChecked(spec: Case, measurements: readonly MeasuredValues[], options: FitOptions): FitResult {
  const { free, local = [], each = {} } = options;
  const tolerance = readTolerance(spec, openCase(spec, options), options);
  if (!Array.isArray(local)) throw optionError("local", 'Give a list of names, as in ["cdl"].');
  if (!Array.isArray(free) || free.length + local.length === 0) {
    throw optionError("free", "Name at least one parameter to fit.");
  }
  const datasets = readDatasets(spec, measurements, options);
  const unknowns = readUnknowns(options, datasets);
  const comparisons = datasets.map(({ comparison }) => comparison);
  const warnings = datasets.flatMap((dataset) => dataset.warnings.map((warning) => about(dataset.name, warning)));
  const trials = new Trials(spec, datasets, unknowns, options);
  const settleFrom = (start: readonly number[], within: number): ReturnType<typeof settle> => {
    const evaluate = trials.evaluator(within, (k, trial) => comparisons[k].compare(trial));
    // Each finite difference costs a solve for every measurement, so a joint fit tries first-order ones first.
    const order = datasets.length > 1 && within === tolerance ? 1 : 2;
    return settle(evaluate, comparisons, unknowns, start, order);
  };

  let found = settleFrom(searchRoughly(trials, datasets, unknowns, tolerance), tolerance);
  if (found.unresolved.length > 0 && found.value.accuracy > CLOSE_TOLERANCE) {
    try {
      found = settleFrom(found.x, CLOSE_TOLERANCE);
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      warnings.push("The case cannot be solved closely enough to tell a weak effect of a parameter from none.");
    }
  }

  const { x, value, halfWidths, correlations } = found;
  const { parts } = value;
  warnings.push(...fitWarnings(unknowns, x, found, valueWriter(spec)));
  warnings.push(...datasets.flatMap((dataset, k) => patternIn(dataset, parts[k])), ...solverWarnings(datasets, parts));
  const byLabel = <Item>(item: (i: number) => Item): Record<string, Item> =>
    Object.fromEntries(unknowns.map(({ label }, i) => [label, item(i)]));
  const parameters = byLabel((i) => describe(unknowns[i], x[i], halfWidths[i]));
  const measurementOf = (dataset: Dataset, k: number): FittedMeasurement => {
    const given = [...dataset.reader.parameters.resolved].filter(
      ([name]) => Object.hasOwn(each, name) && !local.includes(name),
    );
    const own = unknowns.filter((unknown) => unknown.dataset === k);
    return {
      name: dataset.name ?? "",
      each: Object.fromEntries(given.map(([name, fixed]) => [name, { value: fixed.value, unit: fixed.unit }])),
      parameters: Object.fromEntries(own.map(({ name, label }) => [name, parameters[label]])),
      ...agreementOf(dataset, parts[k]),
    };
  };
  if ("mesh" in spec && spec.mesh && value.accuracy > tolerance) warnings.unshift(COARSE_MESH);
  const outputs = fittedOutputs(
    spec,
    trials.setFor(
      0,
      unknowns.map((each, i) => each.valueAt(x[i])),
    ),
    options,
    warnings,
  );
  const { curve, ...agreement } = agreementOf(datasets[0], parts[0]);
  return {
    format: 1,
    parameters,
    correlations: byLabel((i) => byLabel((j) => correlations[i][j])),
    ...agreement,
    solves: trials.solves,
    errorEstimate: value.accuracy,
    warnings,
    curve,
    ...outputs,
    ...(datasets.length > 1 && { measurements: datasets.map(measurementOf) }),
  };
}

/**
 * Fits parameters of a case to a spectrum, a transient or a polarization curve, such as `readMeasurement` returns, or
 * to a list of them at once. The data's own frequencies, times or potentials take the place of the case's study.
 */
export function fit(spec: Case, data: MeasuredValues | readonly MeasuredValues[], options: FitOptions): FitResult {
  // A fit solves at the times or frequencies of its data, to which the expected values do not apply.
  return withCase(spec, (checked) => fitChecked({ ...checked, expect: undefined }, [data].flat(), options));
}
