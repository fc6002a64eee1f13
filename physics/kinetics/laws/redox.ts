import { valueAt } from "../../../forms/terms.ts";
import { FARADAY } from "../../constants.ts";
import { type Evaluation, type RateLaw, type RateOf, type Surroundings, speciesOf } from "./law.ts";

type Redox = RateOf<"redox">;

/** A solid has unit activity: 1 mol/L. */
const SOLID = 1000;
/** A couple that must pass no current at the first instant is made this many times slower than transport. */
const BLOCKED_SLOWDOWN = 1e12;

function exp(exponent: number): number {
  return Math.exp(Math.max(-300, Math.min(300, exponent)));
}

function excessAt({ oxidized, reduced }: Redox, ratio: number, c: ArrayLike<number>): number {
  return reduced === undefined ? ratio * SOLID - c[oxidized] : (ratio * c[reduced] - c[oxidized]) / (1 + ratio);
}

/**
 * i = nF k0 (c_R exp(αa f) − c_O exp(−αc f)), written as the Nernst excess over a resistance. The ceiling on rate constants
 * adds a tiny resistance in series, so one bounded formula serves every k0, an infinite one too.
 */
function evaluationOf(rate: Redox, surroundings: Surroundings): Evaluation {
  const { oxidized, reduced, electrons, k0, alphaC } = rate;
  const { startsBlocked } = surroundings;
  const { here, regularisation, freeShares, buffers } = speciesOf(surroundings);
  const { concentrations, slopes } = here;
  const { transportSpeed, ceiling } = regularisation;
  // Equilibria may leave only a trace of a species free, and its supply then needs a ceiling that much higher. Over a
  // solid, Nernst's equation says how much is free at the surface, where that is more than in the bulk.
  const [freeOxidized, freeReduced] = [freeShares[oxidized], freeShares[reduced ?? oxidized]];
  const freed = reduced === undefined && freeOxidized < 1 ? SOLID / buffers[oxidized] : 0;
  // With no ohmic drop, every point of an electrode has the same exponents.
  const last = { f: Number.NaN, ratio: 0.5, cathodic: 0.5, hindrance: 0.5 };
  return (eta, x, y, out) => {
    const thermal = valueAt(surroundings.thermal, x, y);
    const f = rate.saturation ?? eta / thermal;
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
    const { isStart, ceiling: ceilingFactor } = regularisation.now;
    const blocking = isStart && startsBlocked ? BLOCKED_SLOWDOWN / transportSpeed : 0;
    const kinetic = k0 === undefined ? blocking : last.hindrance / valueAt(k0, x, y);
    const least = isStart && k0 !== undefined ? 0 : ceilingFactor / ceiling;
    const mixed = freeOxidized === freeReduced ? freeOxidized : freeOxidized * ofOxidized + freeReduced * ofReduced;
    const free = (mixed + freed * ratio) / (1 + freed * ratio);
    const resistance = kinetic + least * free;
    const freeSlope =
      electrons *
      (ofOxidized * ofReduced * (freeReduced - freeOxidized) + ((1 - free) * freed * ratio) / (1 + freed * ratio));
    const easing = kinetic * (electrons * ofReduced - cathodic) - least * freeSlope;
    const factor = (electrons * FARADAY) / resistance;
    const rise =
      reduced === undefined
        ? ratio * SOLID
        : ofReduced * ofOxidized * (concentrations[reduced] + concentrations[oxidized]);
    out.current = factor * excessAt(rate, ratio, concentrations);
    out.slope = rate.saturation ? 0 : (factor * electrons * rise + (out.current * easing) / resistance) / thermal;
    slopes[oxidized] = -factor * ofOxidized;
    if (reduced !== undefined) slopes[reduced] = factor * (reduced === oxidized ? ofReduced - ofOxidized : ofReduced);
  };
}

export function redoxLaw(rate: Redox): RateLaw {
  const { oxidized, reduced, electrons, k0, alphaC } = rate;
  return {
    isUniform: typeof k0 !== "function" && typeof alphaC === "number",
    readsTemperature: true,
    species: reduced === undefined ? [oxidized] : [oxidized, reduced],
    evaluation: (surroundings) => evaluationOf(rate, surroundings),
    couple: {
      isNernstian: k0 === undefined,
      reactantOf: (current) => (current < 0 ? oxidized : reduced),
      excess: (f, concentrations) => excessAt(rate, exp(electrons * f), concentrations),
      nernstian: { ...rate, k0: undefined },
    },
  };
}

/** A couple with one species on both sides. At any potential it takes all of that species that arrives, by a current of one sign. */
export function sinkOf(species: number, sign: number): Redox {
  return { kind: "redox", oxidized: species, reduced: species, electrons: 1, alphaC: 0.5, saturation: 100 * sign };
}
