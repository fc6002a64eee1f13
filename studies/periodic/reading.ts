import type { Node, Observer } from "../../solvers/periodic/cycle.ts";
import type { Moment } from "../../solvers/response/jump.ts";
import type { State } from "../../solvers/time/index.ts";
import type { Equations } from "../equations.ts";
import { relativeError, type Scales } from "../scales.ts";
import { Course } from "../transient/course.ts";
import type { Evolution } from "../transient/evolution.ts";
import type { Recorder } from "../transient/recorder.ts";
import { RunScales } from "../transient/run-scales.ts";
import type { Schedule } from "../transient/schedule.ts";
import { BETWEEN_TIMES_WEIGHT } from "../tuning.ts";
import { lastAtOrBefore } from "../waveform.ts";
import { Means } from "./means.ts";
import type { Phases } from "./phases.ts";

/** A time between switches at which a cycle gives its state, by its index among the asked or the probed times. */
export interface Stop {
  readonly t: number;
  readonly index: number;
  readonly isProbed: boolean;
}

export function stopsOf({ asked, probed }: Phases): Stop[] {
  const stops = [asked, probed].flatMap((schedule) =>
    schedule.times.flatMap((t, index) => (schedule.age(index) > 0 ? { t, index, isProbed: schedule === probed } : [])),
  );
  return stops.sort((a, b) => a.t - b.t);
}

/** What all the readings on one discretisation share. */
export interface Setting {
  readonly equations: Equations;
  readonly phases: Phases;
  readonly stops: readonly Stop[];
  readonly recorder: Recorder;
  /** The asked times whose states are kept. */
  readonly keep: ReadonlySet<number>;
}

/** The outputs of one cycle: at each time that is asked for, and then their means. */
export class Reading implements Observer {
  readonly course: Course;
  readonly probed: Course;
  readonly scales: RunScales;
  readonly meanScales: Scales;
  readonly means: Means;
  readonly meanState: Means;
  /** The relative error of the values that lie exactly on switches. */
  private switchError = 0;
  private readonly arrivals = new Map<number, Moment>();
  private readonly watches: ((x: Float64Array, t: number) => void)[];
  private readonly whole: Float64Array;

  /** The quadrature of each step is held to the `known` scales of the means, from an earlier cycle. */
  constructor(
    private readonly setting: Setting,
    private readonly known: Float64Array | undefined,
  ) {
    const { equations, phases, recorder, keep } = setting;
    const indices = ({ times }: Schedule): number[] => [...times.keys()];
    const { asked, probed } = phases;
    this.scales = new RunScales(equations);
    this.meanScales = equations.newScales();
    this.course = new Course(asked, recorder, this.scales, indices(asked), keep);
    this.probed = new Course(probed, recorder, new RunScales(equations), indices(probed), new Set(indices(probed)));
    this.means = new Means(
      equations.outputs.length,
      ({ t, x, rate }, out) => recorder.read(t, this.head(x), this.head(rate), false, out),
      equations.outputs.flatMap(({ role }, k) => (role === "positivePart" ? k : [])),
    );
    this.meanState = new Means(recorder.dynamics.system.size, ({ x }, out) => out.set(this.head(x)));
    this.watches = equations.inTime.flatMap(({ watch }) => watch?.(recorder.on) ?? []);
    this.whole = new Float64Array(recorder.on.size);
  }

  tried(nodes: readonly Node[]): number {
    this.meanState.tried(nodes);
    return this.means.tried(nodes, this.known);
  }

  taken({ x, t }: State): void {
    const { recorder, phases } = this.setting;
    this.means.taken();
    this.meanState.taken();
    for (const watch of this.watches) watch(recorder.dynamics.scatter(x, this.whole), t - phases.period);
  }

  output(stop: number, { x, rate }: State): void {
    const { index, isProbed } = this.setting.stops[stop];
    (isProbed ? this.probed : this.course).observe(index, this.head(x), this.head(rate));
  }

