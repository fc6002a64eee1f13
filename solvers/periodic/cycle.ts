import { formatQuantity } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import type { System } from "../systems/assembly.ts";
import { eulerSteps } from "../time/consistent.ts";
import { DenseOutput } from "../time/dense-output.ts";
import type { RunOptions, State } from "../time/run.ts";
import { stagesOf } from "../time/split-stage.ts";
import type { Stages } from "../time/stage.ts";
import { copyState, emptyState, justBefore, type MutableState, Step } from "../time/step.ts";
import { COUPLING, DIAGONAL, ERROR_WEIGHTS, STAGES } from "../time/tableau.ts";
import { gradedGrid, type IntervalGrid, startSooner, type TimeGrid } from "./time-grid.ts";

/** No step is divided below this share of its interval. */
const SHORTEST_SHARE = 1e-12;
/** A long step may overshoot, so a veto counts only after a step shorter than this share of the time since the switch. */
const VETO_SHARE = 0.01;
/** Until this share of the wait for an output has passed, a step may err the more the earlier it is. */
const EARLY_SHARE = 0.03;
/** Newton's method may leave this part of a step's error. Its noise would otherwise keep the shooting from converging. */
export const NEWTON_SHARE = 0.01;

const WEIGHTS = [...COUPLING[STAGES - 1], DIAGONAL];
const WEIGHED_STAGES = [...WEIGHTS.keys()].filter((stage) => WEIGHTS[stage] !== 0);

/** A point of the quadrature rule that belongs to a step. The weights are shares of the period. */
export interface Node {
  readonly state: State;
  readonly weight: number;
  /** The weight less that in a rule of lower order. */
  readonly errorWeight: number;
}

/** Follows a cycle. It must copy what it keeps. */
export interface Observer {
  /** Is shown each step that is tried, and returns the relative error of what it would add up from that step. */
  tried(nodes: readonly Node[]): number;
  /** The step last tried was taken. It ends at this state, and lasted this share of the period. */
  taken(end: State, share: number): void;
  output(index: number, state: State): void;
  /** Is shown the state just before the end of each interval. */
  arrive(t: number, state: State): void;
}

export interface CycleOptions
  extends Pick<RunOptions, "times" | "errorNorm" | "rateNorm" | "surfaceNorm" | "veto" | "longestStep"> {
  /** The start of the cycle, the switches in it, and its end. */
  readonly bounds: readonly number[];
}

/** What one cycle is asked for. If it `adapts`, it divides the steps of its grid that err by more than `local`. */
export interface Resolution {
  readonly grid: TimeGrid;
  readonly local: number;
  readonly adapts: boolean;
}

/**
 * Steps through one period on a grid of times that is kept from one cycle to the next. The end state is then a smooth
 * function of the start, as Newton's method needs. Integrals that use the steps' own quadrature conserve charge exactly.
 */
export class Cycle {
  readonly period: number;
  private readonly stages: Stages;
  private readonly step: Step;
  private readonly dense: DenseOutput;
  private readonly inner: MutableState[];
  private next = 0;

  constructor(
    system: System,
    private readonly options: CycleOptions,
  ) {
    const { bounds, errorNorm, surfaceNorm, rateNorm } = options;
    this.period = bounds[bounds.length - 1] - bounds[0];
    this.stages = stagesOf(system, errorNorm, surfaceNorm);
    this.step = new Step(this.stages, errorNorm, rateNorm);
    this.dense = new DenseOutput(this.step, errorNorm);
    this.inner = WEIGHED_STAGES.map(() => emptyState(system.size));
  }

  /** Returns the state at the end, or why there is none. */
  run(x: Float64Array, resolution: Resolution, observer: Observer): Float64Array | string {
    const { bounds, times, longestStep } = this.options;
    const { step, stages } = this;
    const { grid, local } = resolution;
    stages.newton.precision = Math.max(1e-14, NEWTON_SHARE * local);
    step.start.x.set(x);
    this.next = 0;
    for (let k = 0; k + 1 < bounds.length; k++) {
      const [from, to] = [bounds[k], bounds[k + 1]];
      const wait = Math.min(to, times[this.next] ?? to) - from;
      const smooth = Math.min(wait, longestStep?.(from) ?? wait);
      grid[k] ??= gradedGrid(Math.max(SHORTEST_SHARE, (Math.sqrt(local) * smooth) / (to - from)));
      step.latest = justBefore(to);
      step.contraction = 1;
      stages.newton.forget();
      const interval = { from, to, wait, grid: grid[k] };
      const failure = this.leave(interval, resolution, observer) ?? this.march(interval, resolution, observer);
      if (failure !== undefined) return failure;
      observer.arrive(to, step.start);
    }
    return step.start.x.slice();
  }

