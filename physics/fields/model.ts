import type { CasePath } from "../../base/errors.ts";
import type { Coefficient } from "../../forms/terms.ts";
import type { Timing } from "../../studies/waveform.ts";
import type { LocalFormula, Variable } from "../local/model.ts";

/** A coefficient, a source or a boundary's value, with its place in the case. */
export interface Given extends LocalFormula {
  readonly path: CasePath;
  /** When it jumps or bends, if it reads the time. */
  readonly timing?: Timing;
  /** Its value in the steady state before a transient. */
  readonly before?: number;
}

/** Some regions, or one named edge. */
export type Place = { readonly regions: readonly number[] } | { readonly edge: string };

/** storage · (∂u/∂t + v·∇u) = ∇·(diffusion ∇u) + source, in one place. A coefficient that is zero is left out. */
export interface Balance {
  readonly place: Place;
  readonly storage?: Given;
  readonly diffusion?: Given;
  readonly source?: Given;
  /**
   * Present if the storage reads more than the position. It is r, the initial storage over the present one, and then
   * the x and y parts of ∇r.
   */
  readonly ratio?: readonly [Given, Given, Given];
}

/** What holds for a field on a named edge. */
export interface Condition {
  readonly edge: string;
  readonly kind: "value" | "flux";
  /** A flux is per area, and into the cell. */
  readonly given: Given;
}

/** A field of the user's own, before its equation has been read. */
export interface FieldDeclaration {
  readonly name: string;
  readonly variable: Variable;
  /** Its SI unit, and the powers of the base units in that. */
  readonly unit: string;
  readonly dimension: readonly number[];
  readonly initial: Coefficient;
  /** Its initial value at some point. The unknown is the departure from this, so that a small change keeps its digits. */
  readonly base: number;
  /** The regions that it fills or, if it lives on edges, that it may touch. */
  readonly regions: readonly number[];
  /** The edges that it lives on, if it does not fill its regions. */
  readonly on?: readonly string[];
}

export interface OwnField extends FieldDeclaration {
  readonly balances: readonly Balance[];
  readonly conditions: readonly Condition[];
  /** The cell's flow carries it. */
  readonly carried: boolean;
  /** It keeps its initial value in a steady state. */
  readonly frozen: boolean;
}

export function givensOf({ balances, conditions }: OwnField): Given[] {
  return [
    ...balances.flatMap(({ storage, diffusion, source }) => [storage, diffusion, source].flatMap((each) => each ?? [])),
    ...conditions.map(({ given }) => given),
  ];
}
