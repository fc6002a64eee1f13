import type { Moment } from "../../../solvers/response/jump.ts";
import type { Reading } from "../../cell/readings.ts";
import type { Scales } from "../../cell/scales.ts";
import type { Recorder } from "./recorder.ts";
import type { Schedule } from "./schedule.ts";

/** A state of the system that is stepped. */
export interface Kept {
  readonly x: Float64Array;
  readonly rate?: Float64Array;
}

/** The largest current that flows against the total of its electrode. */
function counterflow(readings: readonly Reading[], row: Float64Array): number {
  let most = 0;
  for (let k = 0; k < row.length; k++)
    if (readings[k].kind === "anodic") most = Math.max(most, row[k] - Math.max(0, row[k - 1]) || 0);
  return most;
}

/** The error of readings taken an instant after a switch, by how far they move in the next, relative to their scales. */
export function driftOf(now: Float64Array, later: Float64Array, scales: Float64Array): number {
  return now.reduce((most, value, k) => Math.max(most, (3 * Math.abs(value - later[k])) / scales[k] || 0), 0);
}

/** What one run leaves: the readings at a list of times, and the states at a few. */
export class Course {
  /** Row after row. Those that the run did not show are NaN. */
  readonly values: Float64Array;
  readonly states = new Map<number, Kept>();
  /** The readings an instant later, on each switch whose state is not yet still. */
  readonly unsettled = new Map<number, Float64Array>();
  /** The time at which most current flows against the total of its electrode, if any does. Its state is kept too. */
  mixed: number | undefined;
  private against = 0;
  private readonly tried = new Set<number>();
  private readonly rowOf: Map<number, number>;

  constructor(
    private readonly schedule: Schedule,
    private readonly recorder: Recorder,
    private readonly scales: Scales,
    indices: readonly number[],
    private readonly keep: ReadonlySet<number>,
  ) {
    this.values = new Float64Array(indices.length * recorder.readings.length).fill(Number.NaN);
    this.rowOf = new Map(indices.map((index, row) => [index, row]));
  }

  row(index: number): Float64Array {
    const { length } = this.recorder.readings;
    const first = (this.rowOf.get(index) ?? 0) * length;
    return this.values.subarray(first, first + length);
  }

  /** Judges an instant on a switch, and keeps nothing. Only the first sets scales, for a shorter one may be all rounding. */
  drift(index: number, now: Moment, later: Moment): number {
    const rows = [now, later].map((moment) => this.onSwitch(index, moment));
    if (!this.tried.has(index)) for (const row of rows) this.scales.add(row);
    this.tried.add(index);
    return driftOf(rows[0], rows[1], this.scales.list());
  }

  private onSwitch(index: number, { x, rate }: Moment): Float64Array {
    const row = new Float64Array(this.recorder.readings.length);
    this.recorder.read(this.schedule.times[index], x, rate, true, row);
    return row;
  }

  /** On a switch whose state is not yet still somewhere, `later` is that of the next instant; few readings notice. */
  readonly observe = (index: number, x: Float64Array, rate?: Float64Array, later?: Moment): void => {
    const { schedule, recorder, scales, states, keep } = this;
    const [t, row, onSwitch] = [schedule.times[index], this.row(index), schedule.age(index) === 0];
    recorder.read(t, x, rate, onSwitch, row);
    scales.add(row);
    if (later) {
      const moved = this.onSwitch(index, later);
      scales.add(moved);
      this.unsettled.set(index, moved);
    }
    const against = onSwitch ? 0 : counterflow(recorder.readings, row);
    if (against > this.against) {
      if (this.mixed !== undefined && !keep.has(this.mixed)) states.delete(this.mixed);
      [this.against, this.mixed] = [against, index];
    }
    if (keep.has(index) || this.mixed === index) states.set(index, { x: x.slice(), rate: rate?.slice() });
  };
}
