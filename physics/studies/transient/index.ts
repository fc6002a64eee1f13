import type { Discretisation, Pass, Sample, StudyPass } from "../../../forms/discretisation.ts";
import { adjoints, scaledGradients } from "../../../forms/steady.ts";
import { Dynamics } from "../../../solvers/response/dynamics.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { thermalVoltage } from "../../cell/kinetics.ts";
import { tableWarnings } from "../../cell/readings.ts";
import { Scales } from "../../cell/scales.ts";
import { type Findings, type Snapshot, stateOf } from "../../cell/state.ts";
import type { TransientResult } from "../../result.ts";
import { SteadySolver } from "../steady.ts";
import { checkMemory, Evolution } from "./evolution.ts";
import { RunNorm } from "./norm.ts";
import { Recorder } from "./recorder.ts";
import { checkTransient, Schedule } from "./schedule.ts";

/** With more times than this, refinement looks at a choice of them, and only the last pass reads them all. */
const MOST_WATCHED = 80;
const DUALS = 4;
const SNAPSHOTS = 12;

interface Kept {
  readonly x: Float64Array;
  readonly whole: Float64Array;
  readonly rate: Float64Array | null;
}

class Transient {
  private readonly steady: SteadySolver;
  private readonly norm = new RunNorm();
  private readonly all: number[];
  private readonly watched: number[];
  private readonly sampled: Set<number>;

  constructor(
    private readonly equations: CellEquations,
    private readonly schedule: Schedule,
    private readonly asked: readonly number[],
    thin: boolean,
  ) {
    this.steady = new SteadySolver(equations);
    this.all = asked.map((_, k) => k);
    this.watched = thin && asked.length > MOST_WATCHED ? schedule.choose(24, 3) : this.all;
    this.sampled = new Set(schedule.choose(equations.isLinear ? 1 : 6, 100, this.watched));
    const conductances = equations.terminals.map(({ surface }) => surface.conductance);
    this.norm.leastCurrent = 1e-9 * thermalVoltage(equations.cell.temperature) * Math.max(0, ...conductances);
  }

  pass(on: Discretisation): Pass<Findings<TransientResult>> {
    const { equations, schedule, steady, watched } = this;
    const { readings } = steady;
    const scales = new Scales(equations, readings);
    const state = schedule.startsSteady ? steady.solve(on) : undefined;
    const base = state && steady.pass(on, state, scales);
    const dynamics = new Dynamics(on.assemble(equations.termsOf("dynamic")));
    const { system } = dynamics;
    const evolution = new Evolution(
      equations,
      schedule,
      on,
      dynamics,
      this.norm,
      system.restrict(state?.x ?? on.start()),
    );
    const recorder = new Recorder(on, dynamics, readings);

    const record = (indices: readonly number[], keep: ReadonlySet<number>) => {
      const values = new Float64Array(indices.length * readings.length).fill(Number.NaN);
      const rowOf = new Map(indices.map((index, row) => [index, row]));
      const kept = new Map<number, Kept>();
      const outcome = evolution.run(indices, (index, x, rate) => {
        const first = (rowOf.get(index) ?? 0) * readings.length;
        const row = values.subarray(first, first + readings.length);
        recorder.read(schedule.times[index], x, rate, row);
        scales.add(row);
        if (keep.has(index)) kept.set(index, { x: x.slice(), whole: system.extend(x), rate: rate?.slice() ?? null });
      });
      return { values, kept, ...outcome };
    };
    const { values, kept, error } = record(watched, this.sampled);
    for (const { whole } of kept.values()) scales.addField(on, whole);
    const rowScales = scales.list();

    // An output's error comes from about as far back as the last switch, so its adjoint is a step of that length.
    const sample = (index: number, { x, whole, rate }: Kept): Sample => {
      const pace = rate && Math.max(1 / schedule.age(index), this.norm.measure(rate, x));
      const shift = pace ? pace ** (dynamics.orders[0] ?? 1) : evolution.instant;
      const first = watched.indexOf(index) * readings.length;
      const outputs = { values: values.subarray(first, first + readings.length), scales: rowScales };
      const t = schedule.times[index];
      equations.clock.from = schedule.origins[index];
      equations.clock.shift = shift;
      const gradients = scaledGradients(
        rate ? recorder.measures : recorder.abrupt,
        outputs,
        whole,
        t,
        DUALS,
        rate ? dynamics.scatter(rate, new Float64Array(on.size)) : undefined,
      );
      equations.clock.shift = 0;
      return {
        primal: [whole],
        rate: pace ?? 0,
        duals: adjoints(system.complete(system.factorise(x, t, shift)), gradients),
      };
    };
    const snapshots = (): Snapshot[] => {
      const indices = schedule.choose(SNAPSHOTS, 30);
      const states = [...record(indices, new Set(indices)).kept].sort(([a], [b]) => a - b);
      return states.map(([index, { whole, rate }]) => ({
        on,
        x: whole,
        rate: rate ? dynamics.scatter(rate, new Float64Array(on.size)) : undefined,
        time: this.asked[index],
      }));
    };
    return {
      outputs: { values, scales: values.map((_, k) => rowScales[k % readings.length]) },
      otherError: Math.max(error, base?.otherError ?? 0),
      samples: () => [...(base?.samples() ?? []), ...[...kept].map(([index, state]) => sample(index, state))],
      report: (found) => {
        const table = watched === this.all ? found : record(this.all, new Set()).values;
        const warnings = [...new Set([...kept.values()].flatMap(({ whole }) => tableWarnings(equations, on, whole)))];
        const series = (k: number): number[] => this.all.map((index) => table[index * readings.length + k]);
        return stateOf<TransientResult>(
          equations,
          readings,
          series,
          { study: "transient", times: [...this.asked], warnings },
          snapshots,
        );
      },
    };
  }
}

/** `thin` allows a pass to list only some of the times among its outputs. */
export function transientStudy(
  equations: CellEquations,
  times: readonly number[],
  thin: boolean,
): StudyPass<Findings<TransientResult>> {
  const schedule = new Schedule(equations, times);
  checkTransient(equations, schedule);
  checkMemory(equations, schedule);
  const transient = new Transient(equations, schedule, times, thin);
  return (on) => transient.pass(on);
}
