import type { Case } from "../../io/case/index.ts";
import type { Reader } from "../../io/case/reader.ts";
import { withOnly } from "../../io/case/with-only.ts";
import type { MeasuredValues } from "../../io/formats/measurement/values.ts";
import { KINDS } from "../../io/quantity/kinds.ts";
import type { ImpedanceResult } from "../../physics/result.ts";
import { modelOf } from "../models/index.ts";
import { AXES, type Experiment, scaled } from "./experiment.ts";
import { dataError, type FitOptions, observedOutput } from "./options.ts";
import { outputExperiment } from "./outputs.ts";

function spectrumExperiment(spec: Case, data: MeasuredValues, at: number[], options: FitOptions): Experiment {
  const measured = data.impedance ?? data.specificImpedance;
  if (!measured) throw dataError("The data have frequencies, but no impedance. Give both.");
  const source = modelOf(spec).experiments.spectrum?.(spec, data, options);
  if (!source)
    throw dataError(`The data are a spectrum, and the model ${spec.model} has no impedance. Use another case.`);
  return {
    kind: "impedance",
    x: AXES.frequency,
    y: { name: "impedance", unit: data.impedance ? "Ω" : "Ω m²" },
    at,
    measured: [measured.re, measured.im],
    predict(frequencies, trial) {
      const result = trial.solve<ImpedanceResult>(source.caseAt(frequencies));
      const [re, im] = [result.impedance.re, result.impedance.im].map((part) =>
        scaled(part, source.areaOf?.(result) ?? 1),
      );
      return { values: [re, im], errors: re.map((real, k) => result.errorEstimate * Math.hypot(real, im[k])) };
    },
  };
}

function polarizationExperiment(spec: Case, data: MeasuredValues, options: FitOptions): Experiment {
  const [potentials, currents] = [data.potential, data.current ?? data.currentDensity];
  if (!potentials || !currents) throw dataError("The data are no spectrum, transient or polarization curve. Give one.");
  const found = modelOf(spec).experiments.polarization?.(
    spec,
    { potentials, currents, perArea: !data.current },
    options,
  );
  if (found) return found;
  throw dataError(`The data are a polarization curve, and the model ${spec.model} has none. Use another case.`);
}

/** Whether a column really varies, and is not just one value with noise on it. */
function sweeps(values: readonly number[] | undefined): boolean {
  return values?.some((value) => Math.abs(value - values[0]) > 0.02 * Math.abs(values[0])) ?? false;
}

/** Whether a column passes gradually through its range, as a scan does and neither a step nor noise does. */
function scans(values: readonly number[] = []): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)];
  const steps = values.slice(1).map((value, k) => Math.abs(value - values[k]));
  const travel = steps.reduce((sum, step) => sum + step, 0);
  return steps.every((step) => step < 0.9 * middle) && travel < 0.4 * middle * steps.length;
}

/**
 * A slow scan has times too. It is a polarization curve if potential and current both move, and the case is steady. A case
 * for a spectrum serves for steps as well, so there the potential must show a scan.
 */
export function experimentOf(whole: Case, data: MeasuredValues, options: FitOptions, reader: Reader): Experiment {
  const zero = reader.at("options", "timeZero").number(options.timeZero ?? 0, KINDS.time);
  const times = data.times?.map((time) => time - zero);
  if (data.output || observedOutput(options) !== undefined) return outputExperiment(whole, data, times, options);
  // The data's own study takes the place of the case's, in which an output may have no meaning.
  const spec = withOnly(whole);
  if (data.frequencies) return spectrumExperiment(spec, data, data.frequencies, options);
  const { experiments } = modelOf(spec);
  const pulsed = experiments.voltammogram?.(spec, data, options);
  if (pulsed) return pulsed;
  const study = experiments.polarization && (spec.study?.type ?? "steady");
  const steady = study === "steady" || (study === "impedance" && scans(data.potential));
  const scan = steady && sweeps(data.potential) && sweeps(data.current ?? data.currentDensity);
  if (!times || scan) return polarizationExperiment(spec, data, options);
  if (experiments.transient) return experiments.transient(spec, data, times, options);
  throw dataError(`The data are a transient, and the model ${spec.model} has none. Use another case.`);
}
