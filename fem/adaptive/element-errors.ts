import { doubles } from "../../base/pool.ts";
import { type Corners, isRegular } from "../corners.ts";
import type { Space } from "../space.ts";
import { ALONG_SIDES, addSpectra, DEGREES, NORM_SIZE, SPECTRUM_SIZE, spectrumTables } from "./spectrum.ts";
import {
  DECAY_FLOOR,
  FAR_DECAY,
  LEAST_DECAY_FLOOR,
  LOW_SIDE_ENERGY,
  MISPLACED_FLUX,
  MOST_DECAY_FLOOR,
  ROUNDING_AMPLITUDE,
  ROUNDING_DECAY,
  ROUNDING_SEEN_DECAY,
  SINGULAR_EXPONENT,
  SLOWEST_DECAY,
  SMOOTH_EXPONENT,
} from "./tuning.ts";

/** For each element, an error in energy and the factor by which it falls with one more order. */
export interface Extrapolation {
  readonly error: Float64Array;
  readonly decay: Float64Array;
  /** For each side, how much that error varies along it, in proportion to the other two sides. */
  readonly variation: Float64Array;
}

/** Extrapolates a field's error on each element from how its top degrees fall off there. */
export class ElementErrors {
  private readonly order: Uint8Array;
  private readonly exponent: Float64Array;
  /** The ratio of the energies of successive degrees that the singularity at a corner would give by itself. */
  private readonly cornerDecay: Float64Array;
  /** How many sides of each element have a lower order than it has. */
  private readonly lowSides: Uint8Array;
  /** 1 for each element at a vertex where two fixed terms meet. */
  private readonly shares: Uint8Array;
  /** The fastest decay that a field can have on each element if it dies away exponentially toward infinity. */
  private readonly farDecay: Float64Array;
  private readonly tables: Float64Array;
  private readonly energies: Float64Array;

  constructor(
    private readonly space: Space,
    corners: Corners,
  ) {
    const { vertices, count, coarse } = space.elements;
    const atVertex = doubles(coarse.vertexCount).fill(SMOOTH_EXPONENT);
    const isShared = new Uint8Array(coarse.vertexCount);
    for (const vertex of corners.vertices()) {
      const corner = corners.at(vertex);
      if (corner?.shared) isShared[vertex] = 1;
      if (corner && !isRegular(corner)) atVertex[vertex] = corner.least;
    }
    this.order = space.order;
    this.tables = spectrumTables(space.order);
    this.energies = doubles(SPECTRUM_SIZE * count);
    this.exponent = doubles(count).fill(SMOOTH_EXPONENT);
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

  /** Writes the errors of field f. The `vectors` are one solution, or the real and imaginary parts of one. */
  of(f: number, vectors: readonly Float64Array[], norms: Float64Array, lifted: boolean, out: Extrapolation): void {
    const { space, tables, energies } = this;
    energies.fill(0);
    for (const x of vectors) addSpectra(space, space.fields[f], x, lifted, tables, norms, energies);
    this.extrapolate(norms, out);
  }

  /** If each degree has `decay`² times the energy of the last, the missing ones sum to `top` · `tail`. @wasm */
  private extrapolate(norms: Float64Array, out: Extrapolation): void {
    for (let element = 0; element < this.order.length; element++) {
      const order = this.order[element];
      const at = SPECTRUM_SIZE * element;
      const highest = this.energies[at];
      const second = this.energies[at + 1];
      // The decay is taken from sums of two degrees, because symmetry may leave every other degree empty.
      const squared = order < 3 ? highest / second : (highest + second) / (second + this.energies[at + 2]);
      const isFaint = highest + second < ROUNDING_AMPLITUDE * ROUNDING_AMPLITUDE * this.energies[at + DEGREES];
      const shown = squared > 0 ? Math.min(SLOWEST_DECAY, Math.sqrt(squared)) : 0;
      const seen = isFaint && shown > ROUNDING_SEEN_DECAY ? ROUNDING_DECAY : shown;
      const fading = norms[NORM_SIZE * element + 4] > 0 ? this.farDecay[element] : 0;
      const floor = Math.min(MOST_DECAY_FLOOR, Math.max(LEAST_DECAY_FLOOR, DECAY_FLOOR / (order * order)));
      const decay = Math.max(floor, seen, fading);
      const top = order < 3 ? highest : Math.max(highest, seen * seen * second);
      let tail = (decay * decay) / (1 - decay * decay) + LOW_SIDE_ENERGY * this.lowSides[element];
      const exponent = this.exponent[element];
      if (exponent < SMOOTH_EXPONENT) {
        // Σ p^(−4λ−1) over the missing degrees is p/4λ times its last term. A weak corner counts as far as the observed
        // decay approaches the corner's own.
        const shows = exponent < SINGULAR_EXPONENT ? 1 : Math.min(1, (decay * decay) / this.cornerDecay[element]);
        tail = Math.max(tail, (shows * order) / (4 * exponent));
      }
      // A vertex between two Dirichlet edges gives all its flux to one of them. That error is the product of the whole
      // gradients of the solution and the adjoint, and not of their errors.
      const misplaced = this.shares[element] * MISPLACED_FLUX * this.energies[at + DEGREES + 1];
      out.error[element] = Math.sqrt(top * tail + misplaced);
      out.decay[element] = decay;
      let sum = 0;
      for (let k = 0; k < 3; k++) sum += this.energies[at + ALONG_SIDES + k];
      for (let k = 0; k < 3; k++)
        out.variation[3 * element + k] = sum > 0 ? this.energies[at + ALONG_SIDES + k] / sum : 0;
    }
  }
}
