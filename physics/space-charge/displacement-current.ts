import { type Integral, integral } from "../../forms/quantities.ts";
import { derivative, type Field, type Support, valueAt } from "../../forms/terms.ts";
import { VACUUM_PERMITTIVITY } from "../constants.ts";
import type { Cell } from "../model.ts";

/**
 * The displacement current that flows in across an edge, times `sign`. It is added to the `ionic` current if that is given,
 * whose first operands must be ∇φ.
 */
export function displacementCurrent(
  { materials }: Cell,
  potential: Field,
  over: Support,
  sign: number,
  ionic?: Integral,
): Integral {
  return integral({
    over,
    of: ionic?.of ?? [derivative(potential, "x"), derivative(potential, "y")],
    integrand(at, gradient) {
      const { x, y, nx, ny, region, rate, shift = 0 } = at;
      gradient[0] = gradient[1] = 0;
      const carried = ionic?.integrand(at, gradient) ?? 0;
      const permittivity = sign * VACUUM_PERMITTIVITY * valueAt(materials[region].permittivity ?? 1, x, y);
      gradient[0] += shift * permittivity * nx;
      gradient[1] += shift * permittivity * ny;
      return carried + permittivity * (nx * rate[0] + ny * rate[1]);
    },
  });
}
