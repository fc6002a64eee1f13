import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Dynamics } from "./dynamics.ts";
import { Arnoldi } from "./krylov.ts";

export interface Mode {
  /** The real part of λ in J v = λ M v. */
  readonly rate: number;
  readonly shape: Float64Array;
  readonly error: number;
}

/** Symmetry gives equal rates, and one Krylov sequence finds only one of each. */
const BLOCK = 3;

function ritzModes(arnoldi: Arnoldi, shift: number, count: number): Mode[] {
  const { columns, basis } = arnoldi;
  const m = columns.length;
  if (m === 0) return [];
  const projected = Matrix.zeros(m, m);
  columns.forEach((column, j) => {
    for (let i = 0; i < Math.min(m, column.length); i++) projected.set(i, j, column[i]);
  });
  const { realEigenvalues: re, imaginaryEigenvalues: im, eigenvectorMatrix } = new EigenvalueDecomposition(projected);
  const size = (k: number): number => Math.hypot(re[k], im[k]);
  const nearest = re.map((_, k) => k).sort((a, b) => size(b) - size(a));
  const modes = nearest
    .slice(0, count)
    .filter((k) => size(k) > 1e-12 * size(nearest[0]))
    .map((k): Mode => {
      const coordinates = eigenvectorMatrix.getColumn(k);
      let left = 0;
      for (let i = m; i < basis.length; i++) {
        left += columns.reduce((sum, column, j) => sum + (column[i] ?? 0) * coordinates[j], 0) ** 2;
      }
      const shape = new Float64Array(basis[0].length);
      arnoldi.addCombination(coordinates, shape);
      const residual = Math.sqrt(left) / Math.hypot(...coordinates) + 1e-15 * size(nearest[0]);
      return { rate: re[k] / size(k) ** 2 - shift, shape, error: residual / size(k) ** 2 };
    });
  return modes.sort((a, b) => a.rate - b.rate);
}

/** Finds the slowest modes by shifted and inverted block Arnoldi. It learns its shift from one call to the next. */
export class ModeFinder {
  private steps: number;

  constructor(
    private readonly count: number,
    /** How many of them have a rate of zero. */
    private readonly still: number,
    private shift: number,
    private readonly tolerance: number,
  ) {
    this.steps = 3 * count + 21;
  }

  find({ system, weights }: Dynamics, x: Float64Array): Mode[] {
    const { count, still } = this;
    let modes: Mode[] = [];
    for (let round = 0; round < 8; round++) {
      const { shift } = this;
      const arnoldi = new Arnoldi(system, system.factorise(x, 0, shift), weights);
      for (let k = 1; k <= BLOCK; k++)
        arnoldi.add(arnoldi.apply(weights.map((weight, i) => (weight ? Math.sin(k * i * i + k) / weight : 0))));
      arnoldi.grow(this.steps);
      const found = ritzModes(arnoldi, shift, Math.max(count, still) + 2);
      modes = found.slice(0, count);
      if (
        found.length < 2 ||
        modes.every(({ rate, error }, k) => k < still || error <= this.tolerance * Math.abs(rate))
      )
        break;
      // A shift just below the slowest rate spreads the wanted ones best; one of the wrong size is put right first.
      const slowest = still > 0 ? 0 : found[0].rate;
      const spread = found[found.length - 1].rate - slowest;
      const better = 0.3 * spread - slowest;
      if (Math.abs(Math.log((shift + slowest) / (0.3 * spread))) < 1.2) {
        if (arnoldi.exhausted) break;
        this.steps = Math.ceil(1.4 * this.steps);
      } else this.shift = better;
    }
    return modes.map((mode, k) => (k < still ? { ...mode, rate: 0, error: 0 } : mode));
  }
}
