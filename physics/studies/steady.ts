import type { Discretisation, Memory, Pass, StudyPass } from "../../forms/discretisation.ts";
import { steadyPass } from "../../forms/steady.ts";
import { type SteadyState, steadyState } from "../../solvers/nonlinear/steady-state.ts";
import { stateAdvice } from "../advice/states.ts";
import type { CellEquations } from "../cell/equations.ts";
import { reported } from "../cell/imposed.ts";
import { type Reading, readingsOf, reviewState } from "../cell/readings.ts";
import { Scales } from "../cell/scales.ts";
import { type Findings, scaleTree, stateOf } from "../cell/state.ts";
import type { SteadyResult } from "../result.ts";

const remembered = new WeakMap<Memory, Float64Array>();

/** Finds a cell's steady state on each discretisation in turn, starting from the one before. */
export class SteadySolver {
  readonly readings: readonly Reading[];
  private last: Float64Array | undefined;
  private lastOn: Discretisation | undefined;

  constructor(
    private readonly equations: CellEquations,
    private readonly memory?: Memory,
  ) {
    this.last = memory && remembered.get(memory);
    this.readings = readingsOf(equations);
  }

  solve(on: Discretisation): SteadyState {
    const { equations, last } = this;
    const state = steadyState(on.assemble(equations.termsOf("steady")), {
      starts: [...(last ? [() => (on === this.lastOn ? last : on.carry(last))] : []), () => on.start()],
      easing: equations.transport?.easing,
      relaxed: () => on.assemble(equations.termsOf("relaxed")),
    });
    this.last = state.x;
    this.lastOn = on;
    if (this.memory) remembered.set(this.memory, state.x);
    return state;
  }

  pass(
    on: Discretisation,
    state: SteadyState,
    scales = new Scales(this.equations, this.readings),
  ): Pass<Findings<SteadyResult>> {
    const { equations, readings } = this;
    const scalesOf = (values: Float64Array): Float64Array => {
      scales.add(values);
      scales.addField(on, state.x);
      return scales.list();
    };
    return steadyPass(
      state,
      readings.map((reading) => reading.bind(on, false)),
      scalesOf,
      (values) =>
        stateOf<SteadyResult>(
          equations,
          readings,
          (k) => reported(equations, readings[k], values[k], null),
          {
            study: "steady",
            ...scales.datum,
            scales: scaleTree(readings, scales.list()),
            warnings: [...reviewState(equations, on, state.x), ...stateAdvice(equations, on, [state.x])],
          },
          () => [{ on, x: state.x }],
        ),
    );
  }
}

export function steadyStudy(equations: CellEquations, memory?: Memory): StudyPass<Findings<SteadyResult>> {
  equations.checkSteady();
  const solver = new SteadySolver(equations, memory);
  return (on) => solver.pass(on, solver.solve(on));
}
