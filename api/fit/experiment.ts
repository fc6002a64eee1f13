import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Case } from "../../io/case/index.ts";
import type { Reader } from "../../io/case/reader.ts";
import type { MeasuredValues } from "../../io/formats/measurement/values.ts";
import type { CellCase } from "../../io/models/cell/cell.ts";
import { KINDS, type Kind } from "../../io/quantity/kinds.ts";
import { quote } from "../../io/suggest.ts";
import type { ImpedanceResult, SteadyResult, TransientResult } from "../../physics/result.ts";
import type { StripLinePulse } from "../../physics/strip-line/model.ts";
import { largest } from "../../report/digits.ts";
import type { Axis, FitCurve } from "../../report/fit/result.ts";
import { measuredElectrode } from "../models/cell/measured-electrode.ts";
import type { Result } from "../models/index.ts";
import { type Sampled, sampleCurve } from "./interpolate.ts";
import { dataError, type FitOptions, optionError } from "./options.ts";

/** Solves cases under one set of parameter values. */
export interface Trial {
  solve<Solved>(spec: Case): Solved & Result;
  readonly tolerance: number;
  reader(): Reader;
  warn(message: string): void;
}

export interface Prediction {
  /** One list, or the real and the imaginary parts. */
  readonly values: readonly (readonly number[])[];
  readonly errors: readonly number[];
}

/** A measurement, with the way to make the case repeat it. */
export interface Experiment {
  readonly kind: FitCurve["kind"];
  readonly x: Axis & { readonly kind: Kind };
  readonly y: Axis;
  readonly at: readonly number[];
  readonly measured: readonly (readonly number[])[];
  /** `at` is ascending and distinct. */
  predict(at: number[], trial: Trial): Prediction;
}

const FREQUENCY = { name: "frequency", unit: "Hz", kind: KINDS.frequency };
const TIME = { name: "time", unit: "s", kind: KINDS.time };
const POTENTIAL = { name: "potential", unit: "V", kind: KINDS.potential };
const CURRENT = { name: "current", unit: "A", kind: KINDS.current };
const DENSITY = { name: "current density", unit: "A/m²", kind: KINDS.currentDensity };

const isCell = (spec: Case): spec is CellCase => (spec.model ?? "cell") === "cell";
const scaled = (values: readonly number[], factor: number): number[] => values.map((value) => value * factor);

function spectrum(spec: Case, data: MeasuredValues, at: number[], options: FitOptions): Experiment {
  const measured = data.impedance ?? data.specificImpedance;
  if (!measured) throw dataError("The data have frequencies, but no impedance. Give both.");
  let study: (frequencies: number[]) => Case;
  let areaOf = (_: ImpedanceResult): number => 1;
  if (isCell(spec)) {
    const [electrode, own] = measuredElectrode(spec, options);
    const reference = options.reference ?? (spec.study?.type === "impedance" ? spec.study.reference : own.reference);
    const base = { type: "impedance", electrode, ...(reference !== undefined && { reference }) } as const;
    study = (frequencies) => ({ ...spec, study: { ...base, frequencies } });
    if (!data.impedance) areaOf = (result) => result.electrodes[electrode].area;
  } else if (spec.model === "strip-line") {
    if (!data.impedance) throw dataError("The impedance is per area. Give the area, to turn it into ohms.");
    study = (frequencies) => ({ ...spec, study: { type: "impedance", frequencies } });
  } else throw dataError(`The data are a spectrum, and the model ${spec.model} has no impedance. Use another case.`);
  return {
    kind: "impedance",
    x: FREQUENCY,
    y: { name: "impedance", unit: data.impedance ? "Ω" : "Ω m²" },
    at,
    measured: [measured.re, measured.im],
    predict(frequencies, trial) {
      const result = trial.solve<ImpedanceResult>(study(frequencies));
      const [re, im] = [result.impedance.re, result.impedance.im].map((part) => scaled(part, areaOf(result)));
      return { values: [re, im], errors: re.map((real, k) => result.errorEstimate * Math.hypot(real, im[k])) };
    },
  };
}

function column(values: number[] | undefined, name: string): number[] {
  if (values) return values;
  throw dataError(`The case gives the ${name}, and the data have none. Check the case's drive and the data's columns.`);
}

function probeOf<Value>(probes: Record<string, Value>, name: string): Value {
  if (Object.hasOwn(probes, name)) return probes[name];
  throw optionError("reference", `There is no probe ${quote(name)}. Add it under "probes".`);
}

/** Whether most of a measured drive differs from the case's by more than noise would explain. */
function departs(measured: ReadonlyMap<number, number>, times: readonly number[], own: readonly number[]): boolean {
  const allowed = 0.05 * largest(own);
  return (
    times.filter((time, k) => Math.abs((measured.get(time) ?? own[k]) - own[k]) > allowed).length > times.length / 2
  );
}

