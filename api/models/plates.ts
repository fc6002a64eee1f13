import type { ResolveOptions } from "../../io/case/common.ts";
import { sizeWarnings } from "../../io/geometry/warnings.ts";
import { platesNames } from "../../io/models/plates/outputs.ts";
import { resolvePlates } from "../../io/models/plates/plates.ts";
import type { PlatesCase } from "../../io/models/plates/spec.ts";
import { readFinalOutputs } from "../../io/outputs/final.ts";
import { solveWithOutputs } from "../../physics/outputs/final.ts";
import {
  checkGridPlates,
  checkSheetPlates,
  type PlatesResult,
  type SheetPlates,
  solveGridPlates,
  solveSheetPlates,
} from "../../physics/plates/index.ts";
import type { PlatesInspection } from "../../report/models/plates/index.ts";
import { lossTransient } from "../fit/experiment.ts";
import { describeGeometry } from "../geometry.ts";
import { caseHeading, inspectOutputs, requireTolerance, withWarnings } from "./common.ts";
import type { Model } from "./model.ts";

function sheetWarnings(spec: PlatesCase, { mesh, warnings = [] }: SheetPlates, options: ResolveOptions): string[] {
  return [...warnings, ...sizeWarnings(spec, mesh, options)];
}

export const platesModel: Model<PlatesCase, PlatesResult, PlatesInspection> = {
  solve(spec, options) {
    const model = resolvePlates(spec, options);
    const outputs = readFinalOutputs(spec, options, () => platesNames(model));
    return solveWithOutputs<PlatesResult>(outputs, model.tolerance, (tolerance = model.tolerance) =>
      "mesh" in model
        ? withWarnings(
            sheetWarnings(spec, model, options),
            solveSheetPlates({ ...model, tolerance }, options.onProgress),
          )
        : withWarnings(model.warnings ?? [], requireTolerance(tolerance, solveGridPlates({ ...model, tolerance }))),
    );
  },
  inspect(spec, options) {
    const model = resolvePlates(spec, options);
    const outputs = inspectOutputs(readFinalOutputs(spec, options, () => platesNames(model)));
    if ("mesh" in model) {
      checkSheetPlates(model);
      const heading = caseHeading(spec, options, sheetWarnings(spec, model, options));
      return { ...heading, ...outputs, ...describeGeometry(model, options) };
    }
    checkGridPlates(model);
    const { columns, rows, warnings = [] } = model;
    return { ...caseHeading(spec, options, [...warnings]), ...outputs, grid: { columns, rows } };
  },
  experiments: { transient: lossTransient },
};
