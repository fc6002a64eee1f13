import type { Dynamics } from "../../solvers/response/dynamics.ts";
import { HIGHER_DEGREE_WEIGHT, NORM_FLOOR } from "../tuning.ts";

interface Unknowns {
  /** −1 for one that is not measured. */
  readonly group: Int32Array;
  /** 1 for a shape function above degree 1. */
  readonly higher: Int32Array;
  readonly origin: Float64Array;
}

/** Sets `now` and `worst` to the largest value and the largest error in each group. */
function largest(
  { group, higher, origin }: Unknowns,
  x: Float64Array,
  error: Float64Array,
  now: Float64Array,
  worst: Float64Array,
): void {
  for (let g = 0; g < now.length; g++) now[g] = worst[g] = 0;
  for (let i = 0; i < x.length; i++) {
    const g = group[i];
    if (g < 0) continue;
    let off = Math.abs(error[i]);
    // Just after a step the higher coefficients are far larger than the field, so they set no scale.
    if (higher[i]) off *= HIGHER_DEGREE_WEIGHT;
    else now[g] = Math.max(now[g], Math.abs(x[i] - origin[i]));
    if (!(off <= worst[g])) worst[g] = Math.max(worst[g], off);
  }
}

/**
 * Measures errors against the largest values that the run has reached, within each group of like unknowns: currents,
 * each field's deviations, and the border unknowns of each scale.
 */
export class RunNorm {
  private all: Unknowns = { group: new Int32Array(0), higher: new Int32Array(0), origin: new Float64Array(0) };
  private readonly keys = new Map<number, number>();
  private readonly reached: number[] = [];
  private readonly scales: number[] = [];
  private now = new Float64Array(0);
  private worst = new Float64Array(0);
  /** Caps the scale of the currents. A spike between the reported times would otherwise excuse the errors of all that follows. */
  mostCurrent = Number.POSITIVE_INFINITY;

  /** Errors count absolutely in a current below `leastCurrent` times the largest unknown, relative to that unknown's scale. */
  constructor(private readonly leastCurrent: number) {}

  /** Takes up a new discretisation, and keeps the sizes that it has seen. */
  attach({ kept, weights, assembly }: Dynamics, start: Float64Array, currents: readonly number[]): void {
    const isCurrent = new Set(currents);
    const group = kept.map((unknown, i) => {
      if (weights[i] === 0 && !isCurrent.has(unknown)) return -1;
      const key = unknown < assembly.borderSize ? -weights[i] + 0 : weights[i];
      if (!this.keys.has(key)) {
        this.keys.set(key, this.reached.push(0) - 1);
        this.scales.push(weights[i] === 0 ? 0 : 1 / weights[i]);
      }
      return this.keys.get(key) ?? -1;
    });
    const higher = kept.map((unknown) => assembly.modes?.[unknown] ?? 0);
    // Potentials count from where they began, so that a common shift changes nothing.
    const origin = start.map((value, i) => (kept[i] < assembly.borderSize && weights[i] > 0 ? value : 0));
    this.all = { group, higher, origin };
    this.now = new Float64Array(this.reached.length);
    this.worst = new Float64Array(this.reached.length);
    this.note(start);
  }

  note(x: Float64Array, unknowns = this.all): void {
    largest(unknowns, x, x, this.now, this.worst);
    for (let g = 0; g < this.reached.length; g++) this.reached[g] = Math.max(this.reached[g], this.now[g]);
  }

  /** Returns a function that forgets whatever is noted from now on. */
  checkpoint(): () => void {
    const before = [...this.reached];
    return () => void this.reached.splice(0, before.length, ...before);
  }

  /** What `note` and `measure` need for vectors that hold only some of the unknowns. */
  among(unknowns: Int32Array, { group, higher, origin } = this.all): Unknowns {
    return {
      group: unknowns.map((i) => group[i]),
      higher: unknowns.map((i) => higher[i]),
      origin: Float64Array.from(unknowns, (i) => origin[i]),
    };
  }

  /** The measure for such vectors. Their unknowns are counted among those of `within`. */
  on(unknowns: Int32Array, within = this.all): (error: Float64Array, x: Float64Array) => number {
    const some = this.among(unknowns, within);
    return (error, x) => this.measure(error, x, some);
  }

  measure(error: Float64Array, x: Float64Array, unknowns = this.all): number {
    const { now, worst, reached, scales } = this;
    largest(unknowns, x, error, now, worst);
    let overall = 1e-8;
    for (let g = 0; g < reached.length; g++) {
      now[g] = Math.max(now[g], scales[g] > 0 ? reached[g] : Math.min(reached[g], this.mostCurrent));
      if (scales[g] > 0) overall = Math.max(overall, now[g] / scales[g]);
    }
    let norm = 0;
    for (let g = 0; g < reached.length; g++) {
      const size =
        scales[g] > 0
          ? Math.max(now[g], NORM_FLOOR * overall * scales[g])
          : Math.max(now[g], Math.min(this.leastCurrent * overall, this.mostCurrent));
      norm = Math.max(norm, worst[g] && worst[g] / size);
    }
    return norm;
  }

  /** What errors in small currents are relative to. */
  get currentScale(): number {
    const reached = this.reached[this.scales.indexOf(0)];
    return reached === undefined ? 0 : Math.min(Math.max(reached, this.leastCurrent), this.mostCurrent);
  }
}
