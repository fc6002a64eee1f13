import type { Spectrum } from "../../physics/result.ts";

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

export type FitCurve = Curve<"impedance", Spectrum> | Curve<"transient" | "polarization", number[]>;

export interface FitResult {
  format: 1;
  parameters: Record<string, FittedParameter>;
  correlations: Record<string, Record<string, number>>;
  weighting: "modulus" | "uniform";
  /** The root mean square of the curve's residuals. */
  residual: number;
  /** How many times the case was solved. */
  solves: number;
  /** Of the fitted curve, as `solve` estimates it. */
  errorEstimate: number;
  warnings: string[];
  curve: FitCurve;
}
