import type { Point } from "../mesh/mesh.ts";
import type { Assembly } from "../solvers/assembly.ts";
import type { Quantity } from "./quantities.ts";
import type { Field, Scalar, Term } from "./terms.ts";

/** Evaluates a quantity for the unknowns `x`, and adds its derivative with respect to them to `gradient`. */
export type Measure = (x: Float64Array, t: number, gradient?: Float64Array) => number;

/** A problem turned into algebra, by whichever method. Studies see nothing else. */
export interface Discretisation {
  readonly size: number;
  /** The equations made of those terms that pass the test. Fixed values always hold. */
  assemble(include: (term: Term) => boolean): Assembly;
  indexOf(scalar: Scalar): number;
  measure(quantity: Quantity): Measure;
  /** Roughly the least and greatest values of a field. */
  range(field: Field, x: Float64Array): [number, number];
  /** The power of the distance with which a field varies near a point: 1 where it is smooth. */
  exponentAt(field: Field, point: Point): number;
  /** The problem's starting values. */
  start(): Float64Array;
  /** A solution of the pass before, carried over as far as nonlinear terms need it. */
  carry(coarser: Float64Array): Float64Array;
}

/** A solution, with the sensitivities that say how far its error reaches the results. */
export interface Sample {
  /** One vector, or the real and imaginary parts of one. */
  readonly primal: readonly Float64Array[];
  /** True for a change in the solution, to which fixed values add nothing. */
  readonly perturbation?: boolean;
  /** For each result, its adjoint solution divided by the result's scale. */
  readonly duals: readonly (readonly Float64Array[])[];
}

/** What a study found on one discretisation. */
export interface Pass<Result> {
  readonly result: Result;
  readonly samples: readonly Sample[];
  /** Relative errors that a finer discretisation does not cure: rounding, time steps. */
  readonly otherError: number;
}

/** A study runs once on each of a series of ever finer discretisations. */
export type StudyPass<Result> = (discretisation: Discretisation) => Pass<Result>;
