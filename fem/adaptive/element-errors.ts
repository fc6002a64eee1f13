import { doubles } from "../../base/pool.ts";
import { type Corners, isRegular } from "../corners.ts";
import type { Space } from "../space.ts";
import { addSpectra, DEGREES, NORM_SIZE, SPECTRUM_SIZE, spectrumTables } from "./spectrum.ts";

/** The low degrees are mostly the smooth part of a solution, and flatter its decay. So this over p² bounds it. */
const LEAST_DECAY = 2;
/** What a side that lacks the top degree leaves out, as a part of that degree's energy. */
const SIDE_TAIL = 0.05;
/** What dies away exponentially is not smooth at infinity, however it looks at the points of an element there. */
const FAR_DECAY = 0.6;
const SLOWEST_DECAY = 0.85;
/** Top degrees this small beside a field's value, and this flat, are rounding, which dividing an element only magnifies. */
const ROUNDED = 1e-12;
const FLAT = 0.5;
/** Extrapolated at this rate, rounding counts about once in the estimate. */
const ROUNDED_DECAY = 0.11;
/** With the estimate's own factor of safety, this counts a misplaced flux about twice. */
const MISPLACED = 0.2;
/** Sharper corners than this are as good as smooth. */
const MOST_EXPONENT = 4;

/** For each element, an error in energy and the factor by which it falls with one more order. */
export interface Extrapolation {
  readonly error: Float64Array;
  readonly decay: Float64Array;
}

/** Extrapolates a field's error on each element from how its top degrees fall off there. */
export class ElementErrors {
  private readonly order: Uint8Array;
  private readonly exponent: Float64Array;
  /** How a corner's own energies fall from one degree to the next. */
  private readonly cornerDecay: Float64Array;
  private readonly lowSides: Uint8Array;
  /** 1 for each element at a vertex where two fixed terms meet. */
  private readonly shares: Uint8Array;
  /** The fastest that the energies of a fading field can fall on each element, for its singularity at infinity. */
  private readonly farDecay: Float64Array;
  private readonly tables: Float64Array;
  private readonly energies: Float64Array;

  constructor(
    private readonly space: Space,
    corners: Corners,
  ) {
    const { vertices, count, coarse } = space.elements;
    const atVertex = doubles(coarse.vertexCount).fill(MOST_EXPONENT);
    const isShared = new Uint8Array(coarse.vertexCount);
    for (const vertex of corners.vertices()) {
      const corner = corners.at(vertex);
      if (corner?.shared) isShared[vertex] = 1;
      if (corner && !isRegular(corner)) atVertex[vertex] = corner.least;
    }
    this.order = space.order;
    this.tables = spectrumTables(space.order);
    this.energies = doubles(SPECTRUM_SIZE * count);
    this.exponent = doubles(count).fill(MOST_EXPONENT);
    this.cornerDecay = doubles(count);
    this.lowSides = new Uint8Array(count);
    this.shares = new Uint8Array(count);
    this.farDecay = doubles(count);
    for (let element = 0; element < count && coarse.arcs.length > 0; element++)
      this.farDecay[element] = Math.min(FAR_DECAY, space.elements.decayByInfinity(element));
    for (let k = 0; k < 3 * count; k++) {
      const element = (k / 3) | 0;
      if (space.sideOrder(k) < space.order[element]) this.lowSides[element]++;
      if (isShared[vertices[k]]) this.shares[element] = 1;
      if (vertices[k] >= coarse.vertexCount || atVertex[vertices[k]] >= this.exponent[element]) continue;
      this.exponent[element] = atVertex[vertices[k]];
      // At a corner of exponent λ the energies fall only as p^(−4λ−1).
      this.cornerDecay[element] = (1 - 1 / (space.order[element] + 1)) ** (4 * this.exponent[element] + 1);
    }
  }

  of(f: number, vectors: readonly Float64Array[], norms: Float64Array, lifted: boolean, out: Extrapolation): void {
    const { space, tables, energies } = this;
    energies.fill(0);
    for (const x of vectors) addSpectra(space, space.fields[f], x, lifted, tables, norms, energies);
    this.extrapolate(norms, out);
  }

  /** @wasm */
  private extrapolate(norms: Float64Array, out: Extrapolation): void {
    for (let element = 0; element < this.order.length; element++) {
      const order = this.order[element];
      const highest = this.energies[SPECTRUM_SIZE * element];
      const second = this.energies[SPECTRUM_SIZE * element + 1];
      // Pairs of degrees, because symmetry may empty every other one.
      const squared =
        order < 3 ? highest / second : (highest + second) / (second + this.energies[SPECTRUM_SIZE * element + 2]);
      const isFaint = highest + second < ROUNDED * ROUNDED * this.energies[SPECTRUM_SIZE * element + DEGREES];
      const shown = squared > 0 ? Math.min(SLOWEST_DECAY, Math.sqrt(squared)) : 0;
      const seen = isFaint && shown > FLAT ? ROUNDED_DECAY : shown;
      const fading = norms[NORM_SIZE * element + 4] > 0 ? this.farDecay[element] : 0;
      const decay = Math.max(Math.min(0.3, Math.max(0.05, LEAST_DECAY / (order * order))), seen, fading);
      const top = order < 3 ? highest : Math.max(highest, seen * seen * second);
      let tail = (decay * decay) / (1 - decay * decay) + SIDE_TAIL * this.lowSides[element];
      const exponent = this.exponent[element];
      if (exponent < MOST_EXPONENT) {
        // A weak corner counts as far as it shows.
        const shows = exponent < 0.9 ? 1 : Math.min(1, (decay * decay) / this.cornerDecay[element]);
        tail = Math.max(tail, (shows * order) / (4 * exponent));
      }
      // Such a vertex gives all its flux to one term. That flux is the product of the whole slopes, not of their errors.
      const misplaced = this.shares[element] * MISPLACED * this.energies[SPECTRUM_SIZE * element + DEGREES + 1];
      out.error[element] = Math.sqrt(top * tail + misplaced);
      out.decay[element] = decay;
    }
  }
}
