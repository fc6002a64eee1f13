import { InputError, SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { pathOf } from "../cell/check-currents.ts";
import type { CellEquations } from "../cell/equations.ts";
import { boundsOf, type Flow, readsSpecies } from "../cell/kinetics.ts";
import type { Terminal } from "../cell/terminal.ts";
import type { Cell, Electrode, Reaction } from "../model.ts";
import type { CellResult, ElectrodeResult } from "../result.ts";
import { checkSteadyFuel, isAbsent, namesOf } from "./absent.ts";
import { tighten } from "./approximations.ts";
import type { TransportEquations } from "./equations.ts";
import { canStarve, fuelsOf } from "./review.ts";

/** So far from its formal potential, a couple takes all that arrives. With migration, less is safer and enough. */
const SATURATING = 30;
const SATURATING_IONS = 2;
/** A rough limit is cheap, and settles most cases. */
const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8];

/** Within this part of the limit, the ceiling on rate constants is raised before the solve and not after it. */
const NEAR = 0.1;
/** Within this part, a solve that fails says how near the limit it is. */
const MAGNIFIES = 0.01;
/** A law is scanned in steps of 2.5 mV near its equilibrium, which widen out to sinh(5) = 74 V. */
const SCAN_STEPS = 2000;
const SCAN_REACH = 5;

