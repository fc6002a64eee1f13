import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { weightedNorm } from "../../solvers/nonlinear/newton.ts";
import type { Dynamics } from "../../solvers/response/dynamics.ts";
import { FractionalSystem } from "../../solvers/response/fractional.ts";
import type { Moment } from "../../solvers/response/jump.ts";
import {
  type ErrorNorm,
  integrate,
  justBefore,
  SplitSystem,
  type State,
  toTolerance,
} from "../../solvers/time/index.ts";
import type { Equations } from "../equations.ts";
import { FRACTIONAL_SHARE, MOST_TIME_OVERRUN, SHORTEST_STEP, SLACK } from "../tuning.ts";
import { mergeTimes } from "../waveform.ts";
import type { Course } from "./course.ts";
import type { RunNorm } from "./norm.ts";
import type { Schedule } from "./schedule.ts";
import type { Sensitivity } from "./sensitivity.ts";

export interface Outcome {
  /** Of the integration in time. */
  readonly error: number;
  /** Why the run ended early, and when. */
  readonly stop?: { readonly reason: string; readonly time: number };
  /** The moment at which it met its `until`. */
  readonly event?: State;
}

/** Is told the time that a long run has reached. */
export type TimeReached = (time: number) => void;

/** What the passes of a transient hand on to one another. */
export interface PassHistory {
  readonly norm: RunNorm;
  /**
   * The integrator is asked for this many times the error that is wanted. Its estimate comes out as a nearly constant
   * fraction of what it is asked for, so each run sets this for the next.
   */
  slack: number;
  /** False once a mode has been seen to oscillate or grow, which a superposition cannot follow. */
  maySuperpose: boolean;
  /** How much more accurate than usual each response must be, since they cancel or an output magnifies them. */
  cancellation: number;
  readonly onTime?: TimeReached;
}

/** So many unknowns times steps, which is some tenths of a second of work, pass between two reports of progress. */
const WORK_PER_REPORT = 3e5;
/** The work of a step that is the same for any mesh, in unknowns. */
const STEP_OVERHEAD = 100;

/** Takes the equations through time in steps. */
export class Stepper {
  /** Holds the steps to the outputs that magnify their errors. */
  sensitivity: Sensitivity | undefined;
  /** A curved output may be very steep between the times, as a pH is while a front passes. It counts only at those times. */
  curved: Sensitivity | undefined;
  /** Set by the first run, if a constant-phase element needs it. */
  fractional: FractionalSystem | undefined;

  constructor(
    private readonly equations: Equations,
    private readonly schedule: Schedule,
    private readonly on: Discretisation,
    private readonly dynamics: Dynamics,
    private readonly history: PassHistory,
    private readonly tolerance: number,
    private readonly isRough: boolean,
  ) {}

