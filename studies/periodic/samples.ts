import type { Sample } from "../../forms/discretisation.ts";
import type { LinearSolver } from "../../solvers/systems/assembly.ts";
import type { Evolution } from "../transient/evolution.ts";
import { marginForLayers, Sampler } from "../transient/samples.ts";
import { SLOW_FIELD_MARGIN } from "../tuning.ts";
import type { Reading, Setting } from "./reading.ts";

/**
 * Weighs the errors in space of a periodic state. The ripple's are weighed as in a transient. Those of all earlier cycles
 * reach an output through what they have stored, so the mean state gets the adjoint that the mean Jacobian `slow` gives
 * for the storage of the ripple's adjoint.
 */
export function* samplesOf(
  { equations, phases, recorder }: Setting,
  evolution: Evolution,
  reading: Reading,
  sampled: ReadonlySet<number>,
  slow: LinearSolver | undefined,
): Iterable<Sample> {
  const { dynamics } = recorder;
  const { system } = dynamics;
  const margin = equations.diffuses ? marginForLayers(equations.tolerance) : 1;
  const leastRate = phases.whole.hasFormula ? (2 * Math.PI) / phases.period : 0;
  const mean = system.extend(reading.meanState.values);
  function* withSlowField(samples: Iterable<Sample>): Iterable<Sample> {
    for (const sample of samples) {
      const { rate, linearisation, duals } = sample;
      const factor = SLOW_FIELD_MARGIN * (rate && linearisation ? linearisation.shift : 0);
      const loads = (factor > 0 ? duals : []).map(([dual]) => {
        const load = dynamics.storedAdjoint(dual, factor);
        slow?.solve(load, true, 1e-4);
        return [load];
      });
      yield sample;
      if (loads.length > 0) yield { primal: [mean], duals: loads };
    }
  }
  const { course, probed } = reading;
  const scalesAt = reading.scalesByTime();
  const ofAsked = new Sampler(phases.asked, evolution, recorder, course, margin, leastRate);
  for (const [index, state] of course.states)
    if (sampled.has(index) || course.hardest.includes(index))
      yield* withSlowField(ofAsked.at(index, state, scalesAt(index)));
  const ofMeans = new Sampler(phases.probed, evolution, recorder, probed, margin, leastRate);
  const meanScales = reading.meanScales.list();
  for (const [index, state] of probed.states) {
    const scales = meanScales.map((scale) => scale / phases.shares[index]);
    yield* withSlowField(ofMeans.at(index, state, scales));
  }
}
