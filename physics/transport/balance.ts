import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { integral, integralOf } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { FARADAY } from "../constants.ts";
import { makersOf } from "../model.ts";
import type { Composition } from "../species/composition.ts";
import type { Dependence } from "../species/model.ts";
import type { TransportEquations } from "./equations.ts";
import type { HeldSum } from "./held-sums.ts";

const ROUNDING = 1e-9;
/** A leak below this part of what diffusion would carry across the cell, from the bulk to nothing, is rounding. */
const DIFFUSION_ROUNDING = 1e-13;

function unbalanced({ solutes, model }: TransportEquations, { weights }: HeldSum, net: number): InputError {
  const names = solutes.namesOf(
    [...model.species.keys()].filter(
      (k) => Math.abs(weights.reduce((sum, each, f) => sum + each * solutes.counts[f][k], 0)) > ROUNDING,
    ),
  );
  return new InputError(
    `There is no steady state: the fluxes of ${names} do not balance, and ${formatQuantity(Math.abs(net), "mol/s")} would ${net > 0 ? "pile up" : "go missing"} for ever. Fix a concentration on some edge, balance the fluxes, or use a transient study.`,
    model.boundaries.length > 0 ? ["boundaries"] : ["electrodes"],
  );
}

/** Refuses, before any solve, constant fluxes that do not balance. Others need the solution, or its quadrature. */
export function checkConstantFluxes(transport: TransportEquations): void {
  const { cell, solutes, heldSums } = transport;
  if (makersOf(cell).some(({ produces }) => produces)) return;
  const { surfaces } = solutes;
  const bulk = solutes.composition();
  for (const sum of heldSums.filter(({ compartment, isPassive }) => !compartment.shares && !isPassive)) {
    const rates = sum.compartment.boundaries.flatMap(({ name, flux }) =>
      flux.flatMap((given, k) => {
        const weight = sum.weights.reduce((total, each, f) => total + each * solutes.counts[f][k], 0);
        if (!given || Math.abs(weight) <= ROUNDING) return [];
        if (given.before === undefined && (given.local || given.bySpecies.some(Boolean))) return Number.NaN;
        return weight * (given.before ?? bulk.evaluate(given, 0, 0, 0)) * (surfaces.get(name)?.area ?? 0);
      }),
    );
    const net = rates.reduce((total, rate) => total + rate, 0);
    const gross = rates.reduce((total, rate) => total + Math.abs(rate), 0);
    if (Math.abs(net) > Math.max(ROUNDING, 0.01 * cell.tolerance) * gross) throw unbalanced(transport, sum, net);
  }
}

/** Throws if the Lagrange multiplier of a conserved sum is not zero, which means that its inflow and outflow differ. */
export function checkBalanced(transport: TransportEquations, on: Discretisation, x: Float64Array): void {
  const { cell, solutes, heldSums } = transport;
  const { surfaces } = solutes;
  const { terminals, circuit, added } = transport.wired;
  const [empty, typical] = [solutes.scales.map(() => 0), solutes.scales].map((each) => solutes.composition().set(each));
  for (const sum of heldSums) {
    const { weights, leak, compartment, isPassive } = sum;
    const [point = [0, 0] as const] = [...surfaces.values()].map((surface) => surface.point);
    const squares = weights.map(
      (weight, f) =>
        weight ** 2 * (compartment.isOpen ? valueAt(solutes.species[solutes.solved[f]].diffusivity, ...point) : 1),
    );
    const net =
      on.measure(integralOf(leak, compartment.over))(x, 0) * squares.reduce((total, square) => total + square);
    let gross = terminals.reduce((total, { current }) => total + Math.abs(x[on.indexOf(current)]) / FARADAY, 0);
    let imposed = terminals.some((_, k) => circuit.imposed(k, null));
    let usual = 0;
    for (const { name, flux } of compartment.boundaries) {
      const size = (given: Dependence, here: Composition): number =>
        surfaces.get(name)?.integrate((px, py) => Math.abs(here.evaluate(given, 0, px, py))) ?? 0;
      for (const given of flux.filter((each) => each !== undefined)) {
        const magnitude = solutes.integral({ edges: name }, (here, at) =>
          Math.abs(here.evaluate(given, 0, at.x, at.y)),
        );
        gross += on.measure(magnitude)(x, 0);
        imposed ||= size(given, empty) > 0;
        usual += size(given, typical);
      }
    }
    if (added && net !== 0) {
      // What added terms impose is not known, so only a leak that diffusion would not feel is taken for rounding.
      gross += added.grossFlow(on, x, solutes.fields);
      const volume = on.measure(integral({ over: compartment.over, of: [leak], integrand: () => 1 }))(x, 0);
      const flows = solutes.species.map(({ diffusivity }, k) => valueAt(diffusivity, ...point) * solutes.scales[k]);
      const length = coarseMeshOf(cell.mesh).size;
      imposed ||=
        Math.abs(net) > (DIFFUSION_ROUNDING * Math.max(...flows) * volume) / length ** (compartment.isOpen ? 1 : 2);
    }
    // Where nothing is imposed and all has come to rest, the leak and the fluxes are both rounding.
    const flows = isPassive ? Math.abs(net) > ROUNDING * usual : imposed && gross > 0;
    if (flows && Math.abs(net) > Math.max(ROUNDING, cell.tolerance) * gross) throw unbalanced(transport, sum, net);
  }
}
