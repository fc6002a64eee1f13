import { valueAt } from "../../../forms/terms.ts";
import { guardedExp } from "./exponential.ts";
import type { RateLaw, RateOf } from "./law.ts";

export function linearLaw({ resistance, linearises }: RateOf<"linear">): RateLaw {
  return {
    isLinear: true,
    evaluation: () => (eta, x, y, out) => {
      out.slope = 1 / valueAt(resistance, x, y);
      out.current = eta * out.slope;
    },
    simplification: (thermal) =>
      linearises && {
        name: "linear",
        current: (eta, x, y) => Math.abs(eta) / valueAt(resistance, x, y),
        error(eta, x, y) {
          const [a, c] = [valueAt(linearises.alphaA, x, y) / thermal, valueAt(linearises.alphaC, x, y) / thermal];
          return Math.abs((guardedExp(a * eta) - guardedExp(-c * eta)) / (a + c) - eta) / valueAt(resistance, x, y);
        },
        overpotential: (density, x, y) => density * valueAt(resistance, x, y),
      },
  };
}