  arrive(t: number, { x, rate }: State): void {
    const { asked, period } = this.setting.phases;
    const isHere = (time: number): boolean => Math.abs(time - t) <= 1e-12 * t;
    const copy = (): Moment => ({ x: this.head(x).slice(), rate: this.head(rate).slice() });
    for (let index = lastAtOrBefore(asked.times, t * (1 + 1e-12)); isHere(asked.times[index]); index--)
      if (asked.age(index) === 0) this.arrivals.set(index, copy());
    for (const { end } of asked.hidden) if (isHere(end) || isHere(end + period)) this.course.passed.set(end, copy());
  }

  /** Finds the scales, once the cycle is over. A current's mean is judged by its mean size, and not by its peak. */
  finish(): void {
    const { equations, phases, recorder } = this.setting;
    const { system } = recorder.dynamics;
    const { meanScales, means } = this;
    for (const [index, { x }] of this.probed.states) {
      const row = this.probed.row(index);
      meanScales.add(row.map((value, k) => (equations.outputs[k].role === "state" ? value : means.sizes[k])));
      meanScales.addField(recorder.on, system.extend(x));
    }
    for (const [index, { x }] of this.course.states)
      if (phases.asked.age(index) > 0) this.scales.ordinary.addField(recorder.on, system.extend(x));
  }

  /** Adds the values exactly on switches. They cost several factorisations each, so only a last cycle gets them. */
  settle(evolution: Evolution): void {
    for (const [index, arrival] of this.arrivals)
      this.switchError = Math.max(this.switchError, evolution.jump(index, arrival, this.course));
    this.arrivals.clear();
  }

  /** For each time that is asked for, the scale of each output. */
  scalesByTime(): (index: number) => Float64Array {
    return this.scales.byTime(this.meanScales.list().map((scale) => BETWEEN_TIMES_WEIGHT * scale));
  }

  /** Row after row, with the means last. */
  table(): { values: Float64Array; scales: Float64Array } {
    const { course, means } = this;
    const [values, scales] = [0, 1].map(() => new Float64Array(course.values.length + means.values.length));
    const scalesAt = this.scalesByTime();
    for (const index of this.setting.phases.asked.times.keys())
      scales.set(scalesAt(index), index * means.values.length);
    values.set(course.values);
    values.set(means.values, course.values.length);
    scales.set(this.meanScales.list(), course.values.length);
    return { values, scales };
  }

  /** The relative errors that neither a finer grid of times nor a finer mesh cures: on switches, and of rounding. */
  otherError(): number {
    const { course, setting } = this;
    const { asked } = setting.phases;
    const scalesAt = this.scalesByTime();
    const unsettled = [...course.unsettled].map(([index, errors]) => relativeError(errors, scalesAt(index)));
    const [[first, { x, rate }]] = this.probed.states;
    const rounding = setting.recorder.rounding(setting.phases.probed.times[first], x, rate);
    const ofRounding = Math.max(...[scalesAt(-1), this.meanScales.list()].map((each) => relativeError(rounding, each)));
    // The wait after a switch is known only to the rounding of a time in the second period.
    const youngest = asked.times.reduce((least, t, k) => Math.min(least, asked.age(k) / t || 1), 1);
    return this.switchError + Math.max(0, ...unsettled) + ofRounding + Number.EPSILON / youngest;
  }

  /** How far its outputs lie from another cycle's. At a single time, a total current stands for its positive part. */
  distanceFrom(other: Reading): number {
    const { outputs } = this.setting.equations;
    const [{ values, scales }, earlier] = [this.table(), other.table()];
    const isLeftOut = (k: number): boolean =>
      k < this.course.values.length && outputs[k % outputs.length].role === "positivePart";
    return relativeError(
      values.map((value, k) => (isLeftOut(k) ? 0 : value - earlier.values[k])),
      scales,
    );
  }

  /** Leaves out the unknowns that hold the past of a constant-phase element. */
  private head(x: Float64Array): Float64Array {
    return x.subarray(0, this.setting.recorder.dynamics.system.size);
  }
}
