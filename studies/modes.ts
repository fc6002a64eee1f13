import type { Sample, StudyPass } from "../forms/discretisation.ts";
import { termsOf } from "../forms/terms.ts";
import { dot } from "../solvers/numerics/dot.ts";
import { Dynamics } from "../solvers/response/dynamics.ts";
import { ModeFinder } from "../solvers/response/modes.ts";
import type { Equations } from "./equations.ts";
import { joinOutputs } from "./linear.ts";
import type { SteadyFindings } from "./steady.ts";
import { SteadySolver } from "./steady.ts";

export interface ModesFindings {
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
  const conserved = pieces.reduce((sum, piece) => sum + (piece.conserved ?? 0), 0);
  const finder = new ModeFinder(
    count,
    conserved,
    rates.length > 0 ? Math.min(...rates) : 1,
    0.01 * equations.tolerance,
  );
  return (on) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const dynamics = new Dynamics(on.assemble(termsOf("dynamic")));
    const modes = finder.find(dynamics, dynamics.system.restrict(state.x));
    const shapes = modes.map(({ shape }) => dynamics.extendChange(shape));
    const values = Array.from({ length: count }, (_, k) => modes[k]?.rate ?? Number.NaN);
    // The error of a rate is that of its mode in energy, squared, over the mode's own energy. Other outputs have
    // errors that partly cancel and this has none, so it counts twice.
    const sample = (k: number): Sample => {
      const { shape, rate } = modes[k];
      const stored = new Float64Array(shape.length);
      dynamics.system.store(shape, stored);
      const energy = Math.abs(rate * dot(shape, stored));
      return {
        primal: [shapes[k]],
        perturbation: true,
        state: state.x,
        duals: [[shapes[k].map((value) => (2 * value) / energy)]],
      };
    };
    return {
      outputs: joinOutputs(base.outputs, [values], [values.map((rate) => Math.abs(rate) || Number.POSITIVE_INFINITY)]),
      incomplete: modes.length < count,
      otherError: Math.max(base.otherError, ...modes.map(({ rate, error }) => error / Math.abs(rate) || 0)),
      samples: () => [...base.samples(), ...modes.flatMap(({ rate }, k) => (rate === 0 ? [] : sample(k)))],
      report: (found) => ({
        steady: base.report(found),
        rates: [...found.subarray(base.outputs.values.length)],
        shapes,
      }),
    };
  };
}
