import { valueAt } from "../../forms/terms.ts";
import { thermalVoltage } from "../constants.ts";
import type { Reaction } from "../model.ts";
import { redoxRate } from "../transport/redox.ts";
import type { Solutes } from "../transport/solutes.ts";

/** A current density and its slope against E − φ. Laws add to one, so that nothing is allocated. */
export interface Flow {
  current: number;
  slope: number;
}

/** E − φ arrives in two parts, a large and a small one, so that the small one survives taking off the equilibrium. */
export type Law = (level: number, deviation: number, x: number, y: number, sum: Flow) => void;

/** Past this exponent a rate goes on along its tangent. No real current comes near it. */
const STEEPEST = 400;
const CEILING = Math.exp(STEEPEST);

export function guardedExp(exponent: number): number {
  return exponent > STEEPEST ? CEILING * (1 + exponent - STEEPEST) : Math.exp(exponent);
}

function rateOf(
  { rate }: Reaction,
  thermal: number,
  solutes?: Solutes,
): (eta: number, x: number, y: number, out: Flow) => void {
  if (rate.kind === "redox" || rate.kind === "coupled") {
    if (!solutes) throw new RangeError("A law reads concentrations, but the cell has no species.");
    if (rate.kind === "redox") return redoxRate(rate, thermal, solutes);
    return (eta, x, y, out) => {
      out.current = solutes.evaluate(rate.current, eta, x, y);
      out.slope = solutes.etaSlope;
    };
  }
  if (rate.kind === "linear") {
    return (eta, x, y, out) => {
      out.slope = 1 / valueAt(rate.resistance, x, y);
      out.current = eta * out.slope;
    };
  }
  if (rate.kind === "function") {
    const { current, slope } = rate;
    return (eta, x, y, out) => {
      const step = 1e-6 * (thermal + Math.abs(eta));
      out.current = current(eta, x, y);
      out.slope = slope ? slope(eta, x, y) : (current(eta + step, x, y) - current(eta - step, x, y)) / (2 * step);
    };
  }
  const { i0, alphaA, alphaC } = rate;
  return (eta, x, y, out) => {
    const a = alphaA === undefined ? 0 : valueAt(alphaA, x, y) / thermal;
    const c = alphaC === undefined ? 0 : valueAt(alphaC, x, y) / thermal;
    const anodic = alphaA === undefined ? 0 : guardedExp(a * eta);
    const mirrored = a === c && Math.abs(a * eta) < STEEPEST;
    const cathodic = alphaC === undefined ? 0 : mirrored && anodic > 0 ? 1 / anodic : guardedExp(-c * eta);
    // Near equilibrium the two branches cancel.
    const near = anodic > 0 && cathodic > 0 && Math.abs((a + c) * eta) < 0.1;
    const exchange = valueAt(i0, x, y);
    out.current = exchange * (near ? cathodic * Math.expm1((a + c) * eta) : anodic - cathodic);
    out.slope = exchange * (a * Math.min(anodic, CEILING) + c * Math.min(cathodic, CEILING));
  };
}

export function lawOf(reaction: Reaction, temperature: number, solutes?: Solutes): Law {
  const rate = rateOf(reaction, thermalVoltage(temperature), solutes);
  const { equilibrium, limit } = reaction;
  const own: Flow = { current: 0.5, slope: 0.5 };
  return (level, deviation, x, y, sum) => {
    rate(level - valueAt(equilibrium, x, y) + deviation, x, y, own);
    const share = limit !== undefined && own.current < 0 ? 1 / (1 - own.current / valueAt(limit, x, y)) : 1;
    sum.current += own.current * share;
    sum.slope += own.slope * share * share;
    for (let k = 0; solutes && share < 1 && k < solutes.slopes.length; k++) solutes.slopes[k] *= share * share;
  };
}

export function readsSpecies({ rate }: Reaction): boolean {
  return rate.kind === "redox" || rate.kind === "coupled";
}

export function isLinear({ rate, limit }: Reaction): boolean {
  return (rate.kind === "linear" || (rate.kind === "coupled" && rate.current.linear)) && limit === undefined;
}

/** The least and greatest current densities that a reaction approaches. A formula is taken to have no bounds. */
export function boundsOf({ rate, limit }: Reaction, x: number, y: number): [number, number] {
  const anodic = rate.kind !== "exponential" || rate.alphaA !== undefined;
  const cathodic = rate.kind !== "exponential" || rate.alphaC !== undefined;
  const lowest = limit === undefined ? Number.NEGATIVE_INFINITY : -valueAt(limit, x, y);
  return [cathodic ? lowest : 0, anodic ? Number.POSITIVE_INFINITY : 0];
}

/** The E − φ at which the laws sum to zero, sought outward from a guess; null if there is none within 16 V. */
export function restPotential(law: Law, guess: number, x: number, y: number): number | null {
  const flow: Flow = { current: 0, slope: 0 };
  const sign = (potential: number): number => {
    flow.current = 0;
    flow.slope = 0;
    law(potential, 0, x, y, flow);
    // A branch that has underflowed is not at rest.
    return flow.current === 0 && flow.slope === 0 ? Number.NaN : Math.sign(flow.current);
  };
  const first = sign(guess);
  if (first === 0) return guess;
  for (let reach = 1 / 64; reach <= 16; reach *= 2) {
    let [near, far] = [guess, guess - first * reach];
    if (sign(far) === 0) return far;
    if (sign(far) !== -first) continue;
    for (let step = 0; step < 56; step++) {
      const middle = (near + far) / 2;
      if (sign(middle) === first) near = middle;
      else far = middle;
    }
    return far;
  }
  return null;
}
