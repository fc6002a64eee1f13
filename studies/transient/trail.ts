import type { ReducedModel } from "../../solvers/reduced/model.ts";
import type { Moment } from "../../solvers/response/jump.ts";
import type { RunNorm } from "./norm.ts";
import type { Schedule } from "./schedule.ts";

/** Beyond this many states, every other one is dropped. */
const MOST_VISITS = 1000;

/** A state of a reduced model. */
export interface Visit extends Moment {
  readonly t: number;
  /** The time since the last switch, and that as a part of the wait from the switch to the next reported time. */
  readonly age: number;
  readonly share: number;
}

/** The states that a run of a reduced model has shown. They are small enough to keep, so a few can be chosen afterwards. */
export class Trail {
  visits: Visit[] = [];
  /** The states at those of the `compared` times that lie between switches, by their index. */
  readonly states = new Map<number, Moment>();
  /** Of its steps. */
  readonly lengths: Map<number, number[]>;
  tolerance = 0;
  private stride = 1;
  private count = 0;

  constructor(
    readonly model: ReducedModel,
    private readonly schedule: Schedule,
    readonly compared: ReadonlySet<number> = new Set(),
    /** The run whose steps this one repeats. */
    readonly leader?: Trail,
  ) {
    this.lengths = leader?.lengths ?? new Map();
  }

  begin(tolerance: number): void {
    [this.tolerance, this.visits, this.stride, this.count] = [tolerance, [], 1, 0];
  }

  /** Takes in the state at t, which follows the switch at `from`. If it is a reported time, it has an `index`. */
  add(t: number, { x, rate }: Moment, from: number, index = -1): void {
    if (this.compared.has(index)) this.states.set(index, { x: x.slice(), rate: rate.slice() });
    // The golden ratio keeps the choice from falling on the same phase of every cycle.
    if (!(t > from) || (this.count++ * 0.6180339887498949) % 1 >= 1 / this.stride) return;
    const share = this.schedule.shareOfWait(from, t);
    if (this.visits.push({ t, age: t - from, share, x: x.slice(), rate: rate.slice() }) < MOST_VISITS) return;
    this.visits = this.visits.filter((_, k) => (k * 0.6180339887498949) % 1 < 0.5);
    this.stride *= 2;
  }

  /** The last state, the one nearest to its switch, and then at each turn the one that is least like those chosen. */
  mostDistinct(count: number, norm: RunNorm): Visit[] {
    const { visits } = this;
    const unknowns = norm.among(this.model.kept);
    const youngest = visits.reduce(
      (best, each) => (each.age / each.share < best.age / best.share ? each : best),
      visits[0],
    );
    const chosen = [...new Set([visits[visits.length - 1], youngest])].filter(Boolean);
    const distances = new Float64Array(visits.length).fill(Number.POSITIVE_INFINITY);
    const difference = new Float64Array(this.model.kept.length);
    for (let k = 0; k < chosen.length && chosen.length < count; k++) {
      let furthest = 0;
      visits.forEach(({ x, share }, j) => {
        for (let i = 0; i < x.length; i++) difference[i] = x[i] - chosen[k].x[i];
        distances[j] = Math.min(distances[j], share * norm.measure(difference, x, unknowns));
        if (distances[j] > distances[furthest]) furthest = j;
      });
      if (k === chosen.length - 1 && distances[furthest] > 0) chosen.push(visits[furthest]);
    }
    return chosen;
  }
}
