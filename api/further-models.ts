import { SolveError } from "../base/errors.ts";
import { type CommonCase, openCase, type ResolveOptions } from "../io/case/common.ts";
import type { Parameter } from "../io/case/parameters.ts";
import { doubtSize } from "../io/geometry/warnings.ts";
import { resolvePlates } from "../io/models/plates/plates.ts";
import type { PlatesCase } from "../io/models/plates/spec.ts";
import { resolveStripLine, type StripLineCase } from "../io/models/strip-line/strip-line.ts";
import { doubtStripLine } from "../io/models/strip-line/warnings.ts";
import {
  checkGridPlates,
  checkSheetPlates,
  type PlatesResult,
  type SheetPlates,
  solveGridPlates,
  solveSheetPlates,
} from "../physics/plates/index.ts";
import type { BaseResult } from "../physics/result.ts";
import { checkPulse, type StripLineResult, solveStripLine } from "../physics/strip-line/index.ts";
import { describeGeometry, type GeometrySummary } from "./geometry.ts";
import type { Model } from "./models/index.ts";

interface Heading<Kind> {
  format: 1;
  kind: Kind;
  title?: string;
  study: "transient" | "impedance";
  parameters: Record<string, Parameter>;
  /** What was assumed or mended in the files that the case names, and what is legal but probably wrong. */
  warnings: string[];
}

/** What a case of plates holds: the size of its grid, or its geometry. */
export type PlatesInspection = Heading<"plates"> & ({ grid: { columns: number; rows: number } } | GeometrySummary);

/** In metres. An endless line has no length. */
export type StripLineInspection = Heading<"strip-line"> & { width: number; gap: number; length?: number };

function heading<Kind>(
  spec: CommonCase & { model: Kind; study: { type: Heading<Kind>["study"] } },
  options: ResolveOptions,
  warnings: string[],
): Heading<Kind> {
  return {
    format: 1,
    kind: spec.model,
    ...(spec.title !== undefined && { title: spec.title }),
    study: spec.study.type,
    parameters: Object.fromEntries(openCase(spec, options).parameters.resolved),
    warnings,
  };
}

function within<Result extends BaseResult>(tolerance: number, result: Result): Result {
  const { errorEstimate } = result;
  if (errorEstimate <= tolerance) return result;
  const reached =
    errorEstimate < 1
      ? `The best error estimate was ${errorEstimate.toExponential(1)}. Ask for a tolerance above that.`
      : "Even the finest solution has no digit right, as when the current crowds into a far smaller part than the whole. Model that part alone.";
  const message = `The tolerance of ${tolerance.toExponential()} cannot be reached. ${reached}`;
  // A run that stopped has failed already, and keeps what it found.
  if ("stopped" in result) return { ...result, warnings: [...result.warnings, message] };
  throw new SolveError(message, errorEstimate);
}

function doubtSheets(spec: PlatesCase, { mesh, warnings = [] }: SheetPlates, options: ResolveOptions): string[] {
  return [...warnings, ...doubtSize(spec, mesh, options)];
}

export const plates: Model<PlatesCase, PlatesResult, PlatesInspection> = {
  solve(spec, options) {
    const model = resolvePlates(spec, options);
    if (!("mesh" in model)) {
      const result = within(model.tolerance, solveGridPlates(model));
      return { ...result, warnings: [...(model.warnings ?? []), ...result.warnings] };
    }
    const result = solveSheetPlates(model, options.onProgress);
    return { ...result, warnings: [...doubtSheets(spec, model, options), ...result.warnings] };
  },
  inspect(spec, options) {
    const model = resolvePlates(spec, options);
    if ("mesh" in model) {
      checkSheetPlates(model);
      return { ...heading(spec, options, doubtSheets(spec, model, options)), ...describeGeometry(model, options) };
    }
    checkGridPlates(model);
    return {
      ...heading(spec, options, [...(model.warnings ?? [])]),
      grid: { columns: model.columns, rows: model.rows },
    };
  },
};

export const stripLine: Model<StripLineCase, StripLineResult, StripLineInspection> = {
  solve(spec, options) {
    const line = resolveStripLine(spec, options);
    const result = within(line.tolerance, solveStripLine(line));
    return { ...result, warnings: [...doubtStripLine(spec, line, options), ...result.warnings] };
  },
  inspect(spec, options) {
    const line = resolveStripLine(spec, options);
    const { width, gap, length, study } = line;
    if (study.type === "transient") checkPulse(line, study.current, study.times);
    return {
      ...heading(spec, options, doubtStripLine(spec, line, options)),
      width,
      gap,
      ...(Number.isFinite(length) && { length }),
    };
  },
};
