import {
  resolveStripLine,
  type StripLineCase,
  stripLineOutputs,
  stripLineWarnings,
} from "../../io/models/strip-line.ts";
import { solveWithOutputs } from "../../physics/outputs/final.ts";
import { checkPulse, type StripLineResult, solveStripLine } from "../../physics/strip-line/index.ts";
import type { StripLineInspection } from "../../report/models/strip-line.ts";
import { lossTransient } from "../fit/experiment.ts";
import { dataError } from "../fit/options.ts";
import { caseHeading, inspectOutputs, requireTolerance, withWarnings } from "./common.ts";
import type { Model } from "./model.ts";

export const stripLineModel: Model<StripLineCase, StripLineResult, StripLineInspection> = {
  solve(spec, options) {
    const line = resolveStripLine(spec, options);
    const result = solveWithOutputs(stripLineOutputs(spec, options), line.tolerance, (tolerance = line.tolerance) =>
      requireTolerance(tolerance, solveStripLine({ ...line, tolerance })),
    );
    return withWarnings(stripLineWarnings(spec, line, options), result);
  },
  inspect(spec, options) {
    const line = resolveStripLine(spec, options);
    const { width, gap, length, study } = line;
    if (study.type === "transient") checkPulse(line, study.current, study.times);
    const heading = caseHeading(spec, options, stripLineWarnings(spec, line, options));
    return {
      ...heading,
      ...inspectOutputs(stripLineOutputs(spec, options)),
      width,
      gap,
      ...(Number.isFinite(length) && { length }),
    };
  },
  experiments: {
    spectrum(spec, data) {
      if (!data.impedance) throw dataError("The impedance is per area. Give the area, to turn it into ohms.");
      return { caseAt: (frequencies) => ({ ...spec, study: { type: "impedance", frequencies } }) };
    },
    transient: lossTransient,
  },
};
