import { SolveError } from "../../base/errors.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import type { State } from "../../solvers/time/index.ts";
import type { Until } from "../physics.ts";
import type { Recorder } from "./recorder.ts";

/** An output that starts this near to its value, as a part of that value, starts on neither side of it. */
const AT_VALUE = 1e-9;
/** If the value is zero, an output that has kept this much nearer to it than it now is was only rounding. */
const ROUNDING_SHARE = 1e-6;

/** The moment at which a run met its `until`. */
export interface Event extends State {
  /** Which of the conditions it met. */
  readonly condition: number;
  /** A state just before or after, from which the rates of the outputs follow. There is none on a switch. */
  readonly near?: State;
}

interface Watched {
  readonly output: number;
  readonly value: number;
  /** 1 while the output is above its value, −1 while it is below, and 0 until it has left it. */
  side: number;
  /** The greatest distance from the value on that side, and the first. */
  farthest: number;
  first: number;
}

/** Watches for the moment at which an output first crosses a value. Its states are those of the system that is stepped. */
export class Crossing {
  private readonly watched: Watched[];
  /** The scales of the outputs, once a run has found them. */
  scales: Float64Array | undefined;

  /** `afterStart` gives the state just after t = 0, which says on which side each output starts. */
  constructor(
    private readonly until: readonly Until[],
    private readonly recorder: Recorder,
    private readonly afterStart: () => State,
  ) {
    this.watched = until.map(({ isOf, value }) => ({
      output: recorder.outputs.findIndex(isOf),
      value,
      side: 0,
      farthest: 0,
      first: 0,
    }));
  }

  /** Begins a run. */
  begin(): void {
    for (const [k, each] of this.watched.entries())
      Object.assign(each, { side: this.until[k].rises ? -1 : 0, farthest: 0, first: 0 });
    if (this.until.every(({ rises }) => rises)) return;
    let start: State;
    try {
      start = this.afterStart();
    } catch (error) {
      // The first step decides instead.
      if (error instanceof SolveError) return;
      throw error;
    }
    this.stepped(start);
  }

  /** Takes in a state that the run has reached. */
  stepped(state: State): void {
    for (const each of this.watched) {
      const gap = this.gapOf(each, state);
      if (!this.hasSide(each, gap) && Math.abs(gap) > AT_VALUE * Math.abs(each.value))
        Object.assign(each, { side: Math.sign(gap), first: Math.abs(gap) });
      each.farthest = Math.max(each.farthest, each.side * gap || 0);
    }
  }

  /** Negative until a condition is met. */
  readonly distance = (state: State): number => Math.max(...this.distances(state));

  eventAt(last: State, near: State | undefined): Event {
    const distances = this.distances(last);
    return { ...last, near, condition: distances.indexOf(Math.max(...distances)) };
  }

  /** The place among the outputs of the one that ended the run. */
  outputOf({ condition }: Event): number {
    return this.watched[condition].output;
  }

  /**
   * An error in the output that ends the run moves the moment, and all the other outputs with it. This gives the error that
   * would move the time by itself, or another output by its scale.
   */
  scaleAt(event: Event): number {
    const { recorder, scales } = this;
    const { near } = event;
    if (!near) return Number.POSITIVE_INFINITY;
    const [now, then] = [event, near].map(({ t, x, rate }) => {
      const row = new Float64Array(recorder.outputs.length);
      recorder.read(t, x, rate, false, row);
      return row;
    });
    const rates = now.map((value, k) => Math.abs((value - then[k]) / (event.t - near.t)));
    const fastest = rates.reduce((most, rate, k) => Math.max(most, (scales && rate / scales[k]) || 0), 1 / event.t);
    return rates[this.outputOf(event)] / fastest || Number.POSITIVE_INFINITY;
  }

  /** What an error `drift` of the state does to the output that ended the run. */
  moveBy(event: Event, drift: Float64Array): number {
    const { recorder } = this;
    const gradient = new Float64Array(recorder.on.size);
    recorder.readOne(this.outputOf(event), event, gradient);
    return Math.abs(dot(recorder.dynamics.condense(gradient), drift));
  }

  private distances(state: State): number[] {
    return this.watched.map((each) => {
      const gap = this.gapOf(each, state);
      return this.hasSide(each, gap) && !Number.isNaN(gap)
        ? (-each.side * gap) / (Math.abs(each.value) || each.first)
        : -1;
    });
  }

  private hasSide({ side, value, farthest }: Watched, gap: number): boolean {
    return side !== 0 && (value !== 0 || !(farthest < ROUNDING_SHARE * Math.abs(gap)));
  }

  private gapOf({ output, value }: Watched, state: State): number {
    return this.recorder.readOne(output, state) - value;
  }
}
