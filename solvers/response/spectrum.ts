import { doubles, integers } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { joinParts, type LinearSolver, touchedUnknowns } from "../assembly.ts";
import { luFactorComplex } from "../dense/index.ts";
import { dot } from "../dot.ts";
import { analyse, factoriseComplex } from "../sparse/index.ts";
import type { Dynamics } from "./dynamics.ts";
import { Response, tailOf } from "./krylov.ts";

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
/** Frequencies that are solved for in one call. */
const BATCH = 128;

interface Sparse {
  readonly index: number[];
  readonly value: number[];
}

/** Sparse functionals, one after another. */
interface Functionals {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

function joined(rows: readonly Sparse[]): Functionals {
  const start = integers(rows.length + 1);
  for (let f = 0; f < rows.length; f++) start[f + 1] = start[f] + rows[f].index.length;
  const [index, value] = [integers(start[rows.length]), doubles(start[rows.length])];
  for (let f = 0; f < rows.length; f++) {
    index.set(rows[f].index, start[f]);
    value.set(rows[f].value, start[f]);
  }
  return { start, index, value };
}

/** `all` holds each functional's real parts, then its imaginary parts. */
function emptySpectra(functionals: readonly unknown[], count: number): Spectra & { all: Float64Array } {
  const all = doubles(2 * functionals.length * count);
  const row = (k: number): Float64Array => all.subarray(k * count, (k + 1) * count);
  return { all, re: functionals.map((_, f) => row(2 * f)), im: functionals.map((_, f) => row(2 * f + 1)) };
}

/** Writes each functional's value for some rows of coordinates, at their places among the frequencies. @wasm */
function readOff(
  { start, index, value }: Functionals,
  basis: Float64Array,
  count: Int,
  coordinates: Float64Array,
  places: Int32Array,
  all: Float64Array,
): void {
  const size: Int = basis.length / count;
  const frequencies: Int = all.length / (2 * (start.length - 1));
  const along = new Float64Array(count);
  for (let f = 0; f + 1 < start.length; f++) {
    for (let j = 0; j < count; j++) {
      let sum = 0;
      for (let k = start[f]; k < start[f + 1]; k++) sum += value[k] * basis[j * size + index[k]];
      along[j] = sum;
    }
    for (let k = 0; k < places.length; k++) {
      let re = 0;
      let im = 0;
      // @lanes
      for (let j = 0; j < count; j++) {
        re += along[j] * coordinates[2 * k * count + j];
        im += along[j] * coordinates[(2 * k + 1) * count + j];
      }
      all[2 * f * frequencies + places[k]] = re;
      all[(2 * f + 1) * frequencies + places[k]] = im;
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
    const condensed = joined(functionals.map((functional) => this.condense(functional)));
    const spectra = emptySpectra(functionals, omegas.length);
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
      const solveAt = (some: readonly number[]): Float64Array => {
        const shifts = doubles(2 * some.length);
        for (let k = 0; k < some.length; k++) {
          shifts[2 * k] = cos * some[k] ** order;
          shifts[2 * k + 1] = sin * some[k] ** order;
        }
        return response.at(shifts);
      };
      const ends = [Math.min, Math.max].map((pick) => group.reduce((end, k) => pick(end, omegas[k]), omegas[group[0]]));
      const tail = (): number => Math.max(...ends.map((omega) => tailOf(response.columns.length, solveAt([omega]))));
      const settled = response.columns.length > 0 && (response.exhausted || tail() <= 2 * this.tolerance);
      if (!settled) this.error = Math.max(this.error, response.converge(this.tolerance, tail));
      const count = response.columns.length;
      for (let first = 0; first < group.length && count > 0; first += BATCH) {
        const places = group.slice(first, first + BATCH);
        const coordinates = solveAt(places.map((k) => omegas[k]));
        readOff(condensed, response.rows(count), count, coordinates, new Int32Array(places), spectra.all);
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
