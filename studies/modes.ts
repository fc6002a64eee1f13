import type { Sample, StudyPass } from "../forms/discretisation.ts";
import { isVolume } from "../forms/selection.ts";
import { adjoints } from "../forms/steady.ts";
import { isStorage, termsOf } from "../forms/terms.ts";
import { dot } from "../solvers/numerics/dot.ts";
import { Dynamics } from "../solvers/response/dynamics.ts";
import { leftMode } from "../solvers/response/left-mode.ts";
import { Linearised } from "../solvers/response/linearised.ts";
import { ModeFinder } from "../solvers/response/modes.ts";
import type { Equations } from "./equations.ts";
import { joinOutputs } from "./linear.ts";
import { type SteadyFindings, SteadySolver } from "./steady.ts";
import { EIGENVALUE_SHARE, MODE_MARGIN } from "./tuning.ts";

interface ModesFindings {
  readonly steady: SteadyFindings;
  /** In 1/s, ascending. */
  readonly rates: number[];
  /** Whole changes of the unknowns, of any size. */
  readonly shapes: readonly Float64Array[];
}

/** The slowest ways in which a small change from the steady state dies away. */
export function modesStudy(equations: Equations, count: number): StudyPass<ModesFindings> {
  const { pieces } = equations;
  const steady = new SteadySolver(equations);
  const rates = [...equations.chargingRates, ...pieces.flatMap((piece) => piece.diffusionRates?.() ?? [])];
  const conserved = pieces.reduce((sum, piece) => sum + (piece.conserved?.length ?? 0), 0);
  const slowest = rates.length > 0 ? Math.min(...rates) : 1;
  const finder = new ModeFinder(count, conserved, slowest, EIGENVALUE_SHARE * equations.tolerance);
  // Layers that store charge only on their faces have a few modes, and no refinement finds more.
  const { mesh, terms } = equations.problem;
  const areFew = mesh.oneDimensional && !terms.some((term) => isStorage(term) && isVolume(term.over));
  return (on) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const dynamics = new Dynamics(on.assemble(termsOf("dynamic")));
    const about = dynamics.system.restrict(state.x);
    const modes = finder.find(dynamics, about);
    const shapes = modes.map(({ shape }) => dynamics.extendChange(shape));
    const values = Array.from({ length: areFew ? modes.length : count }, (_, k) => modes[k]?.rate ?? Number.NaN);
    // A rate is a Rayleigh quotient, so its relative error is the energy of its mode's error over that of the mode.
    const dualOf = (k: number): Float64Array => {
      const { shape, rate } = modes[k];
      const stored = new Float64Array(shape.length);
      dynamics.system.store(shape, stored);
      const left = pieces.some(({ storesAcross }) => storesAcross) ? leftMode(dynamics, about, modes[k]) : shapes[k];
      const energy = Math.abs(rate * dot(dynamics.system.restrict(left), stored));
      return left.map((value) => (MODE_MARGIN * value) / energy);
    };
    function* samples(): Iterable<Sample> {
      yield* base.samples();
      const linearised = new Linearised(dynamics.assembly, state.x);
      const ofState: Float64Array[] = [];
      for (const [k, { rate }] of modes.entries()) {
        if (rate === 0) continue;
        const dual = dualOf(k);
        yield { primal: [shapes[k]], perturbation: true, state: state.x, duals: [[dual]] };
        // An error of the steady state changes the slopes of the nonlinear terms, and with them the rate.
        const along = linearised.stepAlong(shapes[k], equations.differenceStep);
        if (along) ofState.push(linearised.changesAt(along.moved, [dual])[0].map((change) => change / along.step));
      }
      if (ofState.length > 0) yield { primal: [state.x], duals: adjoints(state.solver, ofState) };
    }
    return {
      outputs: joinOutputs(base.outputs, [values], [values.map((rate) => Math.abs(rate) || Number.POSITIVE_INFINITY)]),
      incomplete: modes.length < values.length,
      otherError: Math.max(base.otherError, ...modes.map(({ rate, error }) => error / Math.abs(rate) || 0)),
      samples,
      report: (found) => ({
        steady: base.report(found),
        rates: [...found.subarray(base.outputs.values.length)],
        shapes,
      }),
    };
  };
}
