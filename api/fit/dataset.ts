import { InputError, SolveError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { openCase } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Reader } from "../../io/case/reader.ts";
import type { MeasuredValues } from "../../io/formats/measurement/values.ts";
import type { Quantity } from "../../io/quantity/quantity.ts";
import { quote } from "../../io/suggest.ts";
import { pickParameters } from "../parameters.ts";
import { experimentOf } from "./choose-experiment.ts";
import { Comparison } from "./comparison.ts";
import { dataError, type FitOptions, optionError } from "./options.ts";
import { chooseRows, rangesOf } from "./rows.ts";

/** One measurement of a fit, with the values that the case has for it. */
export interface Dataset {
  /** What messages call it. The only measurement of a fit needs no name. */
  readonly name: string | undefined;
  readonly set: Readonly<Record<string, Quantity>>;
  /** Of the case with those values. */
  readonly reader: Reader;
  readonly comparison: Comparison;
  readonly warnings: readonly string[];
}

/** A message about one measurement of several begins with its name. */
export function about(name: string | undefined, message: string): string {
  return name === undefined ? message : `${name}: ${message}`;
}

/** Runs an action for one measurement, and says in its errors which that was. */
export function naming<T>(name: string | undefined, options: FitOptions, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    error.message = about(name, error.message);
    if (error instanceof SolveError) throw error;
    const [option, parameter] = error.path;
    const fromEach = option === "set" && Object.hasOwn(options.each ?? {}, parameter);
    throw fromEach ? new InputError(error.message, ["options", "each", parameter]) : error;
  }
}

function checkEach({ each = {}, set = {}, free, local = [] }: FitOptions, count: number, reader: Reader): void {
  pickParameters(Object.keys(each), reader.parameters.resolved, "each");
  for (const [name, values] of Object.entries(each)) {
    const given = Array.isArray(values) ? values.length : 0;
    if (given !== count) {
      const cause = `${quote(name)} needs a list with one value for each measurement, in their order`;
      throw optionError("each", `${cause}: there ${count > 1 ? "are" : "is"} ${count}, and the list has ${given}.`);
    }
    if (Object.hasOwn(set, name)) throw optionError("each", `${quote(name)} is also set for all. Keep one of the two.`);
    if (free.includes(name) && !local.includes(name)) {
      const cause = `${quote(name)} is free, and so has one value for all measurements.`;
      throw optionError("each", `${cause} Make it local to fit it for each, or take it out of the free ones.`);
    }
  }
}

/** The values to set for measurement k, counted from 0. */
export function setFor({ set, each = {} }: Pick<FitOptions, "set" | "each">, k: number): Record<string, Quantity> {
  return { ...set, ...Object.fromEntries(Object.entries(each).map(([name, values]) => [name, values[k]])) };
}

export function readDatasets(spec: Case, measurements: readonly MeasuredValues[], options: FitOptions): Dataset[] {
  const shared = openCase(spec, options);
  if (measurements.length === 0) throw dataError("The list of measurements is empty. Give at least one.");
  shared.at("options", "data").limit(measurements.length, LIMITS.fitMeasurements, "measurements");
  checkEach(options, measurements.length, shared);
  const opened = measurements.map((data, k) => {
    const name = measurements.length > 1 ? (options.names?.[k] ?? `measurement ${k + 1}`) : undefined;
    const set = setFor(options, k);
    return naming(name, options, () => {
      const reader = openCase(spec, { set });
      return { name, set, reader, experiment: experimentOf(spec, data, options, reader) };
    });
  });
  const ranges = rangesOf(
    opened.map(({ experiment }) => experiment),
    options,
    shared,
  );
  return opened.map(({ experiment, ...own }, k) =>
    naming(own.name, options, () => {
      const warnings: string[] = [];
      const rows = chooseRows(experiment, ranges[k], warnings);
      return { ...own, comparison: new Comparison(experiment, rows, options.weighting), warnings };
    }),
  );
}
