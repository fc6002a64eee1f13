import { cached } from "../../base/cached.ts";
import { doubles, integers } from "../../base/pool.ts";
import type { Int } from "../../base/wasm.ts";
import { type SparseVector, sparseDot, sparseOf, wholeOf } from "../numerics/sparse-vector.ts";
import type { LinearSolver } from "../systems/assembly.ts";
import type { Dynamics } from "./dynamics.ts";
import { MOST_VECTORS, Response, tailOf } from "./krylov.ts";
import type { Linearised } from "./linearised.ts";
import type { CheckedSpectra, Distance, FrequencyResponse, Spectra } from "./spectra.ts";
import { emptySpectra, largestOf, SLOPE_STEP } from "./spectra.ts";

/** An *anchor* is a real rate with a Krylov space. A frequency further than this factor from all gets its own. */
const REACH = 11;
/** Frequencies that are solved for in one call. */
const BATCH = 128;
/** Results are compared with those of a space that has so many vectors fewer. */
const CHECK_VECTORS = 4;
/** The residual is formed at a few frequencies only, and rounding may be this much larger at the others. */
const RESIDUAL_SAFETY = 10;

/** Sparse functionals, one after another. */
interface Functionals {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

function joined(rows: readonly SparseVector[]): Functionals {
  const start = integers(rows.length + 1);
  for (let f = 0; f < rows.length; f++) start[f + 1] = start[f] + rows[f].index.length;
  const [index, value] = [integers(start[rows.length]), doubles(start[rows.length])];
  for (let f = 0; f < rows.length; f++) {
    index.set(rows[f].index, start[f]);
    value.set(rows[f].value, start[f]);
  }
  return { start, index, value };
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

/** The frequencies that one Krylov space serves. */
interface Group {
  readonly anchor: number;
  readonly response: Response;
  readonly omegas: readonly number[];
  /** Where each lies among all that were asked for. */
  readonly places: readonly number[];
}

function placeOfLargest(values: readonly number[]): number {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

/** The places of the least and the greatest. */
function endsOf(values: readonly number[]): number[] {
  return [values.map((value) => -value), values].map(placeOfLargest);
}

/** With one order α of storage, (jω)^α is a single complex shift. */
export class ByKrylov implements FrequencyResponse {
  private readonly anchors: number[];
  private readonly order: number;
  private readonly x: Float64Array;
  /** The place of each unknown in the system, or −1. */
  private readonly places: Int32Array;
  private readonly solvers = new Map<number, LinearSolver>();
  private readonly rows = new Map<SparseVector, SparseVector>();
  private readonly responses = new Map<number, Response>();

  constructor(
    private readonly dynamics: Dynamics,
    private readonly linearised: Linearised,
    private readonly load: Float64Array,
    anchors: readonly number[],
    private readonly tolerance: number,
  ) {
    this.anchors = [...anchors];
    this.order = dynamics.orders[0] ?? 1;
    this.x = dynamics.system.restrict(linearised.state);
    this.places = integers(load.length).fill(-1);
    for (let k = 0; k < dynamics.kept.length; k++) this.places[dynamics.kept[k]] = k;
  }

  atRate(rate: number): LinearSolver {
    return this.dynamics.system.complete(this.solverAt(rate));
  }

  read(functionals: readonly SparseVector[], omegas: readonly number[], shifted = false): Spectra {
    const spectra = emptySpectra(functionals, omegas, shifted);
    for (const group of this.groupsOf(omegas)) this.write(functionals, group, spectra.all, 0, shifted);
    return spectra;
  }

  readChecked(
    functionals: readonly SparseVector[],
    omegas: readonly number[],
    distance: Distance,
    guide = false,
  ): CheckedSpectra {
    const spectra = emptySpectra(functionals, omegas);
    const steepness = omegas.map(() => 0);
    let truncation = 0;
    let missed = 0;
    for (const group of this.groupsOf(omegas)) {
      const { response, places } = group;
      const alone = { ...group, places: places.map((_, k) => k) };
      const readWith = (fewer: number, shifted = false): Spectra => {
        const own = emptySpectra(functionals, group.omegas, shifted);
        this.write(functionals, alone, own.all, fewer, shifted);
        return own;
      };
      let found = readWith(0);
      let changes = response.exhausted ? [0] : distance(found, readWith(CHECK_VECTORS));
      // Once rounding is all that is left, more vectors do not lower the change.
      for (let least = largestOf(changes), idle = 0; least > this.tolerance && idle < 4; ) {
        if (response.columns.length >= MOST_VECTORS) break;
        const before = found;
        response.grow(CHECK_VECTORS);
        found = readWith(0);
        changes = response.exhausted ? [0] : distance(found, before);
        idle = largestOf(changes) < 0.7 * least ? 0 : idle + 1;
        least = Math.min(least, largestOf(changes));
      }
      const slopes = distance(found, readWith(0, true)).map((change) => change / SLOPE_STEP);
      places.forEach((place, k) => {
        steepness[place] = slopes[k];
        for (let f = 0; f < functionals.length; f++) {
          spectra.re[f][place] = found.re[f][k];
          spectra.im[f][place] = found.im[f][k];
        }
      });
      truncation = Math.max(truncation, largestOf(changes));
      const resonant = largestOf(slopes) > 1.5 ? [placeOfLargest(slopes)] : [];
      for (const k of new Set(guide ? [] : [...endsOf(group.omegas), ...resonant])) {
        const omega = group.omegas[k];
        const at = (part: Float64Array): Float64Array => part.subarray(k, k + 1);
        const own = { omegas: [omega], re: found.re.map(at), im: found.im.map(at) };
        missed = Math.max(missed, distance(own, this.refined(functionals, group, omega))[0]);
      }
    }
    return { spectra, error: truncation + RESIDUAL_SAFETY * missed, steepness };
  }

  /** The functionals at one frequency after a step of iterative refinement, which shows truncation and rounding alike. */
  private refined(functionals: readonly SparseVector[], { anchor, response }: Group, omega: number): Spectra {
    const { dynamics, linearised } = this;
    const shift = this.shiftsOf([omega]);
    const coordinates = response.at(shift);
    const [re, im] = [0, 1].map((part) => {
      const reduced = doubles(dynamics.system.size);
      response.addCombination(coordinates.subarray(part * response.columns.length), reduced);
      return dynamics.extendChange(reduced);
    });
    const residual = linearised.residualAt(omega, this.load, { re, im });
    // The bulk stores nothing, so its own part of the correction is real. The kept unknowns' part is found apart.
    const kept = [residual.re, residual.im].map((whole) => {
      const reduced = doubles(dynamics.system.size);
      const catcher = (part: Float64Array): void => {
        reduced.set(part);
        part.fill(0);
      };
      dynamics.system.complete({ solve: catcher }).solve(whole);
      this.solverAt(anchor).solve(reduced);
      return reduced;
    });
    response.moveTo(shift[0], shift[1], kept[0], kept[1]);
    const spectra = emptySpectra(functionals, [omega]);
    functionals.forEach((functional, f) => {
      const [keptRe, keptIm] = kept.map((part) => sparseDot(this.condense(functional), part));
      spectra.re[f][0] = sparseDot(functional, re) + (sparseDot(functional, residual.re) + keptRe);
      spectra.im[f][0] = sparseDot(functional, im) + (sparseDot(functional, residual.im) + keptIm);
    });
    return spectra;
  }

  /** Gives each frequency to the nearest anchor, whose space is grown until its last vectors add little. */
  private groupsOf(omegas: readonly number[]): Group[] {
    const { anchors, tolerance } = this;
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
    return groups.flatMap((places, j) => {
      if (places.length === 0) return [];
      const response = this.responseAt(anchors[j]);
      const own = places.map((k) => omegas[k]);
      const ends = [Math.min, Math.max].map((pick) => this.shiftsOf([own.reduce((a, b) => pick(a, b))]));
      const tail = (): number => Math.max(...ends.map((end) => tailOf(response.columns.length, response.at(end))));
      const settled = response.columns.length > 0 && (response.exhausted || tail() <= 10 * tolerance);
      if (!settled) response.converge(5 * tolerance, tail);
      return { anchor: anchors[j], response, omegas: own, places };
    });
  }

  private write(
    functionals: readonly SparseVector[],
    { response, omegas, places }: Group,
    all: Float64Array,
    fewer: number,
    shifted: boolean,
  ): void {
    const condensed = joined(functionals.map((functional) => this.condense(functional)));
    const count = response.columns.length - fewer;
    for (let first = 0; first < places.length && count > 0; first += BATCH) {
      const shifts = this.shiftsOf(omegas.slice(first, first + BATCH), shifted ? 1 + SLOPE_STEP : 1);
      const batch = new Int32Array(places.slice(first, first + BATCH));
      readOff(condensed, response.rows(count), count, response.at(shifts, count), batch, all);
    }
  }

  private shiftsOf(omegas: readonly number[], stretch = 1): Float64Array {
    const { order } = this;
    const [cos, sin] = [Math.cos((order * Math.PI) / 2), Math.sin((order * Math.PI) / 2)];
    const shifts = doubles(2 * omegas.length);
    for (let k = 0; k < omegas.length; k++) {
      const size = order === 1 ? stretch * omegas[k] : (stretch * omegas[k]) ** order;
      shifts[2 * k] = cos * size;
      shifts[2 * k + 1] = sin * size;
    }
    return shifts;
  }

  /** The same functional on the system's unknowns. One that reads no others needs only their places. */
  private condense(functional: SparseVector): SparseVector {
    const { dynamics, places } = this;
    return cached(this.rows, functional, () => {
      const index = functional.index.map((i) => places[i]);
      if (!index.includes(-1)) return { index, value: functional.value };
      return sparseOf(dynamics.condense(wholeOf(places.length, [1, functional])));
    });
  }

  private solverAt(rate: number): LinearSolver {
    return cached(this.solvers, rate, () => this.dynamics.system.factorise(this.x, 0, rate ** this.order));
  }

  private responseAt(anchor: number): Response {
    const { system } = this.dynamics;
    return cached(this.responses, anchor, () => {
      const weights = this.dynamics.stateWeights();
      return new Response(system, this.solverAt(anchor), weights, anchor ** this.order, system.restrict(this.load));
    });
  }
}
