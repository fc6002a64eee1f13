import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { largest } from "../../report/digits.ts";
import type { FitCurve, FitResult } from "../../report/fit/result.ts";
import type { Experiment, Trial } from "./experiment.ts";
import { dataError } from "./options.ts";

/** The residuals are listed part by part: all the real ones, then all the imaginary ones. */
export interface Compared {
  readonly residuals: Float64Array;
  readonly errors: Float64Array;
  readonly fitted: number[][];
}

/** Points in the rough search. Each costs a solve in a polarization curve, and almost nothing in a transient. */
const ROUGH_POINTS = { impedance: 12, polarization: 10, transient: 400, voltammogram: 400 };

/** Compares some rows of a measurement with the model's prediction. */
export class Comparison {
  readonly weighting: FitResult["weighting"];
  /** The distinct abscissae in ascending order, and for each row its index among them. */
  private readonly at: number[];
  private readonly places: number[];
  private readonly measured: number[][];
  private readonly sizes: number[];
  private readonly weights: number[];
  /** The least size by which a residual is divided. Near a change of sign a value says little about its noise. */
  private readonly floor: number;

  constructor(
    private readonly experiment: Experiment,
    private readonly rows: readonly number[],
    weighting?: FitResult["weighting"],
  ) {
    const { kind, y } = experiment;
    const relative = kind === "impedance" || (kind === "polarization" && y.unit !== "V");
    this.weighting = weighting ?? (relative ? "modulus" : "uniform");
    this.at = [...new Set(rows.map((row) => experiment.at[row] + 0))].sort((a, b) => a - b);
    const place = new Map(this.at.map((value, k) => [value, k]));
    this.places = rows.map((row) => place.get(experiment.at[row]) ?? 0);
    this.measured = experiment.measured.map((part) => rows.map((row) => part[row]));
    const [re, im] = this.measured;
    this.sizes = re.map((value, k) => Math.hypot(value, im?.[k] ?? 0));
    const sorted = Float64Array.from(this.sizes.filter((size) => size > 0)).sort();
    if (sorted.length === 0) throw dataError(`The ${y.name} is zero throughout. Check the data's columns.`);
    this.floor = sorted[kind === "impedance" ? 0 : Math.floor(sorted.length / 10)];
    this.weights = this.sizes.map((size) => (this.weighting === "modulus" ? 1 / Math.max(size, this.floor) : 1));
  }

  /** The number of residuals. */
  get count(): number {
    return this.rows.length * this.measured.length;
  }

  /** The size of each measured value, on the scale of the residuals. */
  get weighted(): number[] {
    return this.sizes.map((size, k) => size * this.weights[k]);
  }

  /**
   * For each residual, the factor that makes it relative to the fitted modulus and not to the measured one. Weights from
   * the data favour the points that noise has made small, and that bias does not shrink as more data are added.
   */
  unbiasing({ fitted }: Compared): number[] {
    const [re, im] = fitted;
    const factors = this.weights.map((weight, k) => {
      if (this.weighting === "uniform") return 1;
      const factor = 1 / (weight * Math.max(Math.hypot(re[k], im?.[k] ?? 0), this.floor));
      // The factor is clamped, because a point that the model misses badly should not be given an extreme weight.
      return Math.max(0.5, Math.min(2, factor));
    });
    return this.measured.flatMap(() => factors);
  }

  /** The same with few rows, spread over the range, but enough for this many unknowns. */
  thinned(unknowns: number): Comparison {
    const { rows, experiment } = this;
    const count = Math.max(ROUGH_POINTS[experiment.kind], 3 * unknowns);
    if (rows.length <= count) return this;
    const sorted = rows.toSorted((a, b) => experiment.at[a] - experiment.at[b]);
    const picked = Array.from({ length: count }, (_, k) => sorted[Math.round((k * (rows.length - 1)) / (count - 1))]);
    return new Comparison(experiment, picked, this.weighting);
  }

  compare(trial: Trial): Compared {
    const { fitted, errors } = this.predict(trial);
    const { weights } = this;
    const parts = this.measured.map((part, p) => part.map((value, k) => (value - fitted[p][k]) * weights[k]));
    const weighted = errors.map((error, k) => error * weights[k]);
    return this.gather(parts, weighted, fitted);
  }

  /** Compares logarithms of the values, which are nearly linear in those of the parameters even far from the answer. */
  compareRoughly(trial: Trial): Compared {
    const { fitted, errors } = this.predict(trial);
    const [[re, im], [ownRe, ownIm]] = [this.measured, fitted];
    if (im) {
      const sizes = ownRe.map((real, k) => Math.hypot(real, ownIm[k]));
      const gain = sizes.map((size, k) => Math.log(Math.max(this.sizes[k], this.floor) / size));
      const turn = sizes.map((_, k) =>
        Math.atan2(im[k] * ownRe[k] - re[k] * ownIm[k], re[k] * ownRe[k] + im[k] * ownIm[k]),
      );
      const relative = errors.map((error, k) => error / sizes[k]);
      return this.gather([gain, turn], relative, fitted);
    }
    // The tail of a transient or a peak is often nothing but noise.
    const floor = Math.max(this.floor, this.experiment.kind === "polarization" ? 0 : 0.03 * largest(re));
    const gaps = re.map((value, k) => Math.asinh(value / floor) - Math.asinh(ownRe[k] / floor));
    const relative = errors.map((error, k) => error / Math.hypot(ownRe[k], floor));
    return this.gather([gaps], relative, fitted);
  }

  /**
   * The share of the residuals that changes from one point to the next (half the Durbin–Watson statistic): about 1
   * for noise, and near 0 where the model misses the shape of the data.
   */
  roughness({ residuals }: Compared): number {
    const order = [...this.places.keys()].sort((a, b) => this.places[a] - this.places[b]);
    let [steps, total] = [0, 0];
    for (let start = 0; start < residuals.length; start += order.length) {
      for (const [k, row] of order.entries()) {
        if (k > 0) steps += (residuals[start + row] - residuals[start + order[k - 1]]) ** 2;
        total += residuals[start + row] ** 2;
      }
    }
    return total > 0 ? steps / (2 * total) : 1;
  }

  curve({ fitted, residuals }: Compared): FitCurve {
    const { kind, x, y } = this.experiment;
    const axes = { x: { name: x.name, unit: x.unit }, y: { name: y.name, unit: y.unit } };
    const at = this.rows.map((row) => this.experiment.at[row]);
    const gaps = [[...residuals.subarray(0, at.length)], [...residuals.subarray(at.length)]];
    if (kind !== "impedance")
      return { kind, ...axes, at, measured: this.measured[0], fitted: fitted[0], residuals: gaps[0] };
    const [measured, own, left] = [this.measured, fitted, gaps].map(([re, im]) => ({ re, im }));
    return { kind, ...axes, at, measured, fitted: own, residuals: left };
  }

  private predict(trial: Trial): { fitted: number[][]; errors: number[] } {
    const { values, errors } = this.experiment.predict(this.at, trial);
    const byRow = (list: readonly number[]): number[] => this.places.map((place) => list[place]);
    return { fitted: values.map(byRow), errors: byRow(errors) };
  }

  private gather(parts: number[][], errors: number[], fitted: number[][]): Compared {
    const residuals = Float64Array.from(parts.flat());
    const bad = residuals.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return { residuals, errors: Float64Array.from(parts.flatMap(() => errors)), fitted };
    const { x, y, at } = this.experiment;
    const where = formatQuantity(at[this.rows[bad % this.rows.length]], x.unit);
    throw new SolveError(`The case has no finite ${y.name} at ${where}. Leave that point out of the range.`);
  }
}
