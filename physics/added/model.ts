import type { Quantity } from "../../forms/quantities.ts";
import type { Field, Problem, Scalar } from "../../forms/terms.ts";
import type { Lessons } from "../../studies/written/lessons.ts";

/** A cell's unknowns, as operands of weak forms. What a form writes in the place of one is added to its balance, as a loss. */
export interface CellUnknowns {
  /** Of the solution and of resistive metals, in V. Its balance is that of the current, in A. */
  readonly potential: Field;
  /** Of the matrix of porous regions. */
  readonly matrixPotential: Field;
  /** The concentrations, in mol/m³. Their balances are in mol/s, and an ion takes its charge along. */
  readonly species: Readonly<Record<string, Field>>;
  /** Those of the case's `fields`. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The `potential` is the metal's, and its balance is that of the current which leaves the metal. The `current` can only be read. */
  readonly electrodes: Readonly<Record<string, { readonly potential: Scalar; readonly current: Scalar }>>;
  /** The case's parameters, in SI units. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** Terms of `galvafem/fem` that a program adds to a cell. They may have fields and scalars of their own. */
export interface AddedTerms extends Pick<Problem, "terms" | "initial" | "layers"> {
  /** These join the `outputs` of the result. */
  readonly outputs?: Readonly<Record<string, Quantity>>;
  /** The SI unit of each output, such as "W". One that has none is a pure number. */
  readonly units?: Readonly<Record<string, string>>;
  /** What an output's error is relative to; its own size by default. */
  readonly scales?: Readonly<Record<string, number>>;
  /** The times at which a term jumps or bends. */
  readonly switches?: readonly number[];
}

/** Which unknown of the cell an operand stands for. The index is that of a species, a field of the case or an electrode. */
export interface Meaning {
  readonly kind: "potential" | "matrix" | "species" | "field" | "metal" | "current";
  readonly index: number;
}

/** A name with its SI unit, and the powers of the base units in that. */
export interface Dimensioned {
  readonly name: string;
  readonly unit: string;
  readonly dimension: readonly number[];
}

/** Added terms that have been checked. They are written in stand-ins for the unknowns of the cell. */
export interface Added extends AddedTerms {
  readonly standIns: ReadonlyMap<Field | Scalar, Meaning>;
  readonly ownFields: readonly (Dimensioned & { readonly field: Field })[];
  readonly ownOutputs: readonly Dimensioned[];
  /** A form along some edges has a species among its operands, so not all that diffuses to an electrode need react there. */
  readonly linesEdges: boolean;
  readonly lessons: Lessons;
}
