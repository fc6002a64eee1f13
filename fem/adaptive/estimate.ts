import { doubles } from "../../base/pool.ts";
import type { Sample } from "../../forms/discretisation.ts";
import type { Corners } from "../corners.ts";
import type { Space } from "../space.ts";
import { FarTips } from "./far-tips.ts";
import { type Extrapolation, LeafErrors } from "./leaf-errors.ts";
import { Norms } from "./norms.ts";
import { RoughData } from "./rough-data.ts";

// The error of an output is a(u − uₕ, z − zₕ), with z its adjoint, and so at most the sum over leaves of the product
// of the two errors in energy. Each is extrapolated from how the solution's top degrees fall off on that leaf.

export interface Estimate {
  /** Of the worst output, relative to its scale. */
  readonly error: number;
  /** Each leaf's share of it. */
  readonly share: Float64Array;
  /** The factor by which that share falls with one more order. */
  readonly decay: Float64Array;
  /** Much of it comes from data that quadrature cannot follow. */
  readonly rough: boolean;
  /** For each leaf at infinity whose share lies beyond its sight, about how many times further out that is. */
  readonly beyond: ReadonlyMap<number, number>;
}

/** Covers what the extrapolation misses. Set by `bench/estimates.ts`. */
const SAFETY = 9;
const ROUGH_SAFETY = 2;
/** The decay of a leaf whose data are rough, which only dividing it can cure. */
export const ROUGH = 0.9;

/** Returns the sum of the products of two errors, and keeps the largest product on each leaf. @wasm */
function addProducts(primal: Extrapolation, dual: Extrapolation, worst: Extrapolation): number {
  let total = 0;
  for (let leaf = 0; leaf < worst.error.length; leaf++) {
    if (!(primal.error[leaf] > 0)) continue;
    const product = SAFETY * primal.error[leaf] * dual.error[leaf];
    total += product;
    if (product <= worst.error[leaf]) continue;
    worst.error[leaf] = product;
    worst.decay[leaf] = primal.decay[leaf] * dual.decay[leaf];
  }
  return total;
}

export function estimate(space: Space, corners: Corners, samples: Iterable<Sample>): Estimate {
  const { count } = space.leaves;
  const errors = new LeafErrors(space, corners);
  const norms = new Norms(space);
  const rough = new RoughData(space);
  const far = new FarTips(space);
  const unseen = new Map<number, { error: number; distance: number }>();
  const [primal, dual, worst] = [0, 1, 2].map(() => ({ error: doubles(count), decay: doubles(count) }));
  const { error: share, decay } = worst;
  let error = 0;
  for (const sample of samples) {
    const fieldNorms = norms.of(sample);
    const totals = new Float64Array(sample.duals.length);
    for (let f = 0; f < space.fields.length; f++) {
      errors.of(f, sample.primal, fieldNorms[f], !sample.perturbation, primal);
      for (let k = 0; k < totals.length; k++) {
        errors.of(f, sample.duals[k], fieldNorms[f], false, dual);
        totals[k] += addProducts(primal, dual, worst);
      }
    }
    rough.visit(sample, (leaf, k, missed) => {
      totals[k] += ROUGH_SAFETY * missed;
      if (ROUGH_SAFETY * missed <= share[leaf]) return;
      share[leaf] = ROUGH_SAFETY * missed;
      decay[leaf] = ROUGH;
    });
    far.visit(sample, fieldNorms, (leaf, k, missed, distance) => {
      totals[k] += missed;
      if (missed > (unseen.get(leaf)?.error ?? 0)) unseen.set(leaf, { error: missed, distance });
    });
    error = Math.max(error, ...totals);
  }
  const beyond = new Map<number, number>();
  for (const [leaf, { error: missed, distance }] of unseen) {
    if (missed > 0.1 * share[leaf]) beyond.set(leaf, distance);
    share[leaf] += missed;
  }
  const sum = share.reduce((total, part) => total + part, 0);
  for (let leaf = 0; leaf < count && sum > 0; leaf++) share[leaf] *= error / sum;
  const uneven = share.reduce((total, part, leaf) => total + (decay[leaf] === ROUGH ? part : 0), 0);
  return { error, share, decay, rough: uneven > 0.1 * error, beyond };
}