  private leave({ from, to, wait, grid }: Interval, { local, adapts }: Resolution, observer: Observer): Failure {
    const { step, options, period } = this;
    for (; ; startSooner(grid)) {
      const length = (grid.start * (to - from)) / 2;
      const steps = eulerSteps(this.stages, step.start.x, from, length);
      const mayDivide = grid.start > SHORTEST_SHARE;
      if (!steps && mayDivide) continue;
      if (!steps) return stalled(from, period);
      const { x, second, third } = steps;
      const bend = third.map((change, i) => change - second[i]);
      if (adapts && mayDivide && options.errorNorm(bend, x) > local * slackAt(2 * length, wait)) continue;
      const first = x.map((value, i) => value - second[i]);
      const states = [
        { t: from + length, x: first, rate: first.map((value, i) => (value - step.start.x[i]) / length) },
        { t: from + 2 * length, x, rate: second.map((change) => change / length) },
      ];
      observer.tried(states.map((state) => ({ state, weight: length / period, errorWeight: 0 })));
      copyState(states[1], step.start);
      observer.taken(step.start, (2 * length) / period);
      return options.veto?.(step.start);
    }
  }

  private march({ from, to, wait, grid }: Interval, { local, adapts }: Resolution, observer: Observer): Failure {
    const { step, dense, period } = this;
    const { times, veto, longestStep } = this.options;
    const span = to - from;
    for (let k = 0, done = grid.start; k < grid.steps.length; ) {
      const share = grid.steps[k];
      const [length, reached] = [share * span, k === grid.steps.length - 1 ? to : from + (done + share) * span];
      let last = this.next;
      while (times[last] <= reached) last++;
      const isShown = adapts && last > this.next;
      const isTooLong = adapts && length > (longestStep?.(step.start.t) ?? length);
      const own = isTooLong ? Number.NaN : step.attempt(length, Number(isShown), isShown);
      const error = Number.isNaN(own) ? own : Math.max(own, observer.tried(this.nodes()));
      const mayDivide = share > SHORTEST_SHARE && grid.steps.length < LIMITS.periodicSteps;
      const isRough = Number.isNaN(error) || (adapts && mayDivide && error > local * slackAt(reached - from, wait));
      const reason = isRough ? undefined : veto?.(step.end);
      if (reason !== undefined && share < VETO_SHARE * done) return reason;
      if (isRough || reason !== undefined) {
        if (!mayDivide) return reason ?? stalled(step.start.t, period);
        grid.steps.splice(k, 1, share / 2, share / 2);
        continue;
      }
      dense.prepare(last - this.next, NEWTON_SHARE * local);
      for (; this.next < last; this.next++)
        observer.output(this.next, dense.at(((times[this.next] - from) / span - done) / share));
      copyState(step.end, step.start);
      step.start.t = reached;
      observer.taken(step.start, length / period);
      // In steps as long as these, an old Jacobian may be so steep that its corrections look converged.
      if (!this.stages.system.linear) this.stages.newton.forget();
      done += grid.steps[k++];
    }
    return undefined;
  }

  private nodes(): Node[] {
    const { step, inner, period } = this;
    const share = step.length / period;
    return WEIGHED_STAGES.map((stage, k) => ({
      state: step.stage(stage, inner[k]),
      weight: share * WEIGHTS[stage],
      errorWeight: share * ERROR_WEIGHTS[stage],
    }));
  }
}

interface Interval {
  readonly from: number;
  readonly to: number;
  /** From its start to its first output, or else to its end. */
  readonly wait: number;
  readonly grid: IntervalGrid;
}

type Failure = string | undefined;

function slackAt(age: number, wait: number): number {
  return Math.max(1, (EARLY_SHARE * wait) / age);
}

function stalled(t: number, period: number): string {
  const phase = formatQuantity(Math.max(0, t - period), "s");
  return `the time steps cannot get past t = ${phase}. Check that the rate laws and the supply of species can carry the drive there.`;
}
