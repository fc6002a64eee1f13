import type { Accuracy } from "../../forms/discretisation.ts";
import type { Quantity } from "../../forms/quantities.ts";
import type { Field, Scalar } from "../../forms/terms.ts";
import type { ExactField, FieldError } from "../field-errors.ts";
import type { Moment, SolvedField } from "../solved-fields.ts";
import type { Spectrum } from "../spectrum.ts";

/** The fields of a solution on a mesh of straight triangles, on which they look smooth. The error estimate does not cover them. */
export interface Maps {
  /** x and y in turn. */
  readonly points: Float64Array;
  /** Three points for each, anticlockwise. */
  readonly triangles: Int32Array;
  /** One for a steady state or a spectrum, one for each mode, and about a dozen for a transient. */
  readonly frames: readonly {
    readonly time?: number;
    /** Each field's value at each point, by its name. It is NaN where the field does not live. */
    readonly fields: Readonly<Record<string, Float64Array>>;
  }[];
}

export interface SteadyRequest<Name extends string> extends Partial<Pick<Accuracy, "tolerance" | "onProgress">> {
  /** The numbers wanted. Refinement serves these alone. */
  readonly outputs: Readonly<Record<Name, Quantity>>;
  /** What an output's error is relative to; its own size by default. Give one for an output that may be zero. */
  readonly scales?: Readonly<Partial<Record<Name, number>>>;
  /** Fields whose error is to count throughout, as its root mean square over that of the field. */
  readonly cover?: readonly Field[];
  /** An earlier solution, on any mesh. Its last state replaces the initial values of the fields and scalars with its names. */
  readonly from?: Pick<ProblemSolution<string>, "field">;
  /** Also gives the fields themselves, for pictures. */
  readonly maps?: boolean;
  /** The exact solutions of some fields, by their names. The solution then has their `errors`. */
  readonly exact?: Readonly<Record<string, ExactField["exact"]>>;
}

export interface ProblemSolution<Name extends string> {
  readonly values: Record<Name, number>;
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly warnings: string[];
  /** A field, or the one of that name, to be read at any points. The error estimate covers it only if `cover` lists it. */
  field(field: Field | string, moment?: Moment): SolvedField;
  readonly maps?: Maps;
  /** For each field that `exact` names. In a study with times, they are the largest over about a dozen of those. */
  readonly errors?: Record<string, FieldError>;
}

/** The studies that any problem can have. */
export type ProblemStudy =
  | { readonly type: "steady" }
  /** From the problem's initial values at t = 0. `switches` are the times at which a term jumps or bends. */
  | {
      readonly type: "transient";
      readonly times: readonly number[];
      readonly switches?: readonly number[];
      /** Ends the run when one of these outputs first crosses its value. That moment is the last time. */
      readonly until?: Readonly<Record<string, number>>;
    }
  /** The state that terms which repeat after `period` settle to. The times and the switches lie within one period. */
  | {
      readonly type: "periodic";
      readonly period: number;
      readonly times: readonly number[];
      readonly switches?: readonly number[];
    }
  /** δvoltage/δcurrent about the steady state, for a small signal in the equation of `input`. Frequencies are in Hz. */
  | {
      readonly type: "impedance";
      readonly frequencies: readonly number[];
      readonly input: Scalar;
      readonly voltage: Quantity;
      readonly current: Quantity;
    }
  | { readonly type: "modes"; readonly count: number };

/** What each gives. The `values` of a spectrum or of modes are those of the steady state. */
export interface StudySolutions<Name extends string> {
  steady: ProblemSolution<Name>;
  transient: Omit<ProblemSolution<Name>, "values"> & {
    readonly times: number[];
    readonly values: Record<Name, number[]>;
    /** The condition under `until` that ended the run, if one did. */
    readonly until?: { readonly output: string; readonly value: number; readonly time: number };
  };
  periodic: StudySolutions<Name>["transient"] & { readonly mean: Record<Name, number> };
  impedance: ProblemSolution<Name> & { readonly frequencies: number[]; readonly impedance: Spectrum };
  /** In 1/s, ascending. */
  modes: ProblemSolution<Name> & { readonly rates: number[] };
}

export type AnyRequest = SteadyRequest<string> & { readonly study?: ProblemStudy };
export type AnySolution = StudySolutions<string>[ProblemStudy["type"]];
