import { InputError, SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Cell, Electrode } from "../model.ts";
import type { CellResult, ElectrodeResult } from "../result.ts";
import { checkSteadyFuel, isAbsent, namesOf } from "./absent.ts";
import { tighten } from "./approximations.ts";
import { canStarve, fuelsOf } from "./review.ts";

/** So far from its formal potential, a couple takes all that arrives. With migration, less is safer and enough. */
const SATURATING = 30;
const SATURATING_IONS = 2;
/** A rough limit is cheap, and settles most cases. */
const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8];

/** Within this part of the limit, the ceiling on rate constants is raised before the solve and not after it. */
const NEAR = 0.1;

/** The same electrode, held where its couples draw their limiting current. */
function saturated(electrode: Electrode, offset: number, counter?: string): Electrode {
  const reactions = electrode.reactions.map((reaction) => ({
    ...reaction,
    equilibrium: offset,
    rate: reaction.rate.kind === "redox" ? { ...reaction.rate, k0: undefined } : reaction.rate,
  }));
  return { ...electrode, reactions, drive: { kind: "potential", value: 0, counter } };
}

/** The cell with one electrode at its limit. Null if nothing could carry the other end of that current. */
function atLimit({ cell, wiring, terminals, transport, network }: CellEquations, k: number): Cell | null {
  const currents = terminals.map((_, j) => wiring.imposed(j, null));
  const current = currents[k] ?? 0;
  const { electrode } = terminals[k];
  const others = terminals.filter((_, j) => j !== k && currents[j] !== 0);
  const isFree = currents.includes(null) || (network.drains.length > 0 && transport?.heldSums.length === 0);
  // Where sources impose every current, the one that returns this current must follow it.
  const partner = isFree ? undefined : others[0]?.electrode;
  if (!isFree && others.length !== 1) return null;
  const offset = -Math.sign(current) * ((transport?.solutes.balancing ?? -1) < 0 ? SATURATING : SATURATING_IONS);
  const electrodes = cell.electrodes.map((each) => {
    if (each === electrode) return saturated(each, offset, partner?.name);
    return each === partner ? { ...each, drive: undefined } : each;
  });
  const probes = cell.probes.filter(({ name }) =>
    electrodes.some(({ drive }) => drive?.kind === "potential" && drive.reference === name),
  );
  return { ...cell, electrodes, probes, study: { type: "steady" } };
}

function attempt(solve: (cell: Cell) => CellResult, cell: Cell, name: string): ElectrodeResult | undefined {
  try {
    const result = solve(cell);
    return result.study === "steady" ? result.electrodes[name] : undefined;
  } catch (error) {
    // The cell may have no such state, and that says nothing about the one asked for.
    if (error instanceof InputError || error instanceof SolveError) return undefined;
    throw error;
  }
}

/** Names a steady current that transport cannot supply, before Newton's method hunts for it in vain. */
export function checkLimitingCurrents(equations: CellEquations, solve: (cell: Cell) => CellResult): void {
  const { wiring, terminals, transport } = equations;
  if (!transport || equations.startsAtRest) return;
  const { species, scales } = transport.solutes;
  checkSteadyFuel(equations, transport);
  terminals.forEach(({ name, electrode }, k) => {
    const current = wiring.imposed(k, null);
    const cell = current && canStarve(equations, k) ? atLimit(equations, k) : null;
    const fuels = fuelsOf(electrode, current ?? 0);
    if (!current || !cell || !fuels) return;
    let limit = 0;
    for (const tolerance of fuels.every((j) => isAbsent(equations.cell, electrode, j)) ? [] : TOLERANCES) {
      const held = attempt(solve, { ...cell, tolerance }, name);
      // With reactant left at the surface, something other than its supply has held the current back.
      if (!held || fuels.some((j) => (held.concentration?.[species[j].name] ?? 0) > tolerance * scales[j])) return;
      limit = Math.abs(held.current) < 1e-9 * Math.abs(current) ? 0 : held.current;
      const spare = limit / current - 1;
      if (spare < -3 * tolerance && tolerance < TOLERANCES[0]) break;
      if (spare <= (tolerance === TOLERANCES.at(-1) ? 0 : 3 * tolerance)) continue;
      // The ceiling on rate constants lowers the limit, and the potential magnifies that as the limit nears.
      if (spare < NEAR) tighten(transport, "ceiling", NEAR / spare);
      return;
    }
    throw new InputError(
      `"${name}" is asked for a steady ${formatQuantity(current, "A")}, but its limiting current is ${formatQuantity(limit, "A")}, set by the supply of ${namesOf(transport, fuels)}. Ask for less, add a side reaction, or use a transient study.`,
      ["electrodes", name, electrode.drive?.kind ?? "current"],
    );
  });
}
