import { joinParts, type LinearSolver, touchedUnknowns } from "../assembly.ts";
import { luFactorComplex, multiplyTransposed } from "../dense/index.ts";
import { dot } from "../dot.ts";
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

/** A frequency further than this factor from every anchor becomes one. */
const REACH = 11;
/** Frequencies that share one matrix product. */
const BATCH = 128;

interface Sparse {
  readonly index: number[];
  readonly value: number[];
}

function emptySpectra(functionals: readonly unknown[], count: number): Spectra {
  const pool = new Float64Array(2 * functionals.length * count);
  const row = (k: number): Float64Array => pool.subarray(k * count, (k + 1) * count);
  return { re: functionals.map((_, f) => row(2 * f)), im: functionals.map((_, f) => row(2 * f + 1)) };
}

/** Each functional's value on each vector, row by row. */
function project(functionals: readonly Sparse[], basis: readonly Float64Array[], count: number): Float64Array {
  const rows = new Float64Array(functionals.length * count);
  for (let f = 0; f < functionals.length; f++) {
    const { index, value } = functionals[f];
    for (let j = 0; j < count; j++) {
      const vector = basis[j];
      let sum = 0;
      for (let k = 0; k < index.length; k++) sum += value[k] * vector[index[k]];
      rows[f * count + j] = sum;
    }
  }
  return rows;
}

/** Moves complex values, functional by functional, to their places among the frequencies. */
function spread(values: Float64Array, places: readonly number[], { re, im }: Spectra): void {
  for (let f = 0, at = 0; f < re.length; f++) {
    const [real, imaginary] = [re[f], im[f]];
    for (let k = 0; k < places.length; k++) {
      real[places[k]] = values[at++];
      imaginary[places[k]] = values[at++];
    }
  }
}

/** With one order α of storage, (jω)^α is a single complex shift. */
class ByKrylov implements FrequencyResponse {
  error = 0;
  private readonly anchors: number[];
  private readonly order: number;
  private readonly x: Float64Array;
  private readonly solvers = new Map<number, LinearSolver>();
  private readonly rows = new Map<Float64Array, Sparse>();
  private readonly responses = new Map<number, Response>();

  constructor(
    private readonly dynamics: Dynamics,
    state: Float64Array,
    private readonly load: Float64Array,
    anchors: readonly number[],
    private readonly tolerance: number,
  ) {
    this.anchors = [...anchors];
    this.order = dynamics.orders[0] ?? 1;
    this.x = dynamics.system.restrict(state);
  }

  atRate(rate: number): LinearSolver {
    return this.dynamics.system.complete(this.solverAt(rate));
  }

  read(functionals: readonly Float64Array[], omegas: readonly number[]): Spectra {
    const { anchors, order } = this;
    const condensed = functionals.map((functional) => this.condense(functional));
    const spectra = emptySpectra(functionals, omegas.length);
    const [re, im] = [new Float64Array(MOST_VECTORS + 4), new Float64Array(MOST_VECTORS + 4)];
    const [cos, sin] = [Math.cos((order * Math.PI) / 2), Math.sin((order * Math.PI) / 2)];
    const groups = anchors.map((): number[] => []);
    omegas.forEach((omega, k) => {
      let nearest = -1;
      let least = REACH;
      for (let j = 0; j < anchors.length; j++) {
        const distance = Math.max(omega / anchors[j], anchors[j] / omega);
        if (distance >= least) continue;
        nearest = j;
        least = distance;
      }
      if (nearest >= 0) groups[nearest].push(k);
      else groups[anchors.push(omega) - 1] = [k];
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
      if (count === 0) return;
      const rows = project(condensed, response.basis, count);
      const most = Math.min(BATCH, group.length);
      const [coordinates, values] = [new Float64Array(2 * most * count), new Float64Array(2 * most * condensed.length)];
      for (let first = 0; first < group.length; first += most) {
        const size = Math.min(most, group.length - first);
        for (let k = 0; k < size; k++) {
          solveAt(omegas[group[first + k]]);
          for (let i = 0; i < count; i++) {
            coordinates[2 * k * count + i] = re[i];
            coordinates[(2 * k + 1) * count + i] = im[i];
          }
        }
        multiplyTransposed(values, rows, coordinates, condensed.length, 2 * size, count);
        spread(values, group.slice(first, first + size), spectra);
      }
    });
    return spectra;
  }

  private condense(functional: Float64Array): Sparse {
    let row = this.rows.get(functional);
    if (row) return row;
    const dense = this.dynamics.condense(functional);
    row = { index: [], value: [] };
    for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) row.value[row.index.push(i) - 1] = dense[i];
    this.rows.set(functional, row);
    return row;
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

/** The load must lie on border unknowns. Frequencies within a decade of the anchors are the cheapest to read. */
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
