import type { StudyPass } from "../forms/discretisation.ts";
import type { Point } from "../mesh/mesh.ts";
import { anchorsOf } from "../solvers/response/spectrum.ts";
import type { Equations } from "./equations.ts";
import { joinOutputs } from "./linear.ts";
import { type Port, SmallSignal } from "./small-signal.ts";
import type { Spectrum } from "./spectrum.ts";
import { type SteadyFindings, SteadySolver } from "./steady.ts";

interface ImpedanceFindings {
  readonly steady: SteadyFindings;
  readonly impedance: Spectrum;
  /** δi/δvoltage at each of the points. */
  readonly admittances: readonly Spectrum[];
  /** Gives the response at other points and frequencies, with no estimate. */
  readonly signal: SmallSignal;
  /** The impedance on the last discretisation itself, which a grid's extrapolation has not changed. */
  readonly own: Spectrum;
}

/** The impedance of a port at some angular frequencies, and the local admittances at some points of its surface. */
export function impedanceStudy(
  equations: Equations,
  port: Port,
  omegas: readonly number[],
  points: readonly Point[] = [],
): StudyPass<ImpedanceFindings> {
  const steady = new SteadySolver(equations);
  const anchors = anchorsOf(omegas);
  return (on, leeway = 0) => {
    const state = steady.solve(on);
    const base = steady.pass(on, state);
    const signal = new SmallSignal(equations, on, state, port, anchors);
    const { z, local, scales, error, samples } = signal.solve(omegas, points, leeway > 0);
    return {
      outputs: joinOutputs(
        base.outputs,
        [z, ...local].flatMap(({ re, im }) => [re, im]),
        scales.flatMap((scale) => [scale, scale]),
      ),
      otherError: Math.max(base.otherError, error),
      *samples() {
        yield* base.samples();
        yield* samples();
      },
      report(values) {
        const part = (k: number): number[] => {
          const first = base.outputs.values.length + k * omegas.length;
          return Array.from(values.subarray(first, first + omegas.length));
        };
        const [impedance, ...admittances] = scales.map((_, s) => ({ re: part(2 * s), im: part(2 * s + 1) }));
        return { steady: base.report(values), impedance, admittances, signal, own: z };
      },
    };
  };
}
