import { valueAt } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Rate } from "../model.ts";
import type { Solutes } from "./solutes.ts";

export type Redox = Extract<Rate, { kind: "redox" }>;

/** A solid has unit activity: 1 mol/L. */
const SOLID = 1000;
/** An idle couple is this many times slower than transport. */
const IDLE = 1e12;

function exp(exponent: number): number {
  return Math.exp(Math.max(-300, Math.min(300, exponent)));
}

function excessAt({ oxidized, reduced }: Redox, ratio: number, c: Float64Array): number {
  return reduced === undefined ? ratio * SOLID - c[oxidized] : (ratio * c[reduced] - c[oxidized]) / (1 + ratio);
}

/** How far a couple is from Nernst's equation, as a concentration: positive when it would oxidise. */
export function nernstExcess(rate: Redox, f: number, c: Float64Array): number {
  return excessAt(rate, exp(rate.electrons * f), c);
}

/**
 * i = nF k0 (c_R exp(αa f) − c_O exp(−αc f)), written as the Nernst excess over a resistance. The solutes' ceiling
 * adds a tiny resistance in series, so one bounded formula serves every k0, an infinite one too.
 */
export function redoxRate(rate: Redox, thermal: number, solutes: Solutes) {
  const { oxidized, reduced, electrons, k0, alphaC } = rate;
  const { concentrations, slopes } = solutes;
  // With no ohmic drop, every point of an electrode has the same exponents.
  const last = { f: Number.NaN, ratio: 0.5, cathodic: 0.5, hindrance: 0.5 };
  return (eta: number, x: number, y: number, out: { current: number; slope: number }): void => {
    const f = eta / thermal;
    const cathodic = typeof alphaC === "number" ? alphaC : alphaC(x, y);
    if (f !== last.f || cathodic !== last.cathodic) {
      last.f = f;
      last.cathodic = cathodic;
      last.ratio = exp(electrons * f);
      last.hindrance = k0 === undefined ? 0 : exp(cathodic * f - (reduced === undefined ? 0 : Math.log1p(last.ratio)));
    }
    const { ratio } = last;
    const ofOxidized = reduced === undefined ? 1 : 1 / (1 + ratio);
    const ofReduced = reduced === undefined ? 0 : ratio * ofOxidized;
    const idling = solutes.idle.includes(rate) ? IDLE / solutes.pace : 0;
    const kinetic = k0 === undefined ? idling : last.hindrance / valueAt(k0, x, y);
    const resistance =
      kinetic + solutes.coarseness.ceiling / (k0 === undefined ? solutes.ceiling : solutes.kineticCeiling);
    const factor = (electrons * FARADAY) / resistance;
    const rise =
      reduced === undefined
        ? ratio * SOLID
        : ofReduced * ofOxidized * (concentrations[reduced] + concentrations[oxidized]);
    out.current = factor * excessAt(rate, ratio, concentrations);
    out.slope =
      (factor * electrons * rise + out.current * (kinetic / resistance) * (electrons * ofReduced - cathodic)) / thermal;
    slopes[oxidized] = -factor * ofOxidized;
    // The couple that finds another law's limiting current has one species on both sides.
    if (reduced !== undefined) slopes[reduced] = factor * (reduced === oxidized ? ofReduced - ofOxidized : ofReduced);
  };
}
