import type { BaseResult, Spectrum } from "../../physics/result.ts";

/** In SI units. `low` and `high` enclose the 95 % interval, and are null on a side where the data set no limit. */
export interface FittedParameter {
  value: number;
  low: number | null;
  high: number | null;
  unit: string;
}

export interface Axis {
  name: string;
  unit: string;
}

interface Curve<Kind, Values> {
  kind: Kind;
  x: Axis;
  y: Axis;
  /** The frequency, time, potential or current of each point used, in the order of the data. */
  at: number[];
  measured: Values;
  fitted: Values;
  /** Measured less fitted; under modulus weighting, as a fraction of the measured modulus. */
  residuals: Values;
}

export type FitCurve = Curve<"impedance", Spectrum> | Curve<"transient" | "polarization" | "voltammogram", number[]>;

/** How the case meets one measurement. */
export interface Agreement {
  weighting: "modulus" | "uniform";
  /** The root mean square of the curve's residuals. */
  residual: number;
  curve: FitCurve;
}

/** One of the measurements of a joint fit. */
export interface FittedMeasurement extends Agreement {
  name: string;
  /** The values that it was given, in SI units. */
  each: Record<string, Pick<FittedParameter, "value" | "unit">>;
  /** Its local parameters, under the names that the case has for them. */
  parameters: Record<string, FittedParameter>;
}

/** The part of a result that shows the case's own outputs. */
export type FittedOutputs = Pick<BaseResult, "errorEstimate" | "outputs" | "outputUnits"> & {
  scales?: object;
  mean?: object;
  times?: number[];
  frequencies?: number[];
  until?: object;
};

/** In a joint fit, `weighting`, `residual` and `curve` are those of the first measurement. */
export interface FitResult extends Agreement {
  format: 1;
  /** A local parameter has an entry for each measurement, as in `rct[2]`. */
  parameters: Record<string, FittedParameter>;
  correlations: Record<string, Record<string, number>>;
  /** How many times the case was solved. */
  solves: number;
  /** Of the fitted curve, as `solve` estimates it. */
  errorEstimate: number;
  warnings: string[];
  /** Only in a fit of several. */
  measurements?: FittedMeasurement[];
  /** Only if the case has `outputs`: those of its own study, with the fitted values of the first measurement. */
  fitted?: FittedOutputs;
}

/** What a result calls the local parameter of measurement k, counted from 0. */
export function localName(name: string, k: number): string {
  return `${name}[${k + 1}]`;
}

/** What the case calls a parameter of a result. */
export function nameInCase(label: string): string {
  return label.replace(/\[\d+\]$/, "");
}

/** The fitted values that hold for measurement k, counted from 0, under the case's names. */
export function parametersFor({ parameters, measurements }: FitResult, k: number): Record<string, FittedParameter> {
  const shared = Object.entries(parameters).filter(([label]) => label === nameInCase(label));
  return { ...Object.fromEntries(shared), ...measurements?.[k].parameters };
}
