// The dual-weighted residual, axis by axis. The error of an output is a(u − uₕ, z − zₕ). What u lacks along one axis is
// nearly orthogonal to what z lacks along the other, so the error splits into a sum for each axis, in which each term of
// the weak form is bounded by Cauchy and Schwarz.

import type { Sample } from "../../../forms/discretisation.ts";
import { NOTABLE_SHARE, QUADRATURE_SAFETY, SAFETY } from "../../adaptive/tuning.ts";
import { CHANNELS } from "../integrands.ts";
import type { TensorSpace } from "../space.ts";
import { Couplings } from "./couplings.ts";
import { RoughData } from "./rough-data.ts";
import type { Singularity } from "./singular.ts";
import { DECAY, SKEW, TAIL_SIZE, Tails } from "./tails.ts";

/** The error along one interval, summed over its row or column of elements. */
export interface IntervalError {
  share: number;
  /** The factor by which the share falls with one more order. */
  decay: number;
  /** Near 1 if the error comes from the end of the interval, and near −1 if from its start. */
  skew: number;
  /** The part of the share that is an error of quadrature. Only dividing the interval cures that. */
  rough: number;
}

export interface TensorEstimate {
  /** Of the worst output, relative to its scale. */
  readonly error: number;
  /** For each axis and interval. The shares sum to `error`. */
  readonly intervals: readonly (readonly IntervalError[])[];
  /** True if much of the error comes from data that quadrature cannot follow. */
  readonly rough: boolean;
}

function noErrors({ grid }: TensorSpace): IntervalError[][] {
  return grid.axes.map(({ intervals }) => intervals.map(() => ({ share: 0, decay: 0, skew: 0, rough: 0 })));
}

/** Adds up the errors of one sample. Until the end, a decay and a skew are kept multiplied by their share. */
class Summation {
  private readonly tails: Tails;
  private readonly couplings: Couplings;
  private readonly primal: Float64Array;
  private readonly dual = new Float64Array(TAIL_SIZE);
  /** For each test channel: the residual that the solution's tails leave there, and that times their decay and their skew. */
  private readonly residual: Float64Array;

  constructor(
    private readonly space: TensorSpace,
    singularities: readonly Singularity[],
  ) {
    this.tails = new Tails(space, singularities);
    this.couplings = new Couplings(space);
    this.primal = new Float64Array(TAIL_SIZE * space.fields.length);
    this.residual = new Float64Array(3 * this.couplings.count);
  }

  /** For each output, axis and interval. */
  of(sample: Sample): IntervalError[][][] {
    const { space, tails } = this;
    const { grid, fields } = space;
    const errors = sample.duals.map(() => noErrors(space));
    for (const element of errors.length > 0 ? grid.elements : []) {
      this.couplings.moveTo(element, sample);
      for (let axis = 0; axis < 2; axis++) {
        if (grid.order(element, axis) === 0) continue;
        for (let f = 0; f < fields.length; f++)
          tails.write(fields[f], sample.primal, !sample.perturbation, element, axis, this.primal, TAIL_SIZE * f);
        this.findResidual();
        for (let k = 0; k < errors.length; k++) {
          for (let f = 0; f < fields.length; f++) {
            if (space.partOf(fields[f].layout, element) < 0) continue;
            tails.write(fields[f], sample.duals[k], false, element, axis, this.dual, 0);
            this.addProducts(f, errors[k][axis][grid.index(element, axis)]);
          }
        }
      }
    }
    return errors;
  }

  private findResidual(): void {
    const { residual, primal } = this;
    const { entries, count } = this.couplings;
    residual.fill(0);
    for (let trial = 0; trial < count; trial++) {
      const tail = TAIL_SIZE * ((trial / CHANNELS) | 0);
      const norm = primal[tail + (trial % CHANNELS)];
      for (let test = 0; test < count && norm > 0; test++) {
        const term = entries[test * count + trial] * norm;
        residual[3 * test] += term;
        residual[3 * test + 1] += term * primal[tail + DECAY];
        residual[3 * test + 2] += term * primal[tail + DECAY] * primal[tail + SKEW];
      }
    }
  }

  private addProducts(f: number, sum: IntervalError): void {
    const { residual, dual } = this;
    for (let channel = 0, at = 3 * CHANNELS * f; channel < CHANNELS; channel++, at += 3) {
      if (!(residual[at] > 0)) continue;
      const share = SAFETY * dual[channel] * residual[at];
      const decay = residual[at + 1] / residual[at];
      sum.share += share;
      sum.decay += share * decay * dual[DECAY];
      // Whichever of the two decays more slowly says where to divide.
      sum.skew += (share * (residual[at + 2] / residual[at] + dual[DECAY] * dual[SKEW])) / (decay + dual[DECAY]);
    }
  }
}

/** Adds the errors of discretisation and quadrature for each output, and finds the worst sum. */
export function estimate(
  space: TensorSpace,
  singularities: readonly Singularity[],
  samples: Iterable<Sample>,
): TensorEstimate {
  const summation = new Summation(space, singularities);
  const roughData = new RoughData(space);
  const worst = noErrors(space);
  let error = 0;
  for (const sample of samples) {
    const errors = summation.of(sample);
    roughData.visit(sample, (element, axis, output, missed) => {
      errors[output][axis][space.grid.index(element, axis)].rough += QUADRATURE_SAFETY * missed;
    });
    for (const ofOutput of errors) {
      let total = 0;
      ofOutput.forEach((intervals, axis) => {
        intervals.forEach(({ share, decay, skew, rough }, k) => {
          total += share + rough;
          if (share + rough <= worst[axis][k].share) return;
          worst[axis][k] = {
            share: share + rough,
            decay: decay / share || 0,
            skew: skew / share || 0,
            rough: rough / (share + rough),
          };
        });
      });
      error = Math.max(error, total);
    }
  }
  const all = worst.flat();
  const sum = all.reduce((total, { share }) => total + share, 0);
  for (const each of sum > 0 ? all : []) each.share *= error / sum;
  const uneven = all.reduce((total, { share, rough }) => total + share * rough, 0);
  return { error, intervals: worst, rough: uneven > NOTABLE_SHARE * error };
}
