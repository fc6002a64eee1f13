import type { LinearSolver, System } from "../systems/assembly.ts";
import { Response } from "./krylov.ts";

/**
 * The answer x(s) to one load. Unknowns of no weight, such as currents, must store nothing. A Krylov space cannot see
 * them, so its polynomials would grow on them without bound. They are kept out of it, and found from the others by
 * x(s) = x(shift) − (s − shift) T x(s).
 */
export class LoadResponse {
  readonly space: Response;
  private readonly weightless: number[] = [];
  /** The weightless unknowns of x(shift), and then of T times each vector of the basis. */
  private readonly images: Float64Array[] = [];

  constructor(
    system: System,
    solver: LinearSolver,
    weights: Float64Array,
    private readonly shift: number,
    load: Float64Array,
  ) {
    const { weightless, images } = this;
    for (let i = 0; i < weights.length; i++) if (weights[i] === 0) weightless.push(i);
    const solve = (vector: Float64Array): void => {
      solver.solve(vector);
      images.push(Float64Array.from(weightless, (i) => vector[i]));
      for (const i of weightless) vector[i] = 0;
    };
    this.space = new Response(system, { solve }, weights, shift, load);
  }

  /** How many coordinates it has: one for each vector of the space, and then the weightless unknowns themselves. */
  get size(): number {
    return this.space.columns.length + this.weightless.length;
  }

  /** For each s, a row of the real parts of the coordinates and a row of the imaginary, without the last `omitted` vectors. */
  at(shifts: Float64Array, omitted: number): Float64Array {
    const { space, images, size } = this;
    const count = space.columns.length;
    const inSpace = space.at(shifts);
    const rows = new Float64Array(shifts.length * size);
    for (let k = 0; k < shifts.length; k += 2) {
      const [re, im] = [k * size, (k + 1) * size];
      const [awayRe, awayIm] = [shifts[k] - this.shift, shifts[k + 1]];
      rows.set(images[0], re + count);
      for (let j = 0; j < count - omitted; j++) {
        const yRe = inSpace[k * count + j];
        const yIm = inSpace[(k + 1) * count + j];
        const image = images[j + 1];
        rows[re + j] = yRe;
        rows[im + j] = yIm;
        for (let i = 0; i < image.length; i++) {
          rows[re + count + i] -= (awayRe * yRe - awayIm * yIm) * image[i];
          rows[im + count + i] -= (awayRe * yIm + awayIm * yRe) * image[i];
        }
      }
    }
    return rows;
  }

  /** Adds the vector that has these coordinates to `out`. */
  addTo(coordinates: Float64Array, out: Float64Array): void {
    const { space, weightless } = this;
    space.addCombination(coordinates, out);
    for (let i = 0; i < weightless.length; i++) out[weightless[i]] += coordinates[space.columns.length + i];
  }
}
