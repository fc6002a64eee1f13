// A cell solves for departures from the bulk, for one ion fewer than it has, and for components in place of the species at
// equilibrium. A user's terms are written in plain concentrations, and this says what those are in the true unknowns.

import { InputError } from "../../base/errors.ts";
import { affine, type Pointwise } from "../../forms/pointwise.ts";
import { type Field, type Operand, type Scalar, unknownOf } from "../../forms/terms.ts";
import { nameOf } from "../../studies/written/watched.ts";
import { conductionOf } from "../conduction/index.ts";
import { FARADAY } from "../constants.ts";
import { fieldUnknownsOf } from "../fields/unknowns.ts";
import { kineticsOf } from "../kinetics/index.ts";
import type { Maker } from "../piece.ts";
import { solutesOf } from "../species/solutes.ts";
import type { Meaning } from "./model.ts";

export const TERMS = ["terms"];

type Sum<Part> = readonly (readonly [factor: number, part: Part])[];

/** Something of a user's in the unknowns of the cell. */
interface InUnknowns<Part> {
  /** Its value is `constant` plus `sum` or, if it is not affine in the unknowns, what `curved` gives. */
  readonly constant: number;
  readonly sum: Sum<Part>;
  readonly curved?: Pointwise;
  /** The equations that a residual in its place is added to, or why there are none. */
  readonly rows: Sum<Part> | string;
}

export interface Resolved extends InUnknowns<Field | Scalar> {
  /** The change in it over which terms may bend. */
  readonly scale: number;
}

export type Replacement = InUnknowns<Operand>;

function itself<Part>(part: Part): InUnknowns<Part> {
  return { constant: 0, sum: [[1, part]], rows: [[1, part]] };
}

export const resolverOf: Maker<(meaning: Meaning) => Resolved> = (_, need) => {
  const [{ solution, matrix }, solutes, { terminals }] = [need(conductionOf), need(solutesOf), need(kineticsOf)];
  const plain = (unknown: Field | Scalar): Resolved => ({ ...itself(unknown), scale: unknown.scale ?? 1 });
  return ({ kind, index }) => {
    if (kind === "current")
      return { ...plain(terminals[index].current), rows: "An electrode's current can only be read." };
    if (kind === "metal") {
      const { metal, even } = terminals[index];
      const reason =
        "That electrode spreads its current evenly. Give it kinetics or a capacitance, and take `uniform` out.";
      return { ...plain(metal), ...(even && { rows: reason }) };
    }
    if (kind === "field") {
      const { field, model, scale } = need(fieldUnknownsOf)[index];
      const reason = 'That field is frozen. Take "frozen" out, or put the source into its own equation.';
      return { ...plain(field), constant: model.base, scale, ...(model.frozen && { rows: reason }) };
    }
    if (kind === "species" && solutes) {
      const { name, bulk, charge } = solutes.species[index];
      const sum = solutes.departureOf(index);
      const counts: Sum<Field | Scalar> = solutes.fields.map((field, f) => [solutes.counts[f][index], field]);
      // The equation of the potential is the sum of the ions' balances, each times its charge.
      const rows = [...counts, [FARADAY * charge, solution] as const].filter(([factor]) => factor !== 0);
      const curved = sum ? undefined : solutes.state.of({ kind, index, name, initial: bulk });
      return { constant: bulk, sum: sum ?? [], curved, rows, scale: solutes.scales[index] };
    }
    if (kind === "potential") return plain(solution);
    if (matrix) return plain(matrix);
    throw new InputError("The terms read the matrix potential, but this cell has no porous region.", TERMS);
  };
};

/** An operand in the unknowns of the cell, given what its own unknown is if that is a stand-in. */
export function replacementOf(operand: Operand, resolved?: Resolved): Replacement {
  if (!resolved) return itself(operand);
  if (operand === unknownOf(operand)) return resolved;
  if (resolved.curved) {
    throw new InputError(
      `The terms read ${operand.kind === "trace" ? "one side of" : "the slope"} ${nameOf(operand)}, but a species at equilibrium has only its plain value here.`,
      TERMS,
    );
  }
  // With no ohmic drop the potential is a scalar, which has no slope.
  const moved = (sum: Sum<Field | Scalar>): Sum<Operand> =>
    sum.flatMap(([factor, unknown]): Sum<Operand> => {
      if (unknown.kind === "scalar") return operand.kind === "derivative" ? [] : [[factor, unknown]];
      return [[factor, { ...operand, field: unknown } as Operand]];
    });
  const { constant, sum, rows } = resolved;
  return {
    constant: operand.kind === "derivative" ? 0 : constant,
    sum: moved(sum),
    rows: typeof rows === "string" ? rows : moved(rows),
  };
}

export function pointwiseOf({ constant, sum, curved }: Replacement): Pointwise {
  return curved ?? affine(constant, sum);
}
