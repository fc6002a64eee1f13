import { valueAt } from "../../../forms/terms.ts";
import { FARADAY } from "../../constants.ts";
import { type Evaluation, type RateLaw, type RateOf, type Surroundings, speciesOf } from "./law.ts";
import { MarcusFactor } from "./marcus.ts";

type Redox = RateOf<"redox">;
/** A couple whose oxidized form is in the solution. */
type Dissolved = Redox & { readonly oxidized: number };

/** A solid has unit activity: 1 mol/L. */
const SOLID = 1000;
/** A couple that must pass no current at the first instant is made this many times slower than transport. */
const BLOCKED_SLOWDOWN = 1e12;

const LARGEST_EXPONENT = 300;

function bounded(exponent: number): number {
  return Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent));
}

function exp(exponent: number): number {
  return Math.exp(bounded(exponent));
}

function excessAt({ oxidized, reduced }: Dissolved, ratio: number, c: ArrayLike<number>): number {
  return reduced === undefined ? ratio * SOLID - c[oxidized] : (ratio * c[reduced] - c[oxidized]) / (1 + ratio);
}

/**
 * i = nF k0 (c_R exp(αa f) − c_O exp(−αc f)), written as the Nernst excess over a resistance. The ceiling on rate constants
 * adds a tiny resistance in series, so one bounded formula serves every k0, an infinite one too. A reorganization energy
 * scales k0 by a factor that depends on the potential.
 */
function evaluationOf(rate: Dissolved, surroundings: Surroundings): Evaluation {
  const { oxidized, reduced, electrons, k0, alphaC, reorganization } = rate;
  const { startsBlocked } = surroundings;
  const { here, regularisation, freeShares, buffers } = speciesOf(surroundings);
  const { concentrations, slopes } = here;
  const { transportSpeed, ceiling } = regularisation;
  // Equilibria may leave only a trace of a species free, and its supply then needs a ceiling that much higher. Over a
  // solid, Nernst's equation says how much is free at the surface, where that is more than in the bulk.
  const [freeOxidized, freeReduced] = [freeShares[oxidized], freeShares[reduced ?? oxidized]];
  const freed = reduced === undefined && freeOxidized < 1 ? SOLID / buffers[oxidized] : 0;
  // With no ohmic drop, every point of an electrode has the same exponents.
  const last = { f: Number.NaN, ratio: 0.5, cathodic: 0.5, lambda: 0.5, hindrance: 0.5, flattening: 0 };
  const marcus = reorganization === undefined ? undefined : new MarcusFactor();
  return (eta, x, y, out) => {
    const thermal = valueAt(surroundings.thermal, x, y);
    const f = rate.saturation ?? eta / thermal;
    const cathodic = typeof alphaC === "number" ? alphaC : alphaC(x, y);
    const lambda = reorganization === undefined ? 0 : valueAt(reorganization, x, y) / thermal;
    if (f !== last.f || cathodic !== last.cathodic || lambda !== last.lambda) {
      last.lambda = lambda;
      last.f = f;
      last.cathodic = cathodic;
      last.ratio = exp(electrons * f);
      let barrier = cathodic * f;
      if (marcus) {
        marcus.set(bounded(electrons * f), lambda);
        barrier = bounded(electrons * f) / 2 - marcus.logarithm;
        last.flattening = electrons * marcus.slope;
      }
      last.hindrance = k0 === undefined ? 0 : exp(barrier - (reduced === undefined ? 0 : Math.log1p(last.ratio)));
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
    const easing = kinetic * (electrons * ofReduced - cathodic + last.flattening) - least * freeSlope;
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

/** A couple with a solid oxidized form is the mirror image of one that deposits a metal: η and the current change sign. */
function mirrorOf(rate: Redox): Dissolved {
  const { reduced, electrons, alphaC, saturation } = rate;
  if (reduced === undefined) throw new RangeError("A couple needs a species.");
  return {
    ...rate,
    oxidized: reduced,
    reduced: undefined,
    alphaC: typeof alphaC === "number" ? electrons - alphaC : (x, y) => electrons - alphaC(x, y),
    saturation: saturation && -saturation,
  };
}

function mirroredEvaluation(mirror: Dissolved, surroundings: Surroundings): Evaluation {
  const evaluate = evaluationOf(mirror, surroundings);
  const { slopes } = speciesOf(surroundings).here;
  return (eta, x, y, out) => {
    evaluate(-eta, x, y, out);
    out.current = -out.current;
    slopes[mirror.oxidized] = -slopes[mirror.oxidized];
  };
}

export function redoxLaw(rate: Redox): RateLaw {
  const { oxidized, reduced, electrons, k0, alphaC, reorganization } = rate;
  const [dissolved, sign] = oxidized === undefined ? [mirrorOf(rate), -1] : [{ ...rate, oxidized }, 1];
  const levelsOff = reorganization !== undefined;
  return {
    isUniform: [k0, alphaC, reorganization].every((each) => typeof each !== "function"),
    readsTemperature: true,
    species: [oxidized, reduced].filter((each) => each !== undefined),
    evaluation: (surroundings) => (sign > 0 ? evaluationOf : mirroredEvaluation)(dissolved, surroundings),
    couple: {
      isNernstian: k0 === undefined,
      reactantOf: (current) => (current < 0 ? oxidized : reduced),
      excess: (f, concentrations) => sign * excessAt(dissolved, exp(sign * electrons * f), concentrations),
      levelsOff,
      fastest: (current) =>
        levelsOff
          ? { ...rate, saturation: (Math.sign(current) * LARGEST_EXPONENT) / electrons }
          : { ...rate, k0: undefined },
    },
  };
}

/** A couple with one species on both sides. At any potential it takes all of that species that arrives, by a current of one sign. */
export function sinkOf(species: number, sign: number): Redox {
  return { kind: "redox", oxidized: species, reduced: species, electrons: 1, alphaC: 0.5, saturation: 100 * sign };
}
