import { type InputError, SolveError, unlessInvalid } from "../../base/errors.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { boundsOf, lawOf } from "../kinetics/laws/index.ts";
import { sinkOf } from "../kinetics/laws/redox.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { type Cell, type Electrode, type Reaction, referenceOf } from "../model.ts";
import { ImpossibleState, type TrialSolve } from "../piece.ts";
import { asDriven, beyondLimit, carriedBy } from "../wiring/check-peaks.ts";
import { checkSteadyReactants, isAbsent } from "./absent.ts";
import type { TransportEquations } from "./equations.ts";
import { isSupplyLimited, reactantsOf } from "./supply-limit.ts";

/** In V. At this overpotential a couple takes all that arrives. With migration, a smaller one is safer and is enough. */
const LIMITING_OVERPOTENTIAL = 30;
const LIMITING_OVERPOTENTIAL_OF_IONS = 2;
/** A rough limit is cheap, and settles most cases. */
const TOLERANCES = [1e-2, 1e-4, 1e-6, 1e-8];
const DEAR_UNKNOWNS = 5000;

/** Within this part of the limit, the ceiling on rate constants is raised before the solve and not after it. */
const TIGHTENING_DISTANCE = 0.1;
/** Within this part, a solve that fails says how near the limit it is. */
const WARNING_DISTANCE = 0.01;

/** A concentration below this part of its bulk has next to no digits. */
const LOST_IN_ROUNDING = 1e-13;

interface Limit {
  readonly limit: number;
  /** By what part it exceeds the current that is asked for. */
  readonly spare: number;
  /** The species whose supply sets it. */
  readonly reactants: readonly number[];
}

function levelsOff({ reactions }: Electrode): boolean {
  return reactions.some((each) => lawOf(each).couple?.levelsOff);
}

/** The same electrode, held where its couples draw their limiting current. */
function saturated(electrode: Electrode, offset: number, counter?: string): Electrode {
  const reactions = electrode.reactions.map((reaction) => ({
    ...reaction,
    equilibrium: offset,
    rate: lawOf(reaction).couple?.fastest(-offset) ?? reaction.rate,
  }));
  return { ...electrode, reactions, film: undefined, drive: { kind: "potential", value: 0, counter } };
}

/** The cell with one electrode at its limit. Null if nothing could carry the other end of that current. */
function atLimit(transport: TransportEquations, k: number, couples: Electrode, current: number): Cell | null {
  const { wired, heldSums, solutes } = transport;
  const { cell, circuit, terminals, network } = wired;
  const currents = terminals.map((_, j) => circuit.imposed(j, null));
  const { electrode } = terminals[k];
  const others = terminals.filter((_, j) => j !== k && currents[j] !== 0);
  const isFree =
    currents.some((each, j) => j !== k && each === null) || (network.drains.length > 0 && heldSums.length === 0);
  // Where sources impose every current, the one that returns this current must follow it.
  const partner = isFree ? undefined : others[0]?.electrode;
  if (!isFree && others.length !== 1) return null;
  const offset =
    -Math.sign(current) * (solutes.balancing < 0 ? LIMITING_OVERPOTENTIAL : LIMITING_OVERPOTENTIAL_OF_IONS);
  const electrodes = cell.electrodes.map((each) => {
    if (each === electrode) return saturated(couples, offset, partner?.name);
    return each === partner ? { ...each, drive: undefined } : each;
  });
  const probes = cell.probes.filter(({ name }) => electrodes.some((each) => referenceOf(each) === name));
  return { ...cell, electrodes, probes, study: { type: "steady" } };
}

/** The limiting current of electrode k, were `couples` its reactions. It is found closely enough to compare with `current`. */
function limitOf(
  transport: TransportEquations,
  k: number,
  couples: Electrode,
  current: number,
  solve: TrialSolve,
): Limit | null {
  const cell = atLimit(transport, k, couples, current);
  const reactants = reactantsOf(couples, current);
  const { species, scales, components } = transport.solutes;
  // Equilibria never let a species run out that is in no moiety, as they do not H in water.
  if (!cell || !reactants || reactants.some((j) => components.moietiesOf(j).length === 0)) return null;
  const { name, electrode } = transport.wired.terminals[k];
  let limit = 0;
  for (const tolerance of reactants.every((j) => isAbsent(transport.cell, electrode, j)) ? [] : TOLERANCES) {
    // The cell may have no such state, and that says nothing about the one asked for.
    const result = unlessInvalid(() => solve({ ...cell, tolerance }), SolveError);
    const held = result?.study === "steady" ? result.electrodes[name] : undefined;
    // If a tighter solve fails, the limit from the looser one is kept.
    if (!held && limit !== 0 && limit / current > 1) break;
    // With reactant left at the surface, something other than its supply has held the current back.
    const isLeft = (j: number): boolean =>
      (held?.concentration?.[species[j].name] ?? 0) > tolerance * scales[j] * transport.solutes.mostEnriched(j);
    if (!held || (!levelsOff(couples) && reactants.some(isLeft))) return null;
    limit = Math.abs(held.current) < 1e-9 * Math.abs(current) ? 0 : held.current;
    const spare = limit / current - 1;
    // A limit that will be named needs more digits than the roughest solve gives. Where they are dear, it is named with fewer.
    if (spare > 3 * tolerance || (spare < -3 * tolerance && tolerance < TOLERANCES[0])) break;
    if (spare < -3 * tolerance && Number(result?.unknowns) > DEAR_UNKNOWNS)
      return { limit: Number(limit.toPrecision(3)), spare, reactants };
  }
  return { limit, spare: limit / current - 1, reactants };
}

