import { InputError, SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Cell, Electrode } from "../model.ts";
import type { CellResult } from "../result.ts";
import { canStarve } from "./review.ts";

/** So far from its formal potential, a couple takes all that arrives. */
const SATURATING = 30;

/** The same electrode, held where its couples draw their limiting current. Null if a solid can feed it for ever. */
function saturated(electrode: Electrode, sign: number, offset: number): Electrode | null {
  if (sign > 0 && electrode.reactions.some(({ rate }) => rate.kind === "redox" && rate.reduced === undefined))
    return null;
  const reactions = electrode.reactions.map((reaction) => ({
    ...reaction,
    equilibrium: -sign * offset,
    rate: reaction.rate.kind === "redox" ? { ...reaction.rate, k0: undefined } : reaction.rate,
  }));
  return { ...electrode, reactions, drive: { kind: "potential", value: 0 } };
}

/** Names a steady current that transport cannot supply, before Newton's method hunts for it in vain. */
export function checkLimitingCurrents(equations: CellEquations, solve: (cell: Cell) => CellResult): void {
  const { cell, wiring, terminals, clock, transport } = equations;
  if (!transport || equations.startsAtRest) return;
  terminals.forEach(({ name, electrode, surface }, k) => {
    const current = wiring.imposed(k, clock, 0);
    if (!current || !canStarve(equations, k)) return;
    // With migration the field grows without bound at the limit, so it is only approached.
    const formal = valueAt(electrode.reactions[0].equilibrium, ...surface.point);
    const held = saturated(
      electrode,
      Math.sign(current),
      transport.solutes.balancing < 0 ? SATURATING : 0.5 + Math.abs(formal),
    );
    if (!held) return;
    const electrodes = cell.electrodes.map((each) => (each === electrode ? held : each));
    let limit: number;
    try {
      const result = solve({ ...cell, electrodes, study: { type: "steady" }, tolerance: 1e-4 });
      limit = result.study === "steady" ? result.electrodes[name].current : Number.NaN;
    } catch (error) {
      // The cell may have no such state, and that says nothing about the one asked for.
      if (error instanceof InputError || error instanceof SolveError) return;
      throw error;
    }
    const others =
      terminals.some((_, j) => j !== k && wiring.imposed(j, clock, 0) === null) || equations.network.drains.length > 0;
    if (!others || !(Math.abs(current) >= Math.sign(current) * limit)) return;
    throw new InputError(
      `"${name}" is asked for a steady ${formatQuantity(current, "A")}, but its limiting current is ${formatQuantity(limit, "A")}. Ask for less, add a side reaction, or use a transient study.`,
      ["electrodes", name, electrode.drive?.kind ?? "current"],
    );
  });
}
