import type { Sample } from "../../forms/discretisation.ts";
import { type Corners, isRegular } from "../corners.ts";
import { functionCount, MAX_ORDER } from "../element/basis.ts";
import type { Space } from "../space.ts";
import { Norms } from "./norms.ts";
import { RoughData } from "./rough-data.ts";
import { addSpectrum, DEGREES, NORM_SIZE } from "./spectrum.ts";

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
}

/** Covers what the extrapolation misses. Set by `bench/estimates.ts`. */
const SAFETY = 9;
/** The low degrees are mostly the smooth part of a solution, and flatter its decay. So this over p² bounds it. */
const LEAST_DECAY = 2;
/** What a side that lacks the top degree leaves out, as a part of that degree's energy. */
const SIDE_TAIL = 0.05;
const ROUGH_SAFETY = 2;
/** The decay of a leaf whose data are rough, which only dividing it can cure. */
export const ROUGH = 0.9;
/** What dies away exponentially is not smooth at infinity, however it looks at the points of a leaf there. */
const FAR_DECAY = 0.6;
const SLOWEST_DECAY = 0.85;
/** Sharper corners than this are as good as smooth. */
const MOST_EXPONENT = 4;

const coefficients = new Float64Array(functionCount(MAX_ORDER));
const energy = new Float64Array(DEGREES);

class LeafErrors {
  /** Of the last call of `on`. */
  decay = 0.5;
  private readonly exponent: Float64Array;
  private readonly lowSides: Uint8Array;

  constructor(
    private readonly space: Space,
    corners: Corners,
  ) {
    const { vertices, count, roots } = space.leaves;
    const atVertex = new Float64Array(roots.vertexCount).fill(Number.POSITIVE_INFINITY);
    for (const vertex of corners.vertices()) {
      const corner = corners.at(vertex);
      if (corner && !isRegular(corner)) atVertex[vertex] = corner.least;
    }
    this.exponent = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
    this.lowSides = new Uint8Array(count);
    for (let k = 0; k < 3 * count; k++) {
      const leaf = (k / 3) | 0;
      if (space.sideOrder(k) < space.order[leaf]) this.lowSides[leaf]++;
      if (vertices[k] < roots.vertexCount) this.exponent[leaf] = Math.min(this.exponent[leaf], atVertex[vertices[k]]);
    }
  }

  on(f: number, leaf: number, vectors: readonly Float64Array[], norms: Float64Array, lifted: boolean): number {
    const { space } = this;
    const order = space.order[leaf];
    energy[0] = energy[1] = energy[2] = 0;
    for (const x of vectors) {
      if (space.gather(space.fields[f], leaf, x, coefficients, lifted)) {
        addSpectrum(order, coefficients, norms, NORM_SIZE * leaf, energy);
      }
    }
    // Pairs of degrees, because symmetry may empty every other one.
    const squared = order < 3 ? energy[0] / energy[1] : (energy[0] + energy[1]) / (energy[1] + energy[2]);
    const seen = Math.min(SLOWEST_DECAY, Math.sqrt(squared) || 0);
    const fades = norms[NORM_SIZE * leaf + 4] > 0 && space.leaves.vertices[3 * leaf] < space.leaves.roots.arcs.length;
    const decay = Math.max(Math.min(0.3, Math.max(0.05, LEAST_DECAY / (order * order))), seen, fades ? FAR_DECAY : 0);
    this.decay = decay;
    const top = order < 3 ? energy[0] : Math.max(energy[0], seen * seen * energy[1]);
    let tail = (decay * decay) / (1 - decay * decay) + SIDE_TAIL * this.lowSides[leaf];
    const exponent = this.exponent[leaf];
    if (exponent < MOST_EXPONENT) {
      // At a corner of exponent λ the energies fall only as p^(−4λ−1). A weak corner counts as far as that shows.
      const shows = exponent < 0.9 ? 1 : Math.min(1, (decay * decay) / (1 - 1 / (order + 1)) ** (4 * exponent + 1));
      tail = Math.max(tail, (shows * order) / (4 * exponent));
    }
    return Math.sqrt(top * tail);
  }
}

export function estimate(space: Space, corners: Corners, samples: Iterable<Sample>): Estimate {
  const { count } = space.leaves;
  const errors = new LeafErrors(space, corners);
  const norms = new Norms(space);
  const rough = new RoughData(space);
  const share = new Float64Array(count);
  const decay = new Float64Array(count);
  let error = 0;
  for (const sample of samples) {
    const fieldNorms = norms.of(sample);
    const totals = new Float64Array(sample.duals.length);
    for (let f = 0; f < space.fields.length; f++) {
      for (let leaf = 0; leaf < count; leaf++) {
        if (space.partOf(space.fields[f].layout, leaf) < 0) continue;
        const primal = SAFETY * errors.on(f, leaf, sample.primal, fieldNorms[f], !sample.perturbation);
        const primalDecay = errors.decay;
        for (let k = 0; k < totals.length && primal > 0; k++) {
          const product = primal * errors.on(f, leaf, sample.duals[k], fieldNorms[f], false);
          totals[k] += product;
          if (product <= share[leaf]) continue;
          share[leaf] = product;
          decay[leaf] = primalDecay * errors.decay;
        }
      }
    }
    rough.visit(sample, (leaf, k, missed) => {
      totals[k] += ROUGH_SAFETY * missed;
      if (ROUGH_SAFETY * missed <= share[leaf]) return;
      share[leaf] = ROUGH_SAFETY * missed;
      decay[leaf] = ROUGH;
    });
    error = Math.max(error, ...totals);
  }
  const sum = share.reduce((total, part) => total + part, 0);
  for (let leaf = 0; leaf < count && sum > 0; leaf++) share[leaf] *= error / sum;
  const uneven = share.reduce((total, part, leaf) => total + (decay[leaf] === ROUGH ? part : 0), 0);
  return { error, share, decay, rough: uneven > 0.1 * error };
}
