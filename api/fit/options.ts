import { InputError } from "../../base/errors.ts";
import type { Progress } from "../../forms/discretisation.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import type { Quantity } from "../../io/quantity/quantity.ts";

export interface FitProgress {
  readonly solves: number;
  /** The values being tried, in SI units. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** `set` gives a free parameter its start, and any other its value. */
export interface FitOptions extends ResolveOptions {
  /** The parameters to fit. Each has one value for all the measurements, unless it is also `local`. */
  readonly free: readonly string[];
  /** Parameters that are fitted for each measurement apart. */
  readonly local?: readonly string[];
  /** A value of a parameter for each measurement, in their order. It is fixed, or the start of a `local` parameter. */
  readonly each?: Readonly<Record<string, readonly Quantity[]>>;
  /** What the result and the messages call the measurements, such as their files' names. */
  readonly names?: readonly string[];
  /** Free parameters that may change sign. Potentials may anyway; the others are fitted by their logarithms. */
  readonly linear?: readonly string[];
  /** Uses only the data between these frequencies, times or potentials. A list has an end for each kind of data. */
  readonly from?: Quantity | readonly Quantity[];
  readonly to?: Quantity | readonly Quantity[];
  /** By default `modulus` for a spectrum and for the currents of a polarization curve. */
  readonly weighting?: "modulus" | "uniform";
  /** The electrode that was measured, if that is not clear from the case. */
  readonly electrode?: string;
  /** The probe against which its potential was measured. */
  readonly reference?: string;
  /**
   * Which to compare: "current", "potential", or the name of one of the case's outputs. By default a polarization curve's
   * current, and in a transient the one that is not driven.
   */
  readonly observe?: string;
  /** The time in the data at which the case's t = 0 falls. */
  readonly timeZero?: Quantity;
  /** For a model that gives a voltage loss: the data are this less the loss. It may name a parameter. */
  readonly openCircuit?: Quantity;
  readonly onProgress?: (progress: FitProgress) => void;
  /** Called within each solve, as that solve's own `onProgress`. */
  readonly onSolveProgress?: (progress: Progress) => void;
}

/** The output that is compared with the data, if one is. */
export function observedOutput({ observe }: Pick<FitOptions, "observe">): string | undefined {
  return observe === "current" || observe === "potential" ? undefined : observe;
}

export function optionError(option: keyof FitOptions, message: string): InputError {
  return new InputError(message, ["options", option]);
}

/** A fault in the data, which has no place in the case. */
export function dataError(message: string): InputError {
  return new InputError(message, ["options", "data"]);
}
