import { valueAt } from "../../../forms/terms.ts";
import { type RateLaw, type RateOf, speciesOf } from "./law.ts";

/** Any function of η and the place, such as a formula or a measured curve. */
export function functionLaw({ current, slope }: RateOf<"function">): RateLaw {
  return {
    mayFall: true,
    evaluation:
      ({ thermal }) =>
      (eta, x, y, out) => {
        const step = 1e-6 * (valueAt(thermal, x, y) + Math.abs(eta));
        out.current = current(eta, x, y);
        out.slope = slope ? slope(eta, x, y) : (current(eta + step, x, y) - current(eta - step, x, y)) / (2 * step);
      },
  };
}

/** A formula that reads concentrations too. */
export function coupledLaw({ current }: RateOf<"coupled">): RateLaw {
  return {
    mayFall: true,
    isLinear: current.linear,
    formula: current,
    species: current.bySpecies.flatMap((slope, k) => (slope ? k : [])),
    evaluation(surroundings) {
      const { here } = speciesOf(surroundings);
      return (eta, x, y, out) => {
        out.current = here.evaluate(current, eta, x, y);
        out.slope = here.etaSlope;
      };
    },
  };
}
