// A current takes salt from one face of a membrane, and cannot go on once that is used up.

import { SolveError, unlessInvalid } from "../../base/errors.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Drive } from "../model.ts";
import type { TrialSolve } from "../piece.ts";
import type { Composition } from "../species/composition.ts";
import { nameOfRegion } from "../species/media/checks.ts";
import { along } from "../species/media/places.ts";
import { asDriven, beyondLimit } from "../wiring/check-peaks.ts";
import type { TransportEquations } from "./equations.ts";

/** In V for each face. A current that does not rise from the first of these to the second is on its plateau. */
const PLATEAU = [0.5, 1];
/** The tolerance of those two solves, and by how many times that they may differ. */
const ROUGH = 1e-3;
const FLAT = 10;
/** A solution counts as used up below this part of the ions that it has at rest. */
const SPENT_SHARE = 1e-3;

/** After a solve has failed: throws if a steady current is beyond a membrane's limit, and otherwise says what else may be the cause. */
export function checkMembraneLimit(transport: TransportEquations, solve: TrialSolve): string[] {
  const { cell, solutes } = transport;
  if (solutes.donnanBorders.length === 0) return [];
  checkPlateau(transport, solve);
  return cell.probes.length > 0 && cell.electrodes.some(({ drive }) => drive?.kind === "potential" && drive.value !== 0)
    ? [
        "Far beyond a membrane's limiting current, the potential on its depleted face has no meaning. Move any probe off that face.",
      ]
    : [];
}

/** Throws if the one imposed current is beyond the plateau that a voltage would reach. */
function checkPlateau({ cell, solutes, wired }: TransportEquations, solve: TrialSolve): void {
  const { terminals, circuit, startsAtRest } = wired;
  const k = terminals.findIndex((_, j) => circuit.imposed(j, null));
  if (startsAtRest || terminals.length !== 2 || k < 0) return;
  const other = terminals[1 - k].electrode;
  const current = circuit.imposed(k, null) ?? 0;
  const [lower, limit] = PLATEAU.map((volts) => {
    const value = Math.sign(current) * volts * solutes.donnanBorders.length;
    const drives: Drive[] = [value, 0].map((each) => ({ kind: "potential", value: each }));
    const electrodes = cell.electrodes.map((each) => ({ ...each, drive: drives[Number(each.name === other.name)] }));
    const trial = { ...cell, electrodes, probes: [], outputs: undefined, tolerance: ROUGH };
    const result = unlessInvalid(() => solve({ ...trial, study: { type: "steady" } }), SolveError);
    return result?.study === "steady" ? result.electrodes[terminals[k].name].current : Number.NaN;
  });
  if (!(Math.abs(limit / lower - 1) < FLAT * ROUGH && limit / current < 1)) return;
  const named = asDriven(terminals[k], Number(limit.toPrecision(3)));
  throw beyondLimit(terminals[k], current, `its limiting current is ${named}, set by the supply of salt to a membrane`);
}

/** Says why a run has stalled, if the solution at some face is used up in the state x. */
export function spentFace(
  { cell, solutes }: TransportEquations,
  on: Discretisation,
  x: Float64Array,
): string | undefined {
  const { species, donnanBorders } = solutes;
  const isSpent = ({ concentrations, phase }: Composition): number => {
    const left = species.reduce(
      (sum, { charge }, k) => sum + charge ** 2 * (concentrations[k] - SPENT_SHARE * phase.rest[k]),
      0,
    );
    return Number(left < 0);
  };
  const spent = donnanBorders.find(
    (border) => on.measure(solutes.integral({ edges: along(cell, [border]) }, isSpent))(x, 0) > 0,
  );
  if (!spent) return undefined;
  const [a, b] = spent.regions.map((region) => nameOfRegion(cell, region));
  return `The current has used up the salt at the face between "${a}" and "${b}" (the transition time), so the voltage grows without bound. Ask for less current or earlier times, or end the run with "until".`;
}