function cellTransient(spec: CellCase, data: MeasuredValues, at: number[], options: FitOptions): Experiment {
  const [name, electrode] = measuredElectrode(spec, options);
  const driven = electrode.potential === undefined ? "current" : "potential";
  const observed = options.observe ?? (driven === "current" ? "potential" : "current");
  const reference = options.reference ?? electrode.reference;
  const columns = { potential: data.potential, current: data.current ?? data.currentDensity };
  const drive = new Map(observed === driven ? [] : columns[driven]?.map((value, k) => [at[k], value]));
  const current = data.current ? CURRENT : DENSITY;
  return {
    kind: "transient",
    x: TIME,
    y: observed === "potential" ? POTENTIAL : current,
    at,
    measured: [column(columns[observed], observed)],
    predict(times, trial) {
      const result = trial.solve<TransientResult>({ ...spec, study: { type: "transient", times } });
      if (result.stopped) {
        const end = formatQuantity(result.stopped.time, "s");
        throw new SolveError(`The run stops at ${end}: ${result.stopped.reason} Use the data up to an earlier time.`);
      }
      const own = result.electrodes[name];
      const singular = own[observed].findIndex((value) => !Number.isFinite(value));
      if (singular >= 0) {
        const when = formatQuantity(times[singular], "s");
        throw dataError(
          `The model's ${observed} is infinite at the step at ${when}. Leave that point out of the data.`,
        );
      }
      const against = reference === undefined ? [] : probeOf(result.probes, reference).potential;
      const curves = {
        potential: own.potential.map((value, k) => value - (against[k] ?? 0)),
        current: scaled(own.current, data.current ? 1 : 1 / own.area),
      };
      if (largest(curves[driven]) > 0 && departs(drive, times, curves[driven])) {
        trial.warn(
          `The ${driven} in the data is not the one that the case applies. The fit used the case's: check it.`,
        );
      }
      const error = result.errorEstimate * largest(curves[observed]);
      return { values: [curves[observed]], errors: times.map(() => error) };
    },
  };
}

/** Plates and strip lines are driven by a current, and give the voltage lost. */
function lossTransient(spec: Case, data: MeasuredValues, at: number[], { openCircuit }: FitOptions): Experiment {
  if (spec.model !== "plates" && spec.model !== "strip-line") {
    throw dataError(`The data are a transient, and the model ${spec.model} has none. Use another case.`);
  }
  return {
    kind: "transient",
    x: TIME,
    y: openCircuit === undefined ? { name: "loss", unit: "V" } : POTENTIAL,
    at,
    measured: [column(data.potential, "potential")],
    predict(times, trial) {
      const { loss, errorEstimate } = trial.solve<StripLinePulse>({ ...spec, study: { type: "transient", times } });
      if (loss.length < times.length) {
        const end = formatQuantity(times[loss.length], "s");
        throw new SolveError(`The discharge stops before ${end}. Use the data up to an earlier time.`);
      }
      const error = errorEstimate * largest(loss);
      const errors = loss.map(() => error);
      if (openCircuit === undefined) return { values: [loss], errors };
      const rest = trial.reader().at("options", "openCircuit").number(openCircuit, KINDS.potential);
      return { values: [loss.map((lost) => rest - lost)], errors };
    },
  };
}

function polarization(spec: Case, data: MeasuredValues, options: FitOptions): Experiment {
  const [potentials, currents] = [data.potential, data.current ?? data.currentDensity];
  if (!potentials || !currents) throw dataError("The data are no spectrum, transient or polarization curve. Give one.");
  if (!isCell(spec)) {
    throw dataError(`The data are a polarization curve, and the model ${spec.model} has none. Use another case.`);
  }
  const [name, electrode] = measuredElectrode(spec, options);
  const { current: _current, currentDensity: _density, potential: _potential, before: _before, ...rest } = electrode;
  const { reference: _reference, counter, ...surface } = rest;
  const reference = options.reference ?? electrode.reference;
  const driven = (entry: typeof electrode, others = {}): Case => ({
    ...spec,
    electrodes: { ...spec.electrodes, ...others, [name]: entry },
    study: { type: "steady" },
  });
  const atPotential = (potential: number, trial: Trial): Sampled => {
    const result = trial.solve<SteadyResult>(driven({ ...rest, potential, ...(reference && { reference }) }));
    const { current, anodicCurrent, area } = result.electrodes[name];
    const per = data.current ? 1 : area;
    return [current / per, (result.errorEstimate * Math.abs(2 * anodicCurrent - current)) / per];
  };
  const atCurrent = (value: number, trial: Trial): Sampled => {
    // Without its potentiostat, the counter electrode has to close the circuit by itself.
    const grounded = counter === undefined ? {} : { [counter]: { ...spec.electrodes?.[counter], potential: 0 } };
    const drive = data.current ? { current: value } : { currentDensity: value };
    const { electrodes, probes, errorEstimate } = trial.solve<SteadyResult>(driven({ ...surface, ...drive }, grounded));
    const { potential } = electrodes[name];
    const against = reference === undefined ? 0 : probeOf(probes, reference).potential;
    return [potential - against, errorEstimate * Math.abs(potential)];
  };
  const galvanostatic = options.observe === "potential";
  const current = data.current ? CURRENT : DENSITY;
  return {
    kind: "polarization",
    x: galvanostatic ? current : POTENTIAL,
    y: galvanostatic ? POTENTIAL : current,
    at: galvanostatic ? currents : potentials,
    measured: [galvanostatic ? potentials : currents],
    predict(at, trial) {
      const curve = sampleCurve(at, (x) => (galvanostatic ? atCurrent : atPotential)(x, trial), trial.tolerance);
      return { values: [curve.map(([value]) => value)], errors: curve.map(([, error]) => error) };
    },
  };
}

/** Whether a column is more than one value with noise on it. */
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
export function experimentOf(spec: Case, data: MeasuredValues, options: FitOptions, reader: Reader): Experiment {
  if (data.frequencies) return spectrum(spec, data, data.frequencies, options);
  const study = isCell(spec) ? (spec.study?.type ?? "steady") : undefined;
  const steady = study === "steady" || (study === "impedance" && scans(data.potential));
  const scan = steady && sweeps(data.potential) && sweeps(data.current ?? data.currentDensity);
  if (!data.times || scan) return polarization(spec, data, options);
  const zero = reader.at("options", "timeZero").number(options.timeZero ?? 0, KINDS.time);
  const times = data.times.map((time) => time - zero);
  return isCell(spec) ? cellTransient(spec, data, times, options) : lossTransient(spec, data, times, options);
}
