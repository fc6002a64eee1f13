import { type Integral, integral } from "../../forms/quantities.ts";
import type { Support } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Reaction } from "../model.ts";
import type { AnodicBranchResult } from "../result.ts";
import type { Exchange } from "./exchange.ts";
import type { Face } from "./face.ts";

/** In V. An anodic branch's slope serves only to weigh errors, so a difference over this step is close enough. */
const STEP = 1e-6;

/** Metres of growth for each coulomb per square metre. A cathodic current deposits. */
export function growthPerCharge({ deposit }: Reaction): number {
  return deposit ? -deposit.molarMass / (deposit.density * deposit.electrons * FARADAY) : 0;
}

/**
 * The rate at which some laws thicken a surface, times a factor. All of a law's current is the metal's, unless the
 * law has an anodic branch: then only that is.
 */
export function growthOf(exchange: Exchange, over: Support, reactions: readonly Reaction[], factor = 1): Integral {
  const direct = exchange.partial(over, reactions, (each) => (each.anodicBranch ? 0 : factor * growthPerCharge(each)));
  if (!reactions.some(({ anodicBranch }) => anodicBranch)) return direct;
  const drop = exchange.drop(over);
  const dissolving = (potential: number): number => {
    let sum = 0;
    for (const each of reactions) sum += growthPerCharge(each) * (each.anodicBranch?.current(potential) ?? 0);
    return factor * sum;
  };
  const sides = new Float64Array(drop.of.length);
  return integral({
    over,
    of: direct.of,
    integrand(at, gradient) {
      const potential = drop.integrand(at, sides);
      const total = direct.integrand(at, gradient) + dissolving(potential);
      const slope = (dissolving(potential + STEP) - dissolving(potential - STEP)) / (2 * STEP);
      for (let k = 0; k < sides.length; k++) gradient[k] += slope * sides[k];
      return total;
    },
  });
}

/** How the anodic branch of each measured curve was found, for a result. */
export function anodicBranchesOf(faces: readonly Face[]): AnodicBranchResult[] {
  return faces.flatMap(({ name: surface, electrode }) =>
    electrode.reactions.flatMap(({ name, anodicBranch }) =>
      anodicBranch ? { surface, ...(name !== undefined && { law: name }), ...anodicBranch.source } : [],
    ),
  );
}
