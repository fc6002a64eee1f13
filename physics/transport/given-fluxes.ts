import { linearEquation, type Scalar, scalar, type Term, weakForm } from "../../forms/terms.ts";
import { type Dependence, readsState } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";

/** The integral of a given flux along its edge, as an unknown with its equation. */
export interface FluxTotal {
  readonly total: Scalar;
  readonly terms: readonly Term[];
}

/**
 * A flux that depends on position alone has no adjoint, so no estimate would see the error of its quadrature. As an
 * unknown it has one. Any other flux, and any in another study than a steady one, is left to be measured directly.
 */
export function fluxTotalOf(solutes: Solutes, edge: string, given: Dependence | undefined): FluxTotal | undefined {
  if (solutes.cell.study.type !== "steady" || !given?.local || readsState(given)) return undefined;
  const total = scalar(`${edge} total`);
  const here = solutes.composition();
  const integral = weakForm({
    over: { edges: edge },
    // The field puts the integral on the sides that touch the solution.
    of: [total, solutes.fields[0]],
    linear: true,
    symmetric: true,
    integrand({ x, y }, residual) {
      residual[0] = -here.evaluate(given, 0, x, y);
    },
  });
  return { total, terms: [linearEquation(total, [[1, total]]), integral] };
}