  /** Records the times between switches in `course`. For those on a switch, `befores` holds the state just before it. */
  run(first: Float64Array, indices: readonly number[], course: Course): Outcome & { befores: [number, Moment][] } {
    const { schedule, dynamics, equations, history, sensitivity, curved } = this;
    const { norm } = history;
    const { times } = schedule;
    const final = times[indices[indices.length - 1]];
    const between = indices.filter((k) => schedule.age(k) > 0);
    const onSwitch = new Map(indices.filter((k) => schedule.age(k) === 0).map((k) => [times[k], k]));
    const befores = new Map<number, Moment>();
    const restarts = mergeTimes(schedule.switches, schedule.spikes).filter((t) => t > 0 && t < final);
    const neglected = Math.max(1e-12, FRACTIONAL_SHARE * this.tolerance);
    if (dynamics.orders.some((order) => order < 1)) {
      const last = times[times.length - 1] || 1;
      const shortest = times.reduce((least, _, k) => Math.min(least, schedule.age(k) || least), last / 1000);
      this.fractional ??= new FractionalSystem(dynamics, 1 / last, 10 / shortest, neglected);
    }
    const { fractional } = this;
    const system = fractional ?? dynamics.system;
    const head = (x: Float64Array): Float64Array => fractional?.head(x) ?? x;
    const { inTime } = equations;
    const vetoes = inTime.flatMap(({ veto }) => veto?.(this.on) ?? []);
    const whole = new Float64Array(this.on.size);
    const veto = ({ x, t }: State): string | undefined => {
      dynamics.scatter(head(x), whole);
      return vetoes.map((each) => each(whole, t)).find(Boolean);
    };
    const { until } = equations;
    const row = until ? dynamics.kept.indexOf(this.on.indexOf(until.unknown)) : -1;
    const surfaceNorm = system instanceof SplitSystem ? this.normOn(system.surface) : undefined;
    const start = new Float64Array(system.size);
    start.set(first);
    const shortestStep = this.shortestStep(indices);
    let { slack } = history;
    const attempt = (aim: number): { errorEstimate: number } & Omit<Outcome, "error"> => {
      const latest = { x: first.slice(), rate: new Float64Array(first.length) };
      const copied = ({ x, rate }: Moment): Moment => ({ x: head(x).slice(), rate: head(rate).slice() });
      let [origin, work] = [0, 0];
      const pass = ({ t, x, rate }: State): void => {
        if (course.scaleFloors)
          course.pass(justBefore(t), { x: head(x), rate: head(rate) }, schedule.shareOfWait(origin, t));
      };
      const tolerance = history.slack * aim;
      const watches = inTime.flatMap(({ watch }) => watch?.(this.on) ?? []);
      sensitivity?.moveTo(first, 0);
      const { errorEstimate, ending, reason, last, drift } = integrate(system, start, {
        times: [...between.map((k) => times[k]), ...(onSwitch.has(final) ? [final] : [])],
        switches: restarts,
        trains: schedule.trains,
        hasBranches: equations.has("hasBranches"),
        shownBefore: new Set(onSwitch.keys()),
        tolerance,
        longestStep: schedule.hasFormula ? (t) => schedule.longestStep(t, this.isRough) : undefined,
        shortestStep,
        errorNorm: (error, x, shift = 0) =>
          Math.max(norm.measure(head(error), head(x)), sensitivity?.ofState(head(error), shift) ?? 0),
        rateNorm: sensitivity?.readsRate ? (error) => sensitivity.ofRate(head(error)) : undefined,
        shownNorm: curved && ((errors, { x, t }) => curved.at(head(x), t, errors.map(head))),
        surfaceNorm,
        event: until && (({ x }) => x[row] / until.value - 1),
        veto: vetoes.length > 0 ? veto : undefined,
        explainStall: ({ x, rate, t }) => (t > origin ? this.explainStall(head(x), head(rate), t) : undefined),
        enter(from) {
          origin = from;
          if (schedule.hidden.some(({ end }) => end === from)) course.passed.set(from, latest.x.slice());
          if (onSwitch.has(from)) befores.set(from, copied(latest));
        },
        left: course.scaleFloors && pass,
        stepped: (state) => {
          const { x, rate, t } = state;
          latest.x.set(head(x));
          latest.rate.set(head(rate));
          for (const watch of watches) watch(dynamics.scatter(latest.x, whole), t);
          norm.note(latest.x);
          sensitivity?.moveTo(latest.x, t);
          pass(state);
          work += STEP_OVERHEAD + x.length;
          if (work < WORK_PER_REPORT) return;
          work = 0;
          history.onTime?.(t);
        },
        output(k, state) {
          if (k < between.length) course.observe(between[k], head(state.x), head(state.rate));
          else befores.set(final, copied(state));
        },
      });
      slack = Math.max(SLACK.least, Math.min(SLACK.most, (SLACK.aim * tolerance) / errorEstimate));
      const event = ending === "event" ? { t: last.t, ...copied(last) } : undefined;
      // Between switches, an error in the unknown that ends the run moves the moment, and everything else with it.
      const delay = event && !schedule.switches.includes(event.t) ? Math.abs(drift[row] / event.rate[row]) || 0 : 0;
      const ofDelay = event && delay > 0 ? Math.min(1, delay / event.t + delay * norm.measure(event.rate, event.x)) : 0;
      return {
        errorEstimate: errorEstimate + ofDelay + (fractional ? neglected : 0),
        event,
        stop: reason === undefined ? undefined : { reason, time: last.t },
      };
    };
    befores.set(0, { x: first, rate: new Float64Array(first.length) });
    const enough = this.isRough ? 1 : MOST_TIME_OVERRUN * this.tolerance;
    const { errorEstimate: error, ...ending } =
      final === 0 ? { errorEstimate: 0 } : toTolerance(this.tolerance, attempt, enough);
    // A rough run's long steps may underestimate their error, so it may only lower the slack.
    history.slack = this.isRough ? Math.min(slack, history.slack) : slack;
    const arrivals = [...onSwitch].flatMap(([t, index]): [number, Moment][] => {
      const before = befores.get(t);
      return before ? [[index, before]] : [];
    });
    return { error, ...ending, befores: arrivals };
  }

  private explainStall(x: Float64Array, rate: Float64Array, t: number): string | undefined {
    const { system } = this.dynamics;
    const ahead = (distance: number): Float64Array => {
      const time = distance / weightedNorm(system.weights, rate);
      return system.extend(x.map((value, i) => value + (time * rate[i] || 0)));
    };
    return this.equations.inTime.map(({ explainStall }) => explainStall?.(this.on, ahead, t)).find(Boolean);
  }

  /** Throws if a time follows its switch so closely that no step could reach it. */
  private shortestStep(indices: readonly number[]): number {
    const { equations, schedule } = this;
    const shortest = SHORTEST_STEP / Math.min(...equations.chargingRates);
    const early = indices.find((k) => schedule.age(k) > 0 && schedule.age(k) < shortest);
    if (early === undefined) return shortest;
    throw new SolveError(
      `t = ${formatQuantity(schedule.times[early], "s")} lies ${formatQuantity(schedule.age(early), "s")} after a switch, and the cell takes about ${formatQuantity(shortest / SHORTEST_STEP, "s", 1)} to charge, so rounding would swamp a time step that short. Ask for the switch itself, or for a later time.`,
    );
  }

  private normOn(unknowns: Int32Array): ErrorNorm {
    const [own, magnified] = [this.history.norm.on(unknowns), this.sensitivity?.on(unknowns)];
    return (error, x, shift = 0) => Math.max(own(error, x), magnified?.(error, shift) ?? 0);
  }
}
