import type { Dynamics } from "../../../solvers/response/dynamics.ts";

/** Unknowns this much smaller than the largest, against their own scales, are held to an absolute error. */
const FLOOR = 1e-7;
/** About the largest value of a shape function above degree 1. */
const HIGHER_SHARE = 0.3;

/**
 * Measures errors against the largest values that the run has reached, within each group of like unknowns: currents,
 * each field's deviations, and the border unknowns of each scale.
 */
export class RunNorm {
  private group = new Int32Array(0);
  private higher = new Int32Array(0);
  private origin: Float64Array = new Float64Array(0);
  private readonly keys = new Map<number, number>();
  private readonly reached: number[] = [];
  private readonly scales: number[] = [];
  private readonly now: number[] = [];
  private readonly worst: number[] = [];

  /** `caution` is what the errors of time steps are multiplied by. */
  constructor(readonly caution: number) {}

  /** Takes up a new discretisation, and keeps the sizes that it has seen. */
  attach({ kept, weights, assembly }: Dynamics, start: Float64Array, currents: readonly number[]): void {
    const isCurrent = new Set(currents);
    this.group = kept.map((unknown, i) => {
      if (weights[i] === 0 && !isCurrent.has(unknown)) return -1;
      const key = unknown < assembly.borderSize ? -weights[i] + 0 : weights[i];
      if (!this.keys.has(key)) {
        this.keys.set(key, this.reached.push(0) - 1);
        this.scales.push(weights[i] === 0 ? 0 : 1 / weights[i]);
      }
      return this.keys.get(key) ?? -1;
    });
    this.higher = kept.map((unknown) => assembly.modes?.[unknown] ?? 0);
    // Potentials count from where they began, so that a common shift changes nothing.
    this.origin = start.map((value, i) => (kept[i] < assembly.borderSize && weights[i] > 0 ? value : 0));
    this.note(start);
  }

  note(x: Float64Array): void {
    this.largest(x, this.origin, this.now);
    for (let g = 0; g < this.reached.length; g++) this.reached[g] = Math.max(this.reached[g], this.now[g]);
  }

  measure(error: Float64Array, x: Float64Array): number {
    const { now, worst, reached, scales } = this;
    this.largest(x, this.origin, now);
    this.largest(error, null, worst);
    let overall = 1e-8;
    for (let g = 0; g < reached.length; g++) {
      now[g] = Math.max(now[g], scales[g] > 0 ? reached[g] : Math.min(reached[g], this.mostCurrent));
      if (scales[g] > 0) overall = Math.max(overall, now[g] / scales[g]);
    }
    let norm = 0;
    for (let g = 0; g < reached.length; g++) {
      const size =
        scales[g] > 0 ? Math.max(now[g], FLOOR * overall * scales[g]) : Math.max(now[g], this.leastCurrent * overall);
      norm = Math.max(norm, worst[g] && worst[g] / size);
    }
    return norm;
  }

  /** A spike that no output sees must not excuse the errors of those that follow it, so it counts only up to this. */
  mostCurrent = Number.POSITIVE_INFINITY;

  /** What errors in small currents are relative to. */
  get currentScale(): number {
    return Math.min(this.reached[this.scales.indexOf(0)] ?? 0, this.mostCurrent);
  }

  /** The current below which errors count absolutely, for each unit of scaled potential. */
  leastCurrent = 0;

  private largest(x: Float64Array, origin: Float64Array | null, out: number[]): void {
    const { group, higher } = this;
    for (let g = 0; g < this.reached.length; g++) out[g] = 0;
    for (let i = 0; i < x.length; i++) {
      if (group[i] < 0) continue;
      // Just after a step the higher coefficients are far larger than the field, so they set no scale.
      const size = origin ? (higher[i] ? 0 : x[i] - origin[i]) : higher[i] ? HIGHER_SHARE * x[i] : x[i];
      out[group[i]] = Math.max(out[group[i]], Math.abs(size));
    }
  }
}