interface Limit {
  readonly limit: number;
  /** By what part it exceeds the current that is asked for. */
  readonly spare: number;
  /** The species whose supply sets it. */
  readonly fuels: readonly number[];
}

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
function atLimit(
  { cell, wiring, terminals, transport, network }: CellEquations,
  k: number,
  couples: Electrode,
): Cell | null {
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
    if (each === electrode) return saturated(couples, offset, partner?.name);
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

type Solve = (cell: Cell) => CellResult;

/** The limiting current of electrode k, were `couples` its reactions. It is found closely enough to compare with `current`. */
function limitOf(equations: CellEquations, k: number, couples: Electrode, current: number, solve: Solve): Limit | null {
  const cell = atLimit(equations, k, couples);
  const fuels = fuelsOf(couples, current);
  if (!cell || !fuels || !equations.transport) return null;
  const { species, scales } = equations.transport.solutes;
  const { name, electrode } = equations.terminals[k];
  let limit = 0;
  for (const tolerance of fuels.every((j) => isAbsent(equations.cell, electrode, j)) ? [] : TOLERANCES) {
    const held = attempt(solve, { ...cell, tolerance }, name);
    // The last value stands if it cannot be made closer.
    if (!held && limit !== 0 && limit / current > 1) break;
    // With reactant left at the surface, something other than its supply has held the current back.
    if (!held || fuels.some((j) => (held.concentration?.[species[j].name] ?? 0) > tolerance * scales[j])) return null;
    limit = Math.abs(held.current) < 1e-9 * Math.abs(current) ? 0 : held.current;
    const spare = limit / current - 1;
    // A limit that will be named needs more digits than the roughest solve gives.
    if (spare > 3 * tolerance || (spare < -3 * tolerance && tolerance < TOLERANCES[0])) break;
  }
  return { limit, spare: limit / current - 1, fuels };
}

/** A current as its electrode's drive gives it, and in amperes. */
function asDriven({ electrode, surface }: Terminal, current: number): string {
  const amperes = formatQuantity(current, "A");
  if (electrode.drive?.kind !== "currentDensity") return amperes;
  return `${amperes} (${formatQuantity(current / surface.area, "A/m²")})`;
}

function refusal(terminal: Terminal, current: number, cause: string): InputError {
  return new InputError(
    `"${terminal.name}" is asked for a steady ${asDriven(terminal, current)}, but ${cause}. Ask for less, add a side reaction, or use a transient study.`,
    pathOf(terminal),
  );
}

function overLimit(transport: TransportEquations, terminal: Terminal, current: number, found: Limit): InputError {
  const supply = `set by the supply of ${namesOf(transport, found.fuels)}`;
  return refusal(terminal, current, `its limiting current is ${asDriven(terminal, found.limit)}, ${supply}`);
}

function nearLimit({ name }: Terminal, { spare }: Limit): string[] {
  if (spare >= MAGNIFIES) return [];
  return [
    `"${name}" draws all but ${spare.toExponential(0)} of its limiting current, so its potential magnifies every error. Stay further from the limit, or set its potential instead.`,
  ];
}

/**
 * Names a steady current that transport cannot supply to couples, before Newton's method hunts for it in vain.
 * Returns what to say of those near their limit, should the solve fail.
 */
export function checkLimitingCurrents(equations: CellEquations, solve: Solve): string[] {
  const { wiring, terminals, transport } = equations;
  if (!transport || equations.startsAtRest) return [];
  checkSteadyFuel(equations, transport);
  return terminals.flatMap((terminal, k) => {
    const current = wiring.imposed(k, null);
    const found = current && canStarve(equations, k) && limitOf(equations, k, terminal.electrode, current, solve);
    if (!found) return [];
    if (found.spare <= 0) throw overLimit(transport, terminal, current, found);
    // The ceiling on rate constants lowers the limit, and the potential magnifies that as the limit nears.
    if (found.spare < NEAR) tighten(transport, "ceiling", NEAR / found.spare);
    return nearLimit(terminal, found);
  });
}

/**
 * No law can take more than arrives, so a couple that takes all of one reactant bounds its current. These are the
 * electrode with such couples for its laws, once for each reactant. There are none if a reaction needs no reactant.
 */
function asCouples({ electrode, surface }: Terminal, current: number): Electrode[] {
  const reactions = electrode.reactions.filter((each) => boundsOf(each, ...surface.point)[Number(current > 0)] !== 0);
  const taken = reactions.map(({ produces = [] }) => produces.flatMap((moles, j) => (moles * current < 0 ? j : [])));
  if (taken.some(({ length }) => length === 0) || new Set(taken.flat()).size < taken.flat().length) return [];
  return Array.from({ length: Math.max(0, ...taken.map(({ length }) => length)) }, (_, choice) => ({
    ...electrode,
    reactions: reactions.map(({ produces, path }, r): Reaction => {
      const j = taken[r][choice % taken[r].length];
      const rate = { kind: "redox", oxidized: j, reduced: j, electrons: 1, alphaC: 0.5 } as const;
      return { rate, produces, path, equilibrium: 0 };
    }),
  }));
}

/** The most current of one sign that laws which read no concentration give at any potential near their equilibrium. */
function peakOf({ exchange, surface }: Terminal, sign: number): number {
  if (!exchange || exchange.surface.reactions.some(readsSpecies)) return Number.POSITIVE_INFINITY;
  const flow: Flow = { current: 0, slope: 0 };
  return surface.integrate((x, y) => {
    let most = 0;
    for (let step = -SCAN_STEPS; step <= SCAN_STEPS; step++) {
      flow.current = 0;
      const potential = exchange.meanEquilibrium(x, y) + Math.sinh((SCAN_REACH * step) / SCAN_STEPS);
      for (const law of exchange.laws) law(potential, 0, x, y, flow);
      most = Math.max(most, sign * flow.current || 0);
    }
    return most;
  });
}

/** After a solve has failed: throws if an imposed current is beyond what any other law, or its supply, can carry. */
export function checkOtherLimits(equations: CellEquations, solve: Solve): string[] {
  const { wiring, terminals, transport } = equations;
  if (equations.startsAtRest) return [];
  return terminals.flatMap((terminal, k) => {
    const current = wiring.imposed(k, null);
    if (!current || terminal.blocks || canStarve(equations, k) || wiring.links.some(({ ends }) => ends.includes(k)))
      return [];
    const peak = peakOf(terminal, Math.sign(current));
    if (peak <= Math.abs(current))
      throw refusal(terminal, current, `its rate laws carry at most ${asDriven(terminal, Math.sign(current) * peak)}`);
    const [least] = asCouples(terminal, current)
      .flatMap((couples) => limitOf(equations, k, couples, current, solve) ?? [])
      .sort((a, b) => a.spare - b.spare);
    if (transport && least?.spare <= 0) throw overLimit(transport, terminal, current, least);
    return least ? nearLimit(terminal, least) : [];
  });
}
