import { type Integral, integral } from "../../forms/quantities.ts";
import { fixed, type Term, valueAt } from "../../forms/terms.ts";
import { conductionOf } from "../conduction/index.ts";
import { anyVaries } from "../model.ts";
import type { CellOutput, CellPhysics, Maker } from "../piece.ts";
import { damkohlerOf } from "../species/layers.ts";
import { solutesOf } from "../species/solutes.ts";
import { centreOf } from "../surface.ts";
import { transportOf } from "../transport/index.ts";
import { wiringOf } from "../wiring/index.ts";
import { ElectricalScales } from "../wiring/scales.ts";
import { type Wired, wiredOf } from "../wiring/wired.ts";
import { conservedAmounts } from "./amounts.ts";
import { Charges } from "./charges.ts";
import { checkEdges, checkThickness, explainRounding, floatingWarnings } from "./checks.ts";
import { crowdingWarnings } from "./crowding.ts";
import { isAtEquilibrium, isFlow } from "./equilibrium.ts";
import { cornerHints, nernstPlanck } from "./fluxes.ts";
import { diffuseLayers } from "./layers.ts";
import { poisson } from "./poisson.ts";
import { restOf } from "./rest.ts";
import { ChargeScales } from "./scales.ts";

/** The fluxes are bilinear, so a long step gives their second derivatives exactly. Those of a rate law only weigh errors. */
const DIFFERENCE_STEP = 0.03;

/** The charge on each electrode that has a Stern layer: ∫ C (E − φ) dA. */
function chargeOutputs({ terminals }: Wired): CellOutput[] {
  return terminals.flatMap(({ name, electrode: { capacitance }, solution, metal }): CellOutput[] => {
    if (!capacitance) return [];
    const charge: Integral = integral({
      over: { edges: name },
      of: [solution, metal],
      integrand({ x, y, level, deviation }, gradient) {
        gradient[1] = valueAt(capacitance.value, x, y);
        gradient[0] = -gradient[1];
        return gradient[1] * (level[1] - level[0] + (deviation[1] - deviation[0]));
      },
    });
    const bind: CellOutput["bind"] = (on) => on.measure(charge);
    return [{ path: ["electrodes", name, "charge"], kind: "charge", role: "state", affine: true, local: true, bind }];
  });
}

/** Poisson–Nernst–Planck: the ions' fluxes, and the charge density that lets them depart from electroneutrality. */
export const spaceChargeOf: Maker<CellPhysics | undefined> = (cell, need) => {
  const [solutes, transport, { solution }] = [need(solutesOf), need(transportOf), need(conductionOf)];
  if (!cell.spaceCharge || !solutes?.chargeDensity || !transport || solution.kind !== "field") return undefined;
  const [wired, wiring] = [need(wiredOf), need(wiringOf)];
  const { chargeDensity, species, model, regularisation } = solutes;
  const charges = new Charges(solutes, cell.spaceCharge, wired.terminals);
  checkEdges(solutes, charges);
  checkThickness(solutes, charges);
  const rate =
    valueAt(species[solutes.balancing].diffusivity, ...centreOf(cell.mesh, 0)) / charges.screening.length() ** 2;
  const own = [nernstPlanck(solutes, solution), ...poisson(cell, charges, chargeDensity, solution, rate)];
  const rest = wired.startsAtRest ? restOf(solutes, charges, solution, own, wiring) : undefined;
  // Held ions are electroneutral.
  const reservoirs = model.boundaries.flatMap(({ name, concentration }): Term[] =>
    concentration[solutes.balancing] === undefined ? [] : [fixed({ field: chargeDensity, on: name, value: 0 })],
  );
  const stages = Math.max(3, 2 + Math.log(charges.excess), Math.log10(damkohlerOf(solutes)) - 1);
  return {
    layers: diffuseLayers(solutes, charges),
    varies: anyVaries(charges.walls),
    isMonotone: true,
    storesAcross: true,
    differenceStep: DIFFERENCE_STEP,
    easing: { stages: Math.ceil(stages), set: (ease) => regularisation.easeTo(ease) },
    inTime: { settling: rest?.settling },
    terms: () => [
      ...own,
      ...cornerHints([solution, ...solutes.fields]),
      ...reservoirs,
      ...conservedAmounts(solutes, charges, wired, transport.heldSums, wiring.gauges),
      ...(rest?.terms ?? []),
    ],
    warnings: () => floatingWarnings(solutes, wired),
    explainFailure: () => explainRounding(solutes, charges),
    reported: isAtEquilibrium(solutes) ? (output, solved) => (isFlow(output) ? 0 : solved) : undefined,
    outputs: () => chargeOutputs(wired),
    scales(outputs, earlier) {
      const [electrical] = earlier.filter((each) => each instanceof ElectricalScales);
      return new ChargeScales(solutes, charges, wired, outputs, electrical);
    },
    checkStates: (on, states, before) => crowdingWarnings(solutes, on, before ? [before, ...states] : states),
  };
};
