import { FARADAY } from "../../constants.ts";
import type { Composition } from "../../species/composition.ts";
import { type Evaluation, type RateLaw, type Surroundings, speciesOf } from "./law.ts";

/** In V: the step of a difference by η. */
const ETA_STEP = 1e-6;

/** The sum of the rate constants of the law that was just read, in m/s. */
function speedOf({ slopes }: Composition): number {
  let sum = 0;
  for (let k = 0; k < slopes.length; k++) sum += Math.abs(slopes[k]);
  return sum / FARADAY;
}

/** A formula of the first order has a ceiling on its rate constant, as a couple does. */
export function isCapped({ formula }: RateLaw): boolean {
  return Boolean(formula?.isFirstOrder && !formula.linear);
}

/**
 * Evaluates a law as if its reactants had to cross a film of resistance R: i / (1 + k R), as Koutecký and Levich have it.
 *
 * On a plateau the rate constant k is a huge exponential and the concentration next to nothing. Newton's method can follow
 * their product only in steps of RT/F, and further out the concentration is lost in the rounding of the bulk. Behind a film,
 * the current no longer depends on k there. So a thick film serves continuation, and a very thin one is the ceiling.
 */
export function behindFilm(law: RateLaw, surroundings: Surroundings): Evaluation {
  const evaluate = law.evaluation(surroundings);
  const [hasCeiling, isEased] = [isCapped(law), surroundings.isEased];
  if (!law.species || law.isLinear || !(hasCeiling || isEased)) return evaluate;
  const { here, regularisation } = speciesOf(surroundings);
  return (eta, x, y, out) => {
    const { isStart, ceiling } = regularisation.now;
    const resistance =
      (isEased ? regularisation.easingResistance : 0) + (hasCeiling && !isStart ? ceiling / regularisation.ceiling : 0);
    if (resistance > 0) evaluate(eta + ETA_STEP, x, y, out);
    const further = speedOf(here);
    evaluate(eta, x, y, out);
    const speed = speedOf(here);
    if (!(resistance * speed > 0)) return;
    const share = 1 / (1 + speed * resistance);
    // The difference of logarithms is exact for an exponential.
    const growth = further > 0 ? (speed * Math.log(further / speed)) / ETA_STEP : 0;
    out.current *= share;
    out.slope = share * (out.slope - out.current * resistance * growth);
    for (let k = 0; k < here.slopes.length; k++) here.slopes[k] *= share;
  };
}
