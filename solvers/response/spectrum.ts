import { joinParts, type LinearSolver, touchedUnknowns } from "../assembly.ts";
import { luFactorComplex } from "../dense/index.ts";
import { analyse, factoriseComplex } from "../sparse/index.ts";
import type { Dynamics } from "./dynamics.ts";
import { MOST_VECTORS, Response, tailOf } from "./krylov.ts";

/** For each functional, its complex value at each frequency. */
export interface Spectra {
  readonly re: Float64Array[];
  readonly im: Float64Array[];
}

/** The response of linearised equations to one load, across frequencies. Vectors here are whole. */
export interface FrequencyResponse {
  /** Solves with a real rate in place of jω. */
  atRate(rate: number): LinearSolver;
  read(functionals: readonly Float64Array[], omegas: readonly number[]): Spectra;
  /** The relative error of what has been read. */
  readonly error: number;
}

/** A few of the frequencies, with the lowest and the highest, such that each other is within a decade of one. */
export function anchorsOf(omegas: readonly number[]): number[] {
  const sorted = [...new Set(omegas)].sort((a, b) => a - b);
  const anchors = [sorted[0]];
  for (let k = 1; k < sorted.length; k++) {
    if (!(sorted[k + 1] <= 100.1 * anchors[anchors.length - 1])) anchors.push(sorted[k]);
  }
  return anchors;
}

function emptySpectra(functionals: readonly unknown[], count: number): Spectra {
  return { re: functionals.map(() => new Float64Array(count)), im: functionals.map(() => new Float64Array(count)) };
}

function dot(a: Float64Array, b: Float64Array, count = a.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** With one order α of storage, (jω)^α is a single complex shift. */
class ByKrylov implements FrequencyResponse {
  error = 0;
  private readonly order: number;
  private readonly x: Float64Array;
  private readonly solvers = new Map<number, LinearSolver>();
  private readonly responses = new Map<number, Response>();

  constructor(
    private readonly dynamics: Dynamics,
    state: Float64Array,
    private readonly load: Float64Array,
    private readonly anchors: readonly number[],
    private readonly tolerance: number,
  ) {
    this.order = dynamics.orders[0] ?? 1;
    this.x = dynamics.system.restrict(state);
  }

  atRate(rate: number): LinearSolver {
    return this.dynamics.system.complete(this.solverAt(rate));
  }

  read(functionals: readonly Float64Array[], omegas: readonly number[]): Spectra {
    const { dynamics, anchors, order } = this;
    const condensed = functionals.map((functional) => dynamics.condense(functional));
    const spectra = emptySpectra(functionals, omegas.length);
    const [re, im] = [new Float64Array(MOST_VECTORS + 4), new Float64Array(MOST_VECTORS + 4)];
    const [cos, sin] = [Math.cos((order * Math.PI) / 2), Math.sin((order * Math.PI) / 2)];
    const groups = anchors.map((): number[] => []);
    omegas.forEach((omega, k) => {
      const above = anchors.findIndex((anchor, j) => !(omega * omega > anchor * anchors[j + 1]));
      groups[above].push(k);
    });
    groups.forEach((group, j) => {
      if (group.length === 0) return;
      const response = this.responseAt(anchors[j]);
      const solveAt = (omega: number): void => response.at(cos * omega ** order, sin * omega ** order, re, im);
      const ends = [Math.min, Math.max].map((pick) => group.reduce((end, k) => pick(end, omegas[k]), omegas[group[0]]));
      const tailAt = (omega: number): number => {
        solveAt(omega);
        return tailOf(response.columns.length, re, im);
      };
      const tail = (): number => Math.max(...ends.map(tailAt));
      const settled = response.columns.length > 0 && (response.exhausted || tail() <= 2 * this.tolerance);
      if (!settled) this.error = Math.max(this.error, response.converge(this.tolerance, tail));
      const count = response.columns.length;
      const rows = condensed.map((row) => Float64Array.from(response.basis, (vector) => dot(row, vector)));
      for (const k of group) {
        solveAt(omegas[k]);
        for (let f = 0; f < rows.length; f++) {
          spectra.re[f][k] = dot(rows[f], re, count);
          spectra.im[f][k] = dot(rows[f], im, count);
        }
      }
    });
    return spectra;
  }

  private solverAt(rate: number): LinearSolver {
    const solver = this.solvers.get(rate) ?? this.dynamics.system.factorise(this.x, 0, rate ** this.order);
    this.solvers.set(rate, solver);
    return solver;
  }

  private responseAt(anchor: number): Response {
    const { system, weights } = this.dynamics;
    const response =
      this.responses.get(anchor) ??
      new Response(system, this.solverAt(anchor), weights, anchor ** this.order, system.restrict(this.load));
    this.responses.set(anchor, response);
    return response;
  }
}

/** Storage of several orders: one complex factorisation for each frequency. */
function byFactorisation({ assembly }: Dynamics, state: Float64Array, load: Float64Array): FrequencyResponse {
  const { parts, size } = assembly;
  const keep = touchedUnknowns(
    assembly,
    parts.filter((part) => part.role === "border"),
  );
  const symmetric = parts.every((part) => part.symmetric || part.role === "border");
  const [plain, real, imaginary] = [0, 1, 2].map(() => joinParts(parts, size));
  for (let k = 0; k < parts.length; k++) parts[k].writeMatrices(state, 0, plain.views[k]);
  const elimination = analyse(plain.pattern, keep);
  const solverAt = (
    modulus: number,
    phase: number,
  ): ((re: Float64Array, im: Float64Array, transposed?: boolean) => void) => {
    parts.forEach(({ timeOrder }, k) => {
      const [cos, sin] = [Math.cos, Math.sin].map((part) => modulus ** timeOrder * part(timeOrder * phase));
      const values = plain.views[k];
      for (let i = 0; i < values.length; i++) {
        real.views[k][i] = cos * values[i];
        imaginary.views[k][i] = sin * values[i];
      }
    });
    const factor = factoriseComplex(elimination, real.values, imaginary.values, { symmetric });
    const border = luFactorComplex(factor.schurRe, factor.schurIm, keep.length);
    return (re, im, transposed) => {
      factor.condense(re, im, transposed);
      const [keptRe, keptIm] = [re, im].map((part) => Float64Array.from(keep, (i) => part[i]));
      border.solve(keptRe, keptIm, transposed);
      keep.forEach((i, k) => {
        re[i] = keptRe[k];
        im[i] = keptIm[k];
      });
      factor.expand(re, im, transposed);
    };
  };
  return {
    error: 0,
    atRate(rate) {
      const solve = solverAt(rate, 0);
      return { solve: (b, transposed) => solve(b, new Float64Array(size), transposed) };
    },
    read(functionals, omegas) {
      const spectra = emptySpectra(functionals, omegas.length);
      omegas.forEach((omega, k) => {
        const [re, im] = [load.slice(), new Float64Array(size)];
        solverAt(omega, Math.PI / 2)(re, im);
        functionals.forEach((functional, f) => {
          spectra.re[f][k] = dot(functional, re);
          spectra.im[f][k] = dot(functional, im);
        });
      });
      return spectra;
    },
  };
}

/** The load must lie on border unknowns. Frequencies are read within a decade of the anchors. */
export function frequencyResponse(
  dynamics: Dynamics,
  state: Float64Array,
  load: Float64Array,
  anchors: readonly number[],
  tolerance: number,
): FrequencyResponse {
  if (dynamics.orders.length > 1) return byFactorisation(dynamics, state, load);
  return new ByKrylov(dynamics, state, load, anchors, tolerance);
}