function overLimit(transport: TransportEquations, terminal: Terminal, current: number, found: Limit): InputError {
  const plateau = levelsOff(terminal.electrode) ? " and by the plateau of its Marcus–Hush–Chidsey kinetics" : "";
  const supply = `set by the supply of ${transport.solutes.namesOf(found.reactants)}${plateau}`;
  return beyondLimit(terminal, current, `its limiting current is ${asDriven(terminal, found.limit)}, ${supply}`);
}

function nearLimit({ name }: Terminal, { spare }: Limit): string[] {
  if (spare >= WARNING_DISTANCE) return [];
  return [
    `"${name}" draws all but ${spare.toExponential(0)} of its limiting current, so its potential magnifies every error. Stay further from the limit, or set its potential instead.`,
  ];
}

/**
 * Names a steady current that transport cannot supply to couples, before Newton's method hunts for it in vain.
 * Returns what to say of those near their limit, should the solve fail.
 */
export function checkLimitingCurrents(transport: TransportEquations, solve: TrialSolve): string[] {
  const { wired, solutes } = transport;
  const { circuit, terminals } = wired;
  if (wired.startsAtRest) return [];
  checkSteadyReactants(transport);
  return terminals.flatMap((terminal, k) => {
    const current = circuit.imposed(k, null);
    const found = current && isSupplyLimited(wired, k) && limitOf(transport, k, terminal.electrode, current, solve);
    if (!found) return [];
    if (found.spare <= 0) throw overLimit(transport, terminal, current, found);
    // The ceiling on rate constants lowers the limit, and the potential magnifies that as the limit nears.
    if (found.spare < TIGHTENING_DISTANCE) solutes.regularisation.tighten("ceiling", TIGHTENING_DISTANCE / found.spare);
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
      const rate = sinkOf(taken[r][choice % taken[r].length], Math.sign(current));
      return { rate, produces, path, equilibrium: 0 };
    }),
  }));
}

/** After a solve has failed: throws if an imposed current is beyond what the supply to any other law can carry. */
export function checkOtherLimits(transport: TransportEquations, solve: TrialSolve): string[] {
  const { wired } = transport;
  return wired.terminals.flatMap((terminal, k) => {
    const current = carriedBy(wired, k);
    if (!current || isSupplyLimited(wired, k)) return [];
    const [least] = asCouples(terminal, current)
      .flatMap((couples) => limitOf(transport, k, couples, current, solve) ?? [])
      .sort((a, b) => a.spare - b.spare);
    if (least?.spare <= 0) throw overLimit(transport, terminal, current, least);
    return least ? nearLimit(terminal, least) : [];
  });
}

/** After a solve has failed: names each imposed current that only rate constants with a plateau can carry. */
export function plateauHints({ wired }: TransportEquations): string[] {
  return wired.terminals.flatMap(({ name, electrode }, k) =>
    electrode.drive && isSupplyLimited(wired, k) && electrode.reactions.every((each) => lawOf(each).couple?.levelsOff)
      ? `The Marcus–Hush–Chidsey kinetics of "${name}" level off, so no potential drives more than nF times their greatest rate constant times the reactant at the surface. Ask for less current, or add a law for the reaction that takes over.`
      : [],
  );
}

/**
 * Past its limit, a law can seem to carry a current with a reactant that is only the rounding of the bulk and a rate constant
 * so large that transport is lost beside it. Throws if a steady state is of that kind.
 */
export function checkSupplied({ wired, solutes }: TransportEquations, on: Discretisation, x: Float64Array): void {
  wired.terminals.forEach((terminal, k) => {
    const { name, surface } = terminal;
    const current = carriedBy(wired, k);
    if (!current || isSupplyLimited(wired, k)) return;
    const isSpent = (j: number): boolean =>
      !solutes.components.groupOf(j) &&
      Math.abs(on.measure(solutes.amount(j, { edges: name }))(x, 0)) <
        LOST_IN_ROUNDING * solutes.species[j].bulk * surface.area;
    const spent = asCouples(terminal, current)
      .map((each) => reactantsOf(each, current))
      .find((each) => each?.every(isSpent));
    if (!spent) return;
    const cause = `"${name}" has used up ${solutes.namesOf(spent)} at its surface, so its potential is not defined.`;
    throw new ImpossibleState(`${cause} Ask for less current, or set its potential instead.`, ["electrodes", name]);
  });
}
