import { valueAt } from "../../../forms/terms.ts";
import { ARGUMENT, type Dependence, newArguments, writeInputs } from "../../species/model.ts";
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

/** A formula that reads fields, but no concentration. */
function fieldLaw(current: Dependence): RateLaw {
  return {
    mayFall: true,
    evaluation() {
      const values = newArguments(current.bySpecies.length);
      return (eta, x, y, out) => {
        values[ARGUMENT.ETA] = eta;
        values[ARGUMENT.X] = x;
        values[ARGUMENT.Y] = y;
        writeInputs(current, x, y, values);
        out.current = current.value(values);
        out.slope = current.byEta(values);
      };
    },
  };
}

/** A formula that reads concentrations or fields too. */
export function coupledLaw({ current }: RateOf<"coupled">): RateLaw {
  if (!current.bySpecies.some(Boolean)) return fieldLaw(current);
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
