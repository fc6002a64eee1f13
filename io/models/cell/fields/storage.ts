// The solvers need a storage that is constant in time. If s is not, the equation is multiplied by r = s₀/s, with a constant s₀:
//
//     s₀ (∂u/∂t + v·∇u) = ∇·(r k ∇u) − k ∇r·∇u + r f
//
// This is exact wherever r is continuous.

import type { FieldDeclaration, Given } from "../../../../physics/fields/model.ts";
import type { Variable } from "../../../../physics/local/model.ts";
import type { Reader } from "../../../case/reader.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { binary, type Expression, variable } from "../../../quantity/expression.ts";
import { mayJump } from "../../../quantity/smoothness.ts";
import { quote } from "../../../suggest.ts";
import { symbolOf } from "../local.ts";

type Terms = Readonly<Record<"storage" | "diffusion" | "source", Expression>>;

export interface StorageRatio extends Omit<Terms, "storage"> {
  readonly ratio: Expression;
  /** The slopes of variables that the new source reads. */
  readonly slopes: readonly Variable[];
}

/** `constant` is s₀. `isPiecewise` says that a field which diffuses has other storages in other regions. */
export function dividedByStorage(
  { storage, diffusion, source }: Terms,
  constant: number,
  { variables }: Given,
  field: FieldDeclaration,
  reader: Reader,
  isPiecewise: boolean,
): StorageRatio {
  const ratio = binary("/", constant, storage);
  if (diffusion === 0 && !isPiecewise) return { ratio, diffusion, source: binary("*", ratio, source), slopes: [] };
  const refuse = (cause: string, fix: string): Error =>
    reader.error(`Where a field diffuses, a storage that changes in the run ${cause}. ${fix}.`);
  const other = variables.find(({ kind }) => kind !== "field");
  if (other)
    throw refuse(`may read only fields, x, y and t, and this reads ${quote(other.name)}`, "Follow that by a field");
  if (field.on) throw refuse("cannot be used on an edge", "Divide the equation by it yourself, or make it constant");
  if (isPiecewise) throw refuse("must be one expression for all its regions", "Write it as one, or make it constant");
  if (mayJump(storage, ["x", "y", ...variables.map(symbolOf)]))
    throw refuse("must not jump", "Round the jump off, as 1 + tanh((u - u0)/width) does");
  const slopes: Variable[] = [];
  const slopeOf = (of: Variable, along: "x" | "y"): Expression => {
    if (!slopes.some((each) => each.name === of.name && each.along === along))
      slopes.push({ ...of, along, initial: 0 });
    return variable(symbolOf({ ...of, along }));
  };
  let crossing: Expression = 0;
  for (const along of ["x", "y"] as const) {
    const slope = variables.reduce<Expression>(
      (sum, each) => binary("+", sum, binary("*", derivative(ratio, each.name), slopeOf(each, along))),
      derivative(ratio, along),
    );
    crossing = binary("+", crossing, binary("*", slope, slopeOf(field.variable, along)));
  }
  const scaled = binary("-", binary("*", ratio, source), binary("*", diffusion, crossing));
  return { ratio, diffusion: binary("*", ratio, diffusion), source: scaled, slopes };
}
