import { SolveError } from "../../base/errors.ts";
import type { Discretisation, Pass } from "../../forms/discretisation.ts";
import { steadyPass } from "../../forms/steady.ts";
import { termsOf } from "../../forms/terms.ts";
import { searchesFor } from "../../solvers/nonlinear/continuation.ts";
import { SparseSystem } from "../../solvers/systems/sparse-system.ts";
import type { Equations } from "../equations.ts";
import type { Settling } from "../physics.ts";

/** Equations less the residual that they have at the start, before what settles is brought in. */
class Departing extends SparseSystem {
  load = new Float64Array(this.size);

  override residual(x: Float64Array, t: number, out: Float64Array): void {
    super.residual(x, t, out);
    for (let i = 0; i < out.length; i++) out[i] -= this.load[i];
  }
}

/** The state from which a run from rest starts, with what the estimate needs to count its error. */
export function settledState(
  equations: Equations,
  { without, watched, relative }: Settling,
  on: Discretisation,
): { x: Float64Array; pass: Pass<unknown> } {
  const system = new Departing(on.assemble(termsOf("rest")));
  const load = new Float64Array(on.size);
  without(() => system.residual(on.start(), 0, load));
  system.load = load;
  const easing = equations.pieces.find((piece) => piece.easing)?.easing;
  for (const [x, search] of searchesFor(system, 0, [on.start()], easing)) {
    x.set(on.start());
    const solver = search(x);
    if (!solver) continue;
    const [correction, noise] = [0, 1].map(() => new Float64Array(on.size));
    const measures = [...watched, ...relative].map((quantity) => on.measure(quantity));
    const scalesOf = (values: Float64Array): Float64Array =>
      values.map((value, k) => (k < watched.length ? 1 : Math.abs(value) || Number.POSITIVE_INFINITY));
    return { x, pass: steadyPass({ x, solver, correction, noise }, measures, scalesOf, () => undefined) };
  }
  throw new SolveError("No state of rest was found for the run to start from. Check the charges on the surfaces.");
}
