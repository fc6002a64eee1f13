import type { Named } from "../../../io/models/cell/local.ts";
import { PHI, speciesVariables } from "../../../io/models/cell/local.ts";
import type { CellEquations } from "../../../physics/cell/equations.ts";
import { localVariablesOf } from "../../../physics/local/variables.ts";
import type { Cell } from "../../../physics/model.ts";
import type { Snapshot } from "../../../studies/equations.ts";
import { fieldErrors } from "../../../studies/field-errors.ts";
import type { WholeField } from "../model.ts";

/** The last solution of a cell. */
export interface Solution {
  readonly equations: CellEquations;
  snapshots(): Snapshot[];
}

function variableOf({ fields = [], transport, ohmic }: Cell, { name, reader }: WholeField): Named {
  if (fields.some((field) => field.name === name && field.on))
    throw reader.keyError(
      `${name} lives on an edge, and only a field that fills regions can be checked whole. Check its mean, or its value at a probe.`,
    );
  const all = [...fields, ...speciesVariables(transport?.species ?? []), PHI];
  const [one, other] = all.filter(({ variable }) => variable.name === name);
  if (other) throw reader.keyError(`${name} could mean two of the potential, a species and a field. Rename yours.`);
  if (one === PHI && ohmic === false)
    throw reader.keyError(
      "This cell has no conductivity, so phi is zero throughout and is not solved for. Take it out.",
    );
  return one;
}

/** Reads some exact fields, and returns the function that sets a solution beside them. */
export function readWholeFields(cell: Cell, wanted: readonly WholeField[] = []): (solution: Solution) => void {
  const fields = wanted.map((each) => {
    const { variable, dimension } = variableOf(cell, each);
    return { variable, exact: each.read(dimension), found: each.found };
  });
  return ({ equations, snapshots }) => {
    const states = fields.length > 0 ? snapshots() : [];
    for (const { variable, exact, found } of fields) {
      const solved = equations.need(localVariablesOf)({ regions: [] })(variable);
      found(fieldErrors(equations.problem, states, { solved, exact }));
    }
  };
}
