import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Scalar } from "../../forms/terms.ts";
import { TERMS } from "../added/stand-ins.ts";
import type { Conduction } from "../conduction/index.ts";
import type { Wired } from "./wired.ts";

/**
 * The currents of added terms are known only once the cell is solved. Throws if a part of it that no source holds has then
 * needed a leak to balance them. A current below `least` is rounding.
 */
export function leakCheck(
  { cell, added, terminals }: Wired,
  { solution, matrix }: Conduction,
  leaks: readonly Scalar[],
  least: number,
): (on: Discretisation, x: Float64Array) => void {
  return (on, x) => {
    const worst = Math.max(0, ...leaks.map((leak) => Math.abs(x[on.indexOf(leak)])));
    if (!added || worst <= least) return;
    const ofElectrodes = terminals.reduce((sum, { current }) => sum + Math.abs(x[on.indexOf(current)]), 0);
    const gross =
      ofElectrodes + added.grossFlow(on, x, [solution, matrix ?? solution, ...terminals.map(({ metal }) => metal)]);
    if (worst <= cell.tolerance * gross) return;
    throw new InputError(
      `The currents cannot balance: with the added terms, ${formatQuantity(worst, "A")} has no way out of a part of the cell. Make the currents sum to zero, or give an electrode that can carry them a potential.`,
      TERMS,
    );
  };
}
