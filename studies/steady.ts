import type { Discretisation, Pass, StudyPass } from "../forms/discretisation.ts";
import { type Memory, Slot } from "../forms/memory.ts";
import { steadyPass } from "../forms/steady.ts";
import { termsOf } from "../forms/terms.ts";
import { type SteadyState, steadyState } from "../solvers/nonlinear/steady-state.ts";
import type { Equations, Snapshot } from "./equations.ts";
import type { Scales } from "./scales.ts";

/** A steady state. Its `values` begin with those of the outputs, in their order. */
export interface SteadyFindings extends Snapshot {
  readonly values: Float64Array;
  readonly scales: Scales;
}

/** A property that is out of range on so many meshes is no accident of the search, and marching again would only cost time. */
const WARY_SOLVES = 3;

const remembered = new Slot<Float64Array>();

/** Finds the steady state on each discretisation in turn, starting from the one before. */
export class SteadySolver {
  private last: Float64Array | undefined;
  private solves = 0;
  private lastOn: Discretisation | undefined;

  constructor(
    private readonly equations: Equations,
    private readonly memory?: Memory,
  ) {
    this.last = remembered.take(memory);
  }

  solve(on: Discretisation): SteadyState {
    const { equations, last } = this;
    const starts = [...(last ? [() => (on === this.lastOn ? last : on.carry(last))] : []), () => on.start()];
    const state = steadyState(on.assemble(termsOf("steady")), {
      starts: equations.pieces.some(({ keepsToStart }) => keepsToStart) ? starts.toReversed() : starts,
      easing: equations.pieces.find(({ easing }) => easing)?.easing,
      watchRange:
        this.solves++ < WARY_SOLVES ? equations.pieces.find(({ watchRange }) => watchRange)?.watchRange : undefined,
      relaxed() {
        equations.beforeMarch?.();
        return on.assemble(termsOf("relaxed"));
      },
    });
    this.last = state.x;
    this.lastOn = on;
    remembered.put(this.memory, state.x);
    return state;
  }

  /** For the state that a run starts from, `ofRun` holds the scales of the outputs in that run. */
  pass(on: Discretisation, state: SteadyState, ofRun?: Float64Array): Pass<SteadyFindings> {
    const { equations } = this;
    const scales = equations.newScales();
    const scalesOf = (values: Float64Array): Float64Array => {
      scales.add(values);
      scales.addField(on, state.x);
      const list = scales.list();
      // An output that is not linear may have a pole in this state, where it is not reported.
      for (const [k, { isDerived, curved }] of equations.outputs.entries())
        if (ofRun && isDerived) list[k] = curved ? Number.POSITIVE_INFINITY : ofRun[k];
      return list;
    };
    const measures = equations.outputs.map((output) => output.bind(on, false));
    return steadyPass(state, measures, scalesOf, (values) => ({ on, x: state.x, values, scales }));
  }
}

export function steadyStudy(equations: Equations, memory?: Memory): StudyPass<SteadyFindings> {
  const solver = new SteadySolver(equations, memory);
  return (on) => solver.pass(on, solver.solve(on));
}
