import type { Measure } from "../../../forms/discretisation.ts";
import { dot } from "../../../solvers/dot.ts";
import type { Dynamics } from "../../../solvers/response/dynamics.ts";
import type { Reading } from "../../cell/readings.ts";

/** A shift so large that nothing but the derivative by the rate is left in a gradient. */
const OVERWHELMING = 1e60;

/** A reading's derivatives by the state and by its rate, over its scale. */
interface Slopes {
  readonly byState: Float64Array;
  readonly byRate: Float64Array;
}

/** It is no unknown that the norm of a run measures, and a rate law or a double layer may magnify their errors in it. */
export function isMagnified({ kind, affine }: Reading): boolean {
  return kind === "current" ? !affine : kind !== "potential" && kind !== "concentration" && kind !== "anodic";
}

function worst(all: readonly Slopes[], error: Float64Array, ofState: number, ofRate: number): number {
  let most = 0;
  for (const { byState, byRate } of all) {
    const moved = (ofState && ofState * dot(byState, error)) + (ofRate && ofRate * dot(byRate, error));
    most = Math.max(most, Math.abs(moved));
  }
  return most;
}

/** A slope that reaches beyond the unknowns is left out. It is a gradient's, which the rest would cancel by following them. */
function restrict(slope: Float64Array, unknowns: Int32Array, out: Float64Array): Float64Array {
  let beyond = 0;
  for (let i = 0; i < slope.length; i++) if (slope[i] !== 0) beyond++;
  for (let i = 0; i < unknowns.length; i++) {
    out[i] = slope[unknowns[i]];
    if (out[i] !== 0) beyond--;
  }
  return beyond > 0 ? out.fill(0) : out;
}

/** How far the errors of a time step move such readings, relative to their scales. */
export class Sensitivity {
  private readonly watched: (Slopes & { readonly measure: Measure; readonly scale: number; readonly bends: boolean })[];
  private readonly surfaces: { readonly unknowns: Int32Array; readonly slopes: Slopes[] }[] = [];
  private readonly whole: Float64Array;
  private readonly gradient: Float64Array;

  constructor(
    private readonly dynamics: Dynamics,
    readings: readonly Reading[],
    measures: readonly Measure[],
    scales: Float64Array,
    start: Float64Array,
  ) {
    this.whole = dynamics.scatter(start, new Float64Array(dynamics.assembly.size));
    this.gradient = new Float64Array(this.whole.length);
    this.watched = readings.flatMap((reading, k) => {
      const [measure, scale] = [measures[k], scales[k]];
      if (!isMagnified(reading) || !(scale > 0 && Number.isFinite(scale))) return [];
      const byState = this.slopeOf(measure, 0, 0, scale);
      const byRate = this.slopeOf(measure, 0, OVERWHELMING, scale).map(
        (slope, i) => (slope - byState[i]) / OVERWHELMING,
      );
      return { measure, scale, byState, byRate, bends: Boolean(reading.local) };
    });
  }

  /** Takes the slopes of the rate laws at a new state. */
  moveTo(x: Float64Array, t: number): void {
    if (this.watched.length === 0 || this.dynamics.system.linear) return;
    this.dynamics.scatter(x, this.whole);
    for (const { measure, scale, byState, bends } of this.watched)
      if (bends) byState.set(this.slopeOf(measure, t, 0, scale));
    for (const { unknowns, slopes } of this.surfaces)
      for (const [k, { byState }] of slopes.entries()) restrict(this.watched[k].byState, unknowns, byState);
  }

  /** For an error in the state, which brings `shift` times itself to the rate. */
  ofState(error: Float64Array, shift: number): number {
    return worst(this.watched, error, 1, shift);
  }

  ofRate(error: Float64Array): number {
    return worst(this.watched, error, 0, 1);
  }

  /** `ofState` for vectors that hold only some of the unknowns. */
  on(unknowns: Int32Array): (error: Float64Array, shift: number) => number {
    const some = (all: Float64Array): Float64Array => restrict(all, unknowns, new Float64Array(unknowns.length));
    const slopes = this.watched.map(({ byState, byRate }) => ({ byState: some(byState), byRate: some(byRate) }));
    this.surfaces.push({ unknowns, slopes });
    return (error, shift) => worst(slopes, error, 1, shift);
  }

  private slopeOf(measure: Measure, t: number, shift: number, scale: number): Float64Array {
    measure(this.whole, t, this.gradient.fill(0), undefined, shift);
    const slope = this.dynamics.condense(this.gradient);
    for (let i = 0; i < slope.length; i++) slope[i] /= scale;
    return slope;
  }
}
