import type { ComplexArray } from "../dense/complex.ts";
import { luFactorComplex } from "../dense/lu.ts";
import { type SparseVector, sparseDot } from "../numerics/sparse-vector.ts";
import { analyse, type Elimination, factoriseComplex } from "../sparse/index.ts";
import { addProduct, joinParts, type LinearSolver, touchedUnknowns } from "../systems/assembly.ts";
import { addTurned, type Linearised } from "./linearised.ts";
import type { CheckedSpectra, Distance, FrequencyResponse, Spectra } from "./spectra.ts";
import { emptySpectra, SLOPE_STEP } from "./spectra.ts";

type ComplexSolver = (b: ComplexArray, transposed?: boolean) => void;

/** The solution at one frequency, and its change over a `SLOPE_STEP`. */
interface Solution {
  readonly x: ComplexArray;
  readonly step: ComplexArray;
}

/** Solutions are kept for later calls of `read` while they have no more entries than this together. */
const MOST_KEPT = 2e6;
const MOST_REFINEMENTS = 12;
/** The last correction is a sample of the rounding, and not a bound. */
const SAFETY = 4;

function sumOf(a: ComplexArray, b: ComplexArray): ComplexArray {
  return { re: a.re.map((value, i) => value + b.re[i]), im: a.im.map((value, i) => value + b.im[i]) };
}

function write(functionals: readonly SparseVector[], x: ComplexArray, spectra: Spectra, place: number): Spectra {
  functionals.forEach((functional, f) => {
    spectra.re[f][place] = sparseDot(functional, x.re);
    spectra.im[f][place] = sparseDot(functional, x.im);
  });
  return spectra;
}

/** One complex factorisation for each frequency, with iterative refinement. It serves storage of several orders. */
export class ByFactorisation implements FrequencyResponse {
  private readonly keep: Int32Array;
  private readonly elimination: Elimination;
  /** The parts' own matrices, then room for the real and the imaginary parts at one frequency. */
  private readonly matrices: ReturnType<typeof joinParts>[];
  private readonly kept = new Map<number, Solution>();

  constructor(
    private readonly linearised: Linearised,
    private readonly load: Float64Array,
    private readonly tolerance: number,
  ) {
    const { assembly, state } = linearised;
    const { parts, size } = assembly;
    this.keep = touchedUnknowns(assembly, (part) => part.role === "border");
    this.matrices = [0, 1, 2].map(() => joinParts(parts, size));
    const [plain] = this.matrices;
    for (let k = 0; k < parts.length; k++) parts[k].writeMatrices(state, 0, plain.views[k]);
    this.elimination = analyse(plain.pattern, this.keep);
  }

  atRate(rate: number): LinearSolver {
    const solve = this.solverAt(rate, 0);
    return { solve: (b, transposed) => solve({ re: b, im: new Float64Array(b.length) }, transposed) };
  }

  read(functionals: readonly SparseVector[], omegas: readonly number[], shifted = false): Spectra {
    const spectra = emptySpectra(functionals, omegas, shifted);
    omegas.forEach((omega, k) => {
      const { x, step } = this.kept.get(omega) ?? this.solve(omega, () => 0);
      write(functionals, shifted ? sumOf(x, step) : x, spectra, k);
    });
    return spectra;
  }

  readChecked(functionals: readonly SparseVector[], omegas: readonly number[], distance: Distance): CheckedSpectra {
    const spectra = emptySpectra(functionals, omegas);
    let error = 0;
    const steepness = omegas.map((omega, k) => {
      const alone = (x: ComplexArray, shifted = false): Spectra =>
        write(functionals, x, emptySpectra(functionals, [omega], shifted), 0);
      const { x, step, change } = this.solve(omega, (a, b) => distance(alone(a), alone(b))[0]);
      write(functionals, x, spectra, k);
      error = Math.max(error, SAFETY * change);
      return distance(alone(x), alone(sumOf(x, step), true))[0] / SLOPE_STEP;
    });
    return { spectra, error, steepness };
  }

  /** Refines until the results move by less than the tolerance, or until what moves them is rounding. */
  private solve(omega: number, between: (a: ComplexArray, b: ComplexArray) => number): Solution & { change: number } {
    const { linearised, load, kept } = this;
    const solve = this.solverAt(omega, Math.PI / 2);
    let x: ComplexArray = { re: load.slice(), im: new Float64Array(load.length) };
    solve(x);
    let change = Number.POSITIVE_INFINITY;
    for (let round = 0; round < MOST_REFINEMENTS && change > this.tolerance; round++) {
      const correction = linearised.residualAt(omega, load, x);
      solve(correction);
      const [before, last] = [x, change];
      x = sumOf(x, correction);
      change = between(x, before);
      if (change < 0.5 * last) continue;
      change = Math.max(change, last);
      break;
    }
    // The matrix a step further on is A + Δ, and two terms of the series for (A + Δ)⁻¹ are exact to the step's cube.
    const first = this.loadOfStep(omega, x);
    solve(first);
    const second = this.loadOfStep(omega, first);
    solve(second);
    const step = sumOf(first, second);
    if ((kept.size + 1) * load.length <= MOST_KEPT) kept.set(omega, { x, step });
    return { x, step, change };
  }

  /** −Δ·x, where Δ is what a `SLOPE_STEP` in frequency adds to the matrix. */
  private loadOfStep(omega: number, x: ComplexArray): ComplexArray {
    const zero = (): ComplexArray => ({ re: new Float64Array(x.re.length), im: new Float64Array(x.re.length) });
    const load = zero();
    this.linearised.assembly.parts.forEach((part, k) => {
      if (part.timeOrder === 0) return;
      const stored = zero();
      addProduct(part, this.matrices[0].views[k], x.re, stored.re);
      addProduct(part, this.matrices[0].views[k], x.im, stored.im);
      const growth = Math.expm1(part.timeOrder * Math.log1p(SLOPE_STEP));
      addTurned(-growth * omega ** part.timeOrder, part.timeOrder, stored, load);
    });
    return load;
  }

  private solverAt(modulus: number, phase: number): ComplexSolver {
    const { keep, elimination } = this;
    const { parts } = this.linearised.assembly;
    const [plain, real, imaginary] = this.matrices;
    parts.forEach(({ timeOrder }, k) => {
      const [cos, sin] = [Math.cos, Math.sin].map((part) => modulus ** timeOrder * part(timeOrder * phase));
      const values = plain.views[k];
      for (let i = 0; i < values.length; i++) {
        real.views[k][i] = cos * values[i];
        imaginary.views[k][i] = sin * values[i];
      }
    });
    const symmetric = parts.every((part) => part.symmetric || part.role === "border");
    const factor = factoriseComplex(elimination, real.values, imaginary.values, { symmetric });
    const border = luFactorComplex(factor.schurRe, factor.schurIm, keep.length);
    return ({ re, im }, transposed) => {
      factor.condense(re, im, transposed);
      const [keptRe, keptIm] = [re, im].map((part) => Float64Array.from(keep, (i) => part[i]));
      border.solve(keptRe, keptIm, transposed);
      keep.forEach((i, k) => {
        re[i] = keptRe[k];
        im[i] = keptIm[k];
      });
      factor.expand(re, im, transposed);
    };
  }
}
