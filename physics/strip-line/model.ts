import type { Waveform } from "../../studies/waveform.ts";
import type { BaseResult, Spectrum } from "../result.ts";

/** Two parallel electrodes with an electrolyte between them, fed at one end. SI units; `Infinity` where it says so. */
export interface Line {
  readonly width: number;
  readonly gap: number;
  /** Infinite for an endless line. */
  readonly length: number;
  /** The resistance across the far end: infinite when open, 0 when shorted. */
  readonly end: number;
  /** Each electrode; the thickness may be infinite. The resistive skin term leaves out the metal's own inductance. */
  readonly metal: { readonly resistivity: number; readonly thickness: number; readonly skin: "causal" | "resistive" };
  /** The permittivity is relative. */
  readonly electrolyte: { readonly resistivity: number; readonly permittivity: number };
  /** Each of the two, per area. The resistance is infinite when it blocks, and 0 when it is ideal. */
  readonly interface: { readonly capacitance: number; readonly resistance: number };
}

/** A transient needs the causal skin term. */
export interface StripLine extends Line {
  readonly tolerance: number;
  readonly study:
    | { readonly type: "impedance"; readonly frequencies: readonly number[] }
    | {
        readonly type: "transient";
        readonly times: readonly number[];
        readonly current: Waveform;
        /** What was assumed or mended in the file of the current. */
        readonly warnings?: readonly string[];
      };
}

export interface StripLineSpectrum extends BaseResult {
  model: "strip-line";
  study: "impedance";
  frequencies: number[];
  impedance: Spectrum;
  /** The distance over which current in an endless line falls by a factor e. */
  penetration: number[];
}

export interface StripLinePulse extends BaseResult {
  model: "strip-line";
  study: "transient";
  times: number[];
  /** The times at which a drive jumps, where it does so once between two of `times`. */
  jumps?: number[];
  current: number[];
  /** The voltage lost at the terminals. */
  loss: number[];
}

export type StripLineResult = StripLineSpectrum | StripLinePulse;
