import { InputError } from "../../base/errors.ts";
import { spreadsInSpace } from "../../forms/sweep.ts";
import { makersOf } from "../model.ts";
import type { Boundary } from "../species/model.ts";
import type { TransportEquations } from "./equations.ts";

/** A mean concentration within this share of the bulk is taken as equal to it. */
const ROUNDING = 1e-9;

/** Whether the drives alone show that nothing is taken from the solution, or given to it, over a whole period. */
function takesNothing({ cell, model, wired, solutes }: TransportEquations): boolean {
  const { terminals, circuit } = wired;
  const making = makersOf(cell).filter(({ produces }) => produces);
  const balanced = terminals.flatMap(({ electrode: { reactions } }, k) =>
    reactions.length === 1 && !circuit.isLinked(k) && circuit.imposed(k, null) === 0 ? reactions : [],
  );
  const isLinear =
    making.length === 0 &&
    solutes.balancing < 0 &&
    !solutes.hasEquilibria &&
    model.homogeneous.every(({ rate }) => rate.linear);
  const isNeutral = ({ concentration, flux, waveforms }: Boundary): boolean =>
    model.species.every(({ bulk }, k) => {
      if (flux[k]) return flux[k].before === 0;
      const mean = waveforms?.[k]?.before ?? concentration[k];
      return (
        mean === undefined ||
        (isLinear && !model.media && typeof mean === "number" && Math.abs(mean - bulk) <= ROUNDING * bulk)
      );
    });
  return making.every((reaction) => balanced.some((each) => each === reaction)) && model.boundaries.every(isNeutral);
}

/** Whether each species is lost by a reaction of first order that makes nothing. */
function allDecay({ model }: TransportEquations): boolean {
  const losses = model.homogeneous.filter(({ rate, produces }) => rate.linear && produces.every((moles) => moles <= 0));
  return model.species.every(({ bulk }, k) => bulk === 0 && losses.some(({ rate }) => rate.bySpecies[k]));
}

/** In an endless plane or cylinder of still solution, a layer that carries any mean flux grows for ever. */
export function checkEndlessBath(transport: TransportEquations): void {
  const { cell, model, reachesBulk } = transport;
  if (!reachesBulk || model.flow || spreadsInSpace(cell) || allDecay(transport) || takesNothing(transport)) return;
  throw new InputError(
    "There is no periodic state: in an open bath that is planar or cylindrical, the diffusion layer grows for ever, unless imposed currents and fluxes have a mean of zero. Fix the concentrations on a far edge, add a flow, or use a transient study.",
    ["study"],
  );
}
