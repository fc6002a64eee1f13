import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Schedule } from "../../studies/transient/schedule.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { type Cell, dissolvingOn, type Electrode, surfacesOf } from "../model.ts";
import { startsWithout } from "../species/media/places.ts";
import type { Species } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import { pathOf } from "../wiring/check-currents.ts";
import type { TransportEquations } from "./equations.ts";
import { isSupplyLimited, reactantsOf } from "./supply-limit.ts";

function hasNone({ bulk, initial = 0 }: Species): boolean {
  return bulk === 0 && initial === 0;
}

/** Nothing brings this species to the electrode: it is not in the bulk, on a boundary or made anywhere else. */
export function isAbsent(cell: Cell, own: Electrode, j: number): boolean {
  const { transport } = cell;
  const makers = [
    ...surfacesOf(cell).flatMap((each) => (each === own ? [] : each.reactions)),
    ...(transport?.homogeneous ?? []),
    ...dissolvingOn(cell),
  ];
  return (
    own.reactions.length === 1 &&
    transport !== undefined &&
    hasNone(transport.species[j]) &&
    !transport.equilibria?.some(({ produces }) => produces[j]) &&
    transport.boundaries.every(
      ({ concentration, flux, waveforms }) => !concentration[j] && !flux[j] && !waveforms?.[j],
    ) &&
    makers.every(({ produces }) => !produces?.[j])
  );
}

/** The cell is closed and began with none of this species, nor of anything that it could turn into. */
function isShutOut({ heldSums, solutes: { solved, species } }: TransportEquations, j: number): boolean {
  return heldSums.some(({ weights, isPassive, adsorbed }) => {
    const own = weights[solved.indexOf(j)];
    const isEmpty = (weight: number, f: number): boolean =>
      Math.abs(weight) < 1e-9 || (weight * own > 0 && hasNone(species[solved[f]]));
    return !isPassive && adsorbed.length === 0 && Math.abs(own) > 1e-9 && weights.every(isEmpty);
  });
}

/** The species that one of its currents would take, if all of them are lacking. */
function lacking({ electrode }: Terminal, currents: number[], lacks: (j: number) => boolean): number[] | undefined {
  return currents
    .map((current) => reactantsOf(electrode, current) ?? [])
    .find((reactants) => reactants.length > 0 && reactants.every(lacks));
}

function refusal(terminal: Terminal, solutes: Solutes, reactants: readonly number[], cause: string): InputError {
  const fix = `Give ${solutes.namesOf(reactants.slice(0, 1))} a bulk concentration, or give "${terminal.name}" a side reaction.`;
  return new InputError(`${cause} ${fix}`, pathOf(terminal));
}

function infiniteRestPotential(
  terminal: Terminal,
  solutes: Solutes,
  reactants: readonly number[],
  when = "",
): InputError {
  const cause = `"${terminal.name}" is at rest${when}, but with no ${solutes.namesOf(reactants)} its rest potential is infinite.`;
  return refusal(terminal, solutes, reactants, cause);
}

/** Names half of a couple that a steady state needs and cannot have. */
export function checkSteadyReactants(transport: TransportEquations): void {
  const { wired, solutes } = transport;
  const { cell, circuit, terminals } = wired;
  terminals.forEach((terminal, k) => {
    if (!isSupplyLimited(wired, k)) return;
    const current = circuit.imposed(k, null);
    if (!current) {
      const reactants = lacking(
        terminal,
        [1, -1],
        (j) => isShutOut(transport, j) || isAbsent(cell, terminal.electrode, j),
      );
      if (reactants) throw infiniteRestPotential(terminal, solutes, reactants);
      return;
    }
    const reactants = lacking(terminal, [current], (j) => isShutOut(transport, j));
    if (!reactants) return;
    const asked = `"${terminal.name}" is asked for a steady ${formatQuantity(current, "A")}, which takes ${solutes.namesOf(reactants)}`;
    const why =
      "but the cell holds none: it is closed, the bulk has none, and equal currents take as much as they make.";
    throw refusal(terminal, solutes, reactants, `${asked}, ${why}`);
  });
}

/** The same for the start of a run from rest. */
export function checkReactantsAtStart(transport: TransportEquations, { switches, times }: Schedule): void {
  const { wired, solutes } = transport;
  const { cell, circuit, terminals, startsAtRest } = wired;
  if (!startsAtRest) return;
  const [soon, showsStart] = [1e-6 * (switches[1] ?? times[times.length - 1]), times[0] === 0];
  const currents = terminals.map((_, k) => circuit.imposed(k, 0) || circuit.imposed(k, soon));
  terminals.forEach((terminal, k) => {
    if (!isSupplyLimited(wired, k)) return;
    const reactants = lacking(terminal, currents[k] ? [currents[k]] : [], (j) => startsWithout(cell, j, terminal.name));
    if (!reactants) return;
    const cause = `The current of "${terminal.name}" takes ${solutes.namesOf(reactants)} from t = 0, but the bulk has none, and none made elsewhere has arrived by then.`;
    throw refusal(terminal, solutes, reactants, cause);
  });
  const isStill = currents.every((current) => current === 0) && transport.model.boundaries.length === 0;
  terminals.forEach((terminal, k) => {
    const { electrode } = terminal;
    const rests = electrode.capacitance || !(showsStart ? circuit.imposed(k, 0) : currents[k]);
    if (!rests || !isSupplyLimited(wired, k)) return;
    const lacks = (j: number): boolean =>
      isStill || electrode.capacitance
        ? startsWithout(cell, j, terminal.name) && (Boolean(electrode.capacitance) || !solutes.start.moves(j))
        : isAbsent(cell, electrode, j);
    const reactants = lacking(terminal, [1, -1], lacks);
    if (reactants) throw infiniteRestPotential(terminal, solutes, reactants, " when the run starts");
  });
}
