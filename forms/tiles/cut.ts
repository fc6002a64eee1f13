// Quadrature of a function that jumps or bends along curves within a tile, after Saye (2015). The tile is divided until,
// in each box, there is a direction along which every break rises or falls throughout. The lines in that direction are cut
// at their roots. The integral across them is cut where a curve leaves the box, and is smooth in between.

import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { mayDip, rootsAmong } from "../../solvers/numerics/line-search.ts";
import type { TileReader } from "./reader.ts";
import { samplesOf, WHOLE } from "./tile.ts";

type Span = readonly [from: number, to: number];
type Box = readonly [Span, Span];

/** Breaks are read this far inside a box, since one that lies along its side cuts nothing off. */
const INSET = 1e-12;
/** A break's differences below this part of its size in a box are rounding. */
const FLAT = 1e-9;
/** The step, as a part of a box, by which the two sides of a root are read. */
const BESIDE = 1e-7;
/** Where curves cross, a box is divided this often at most. */
const MOST_DIVISIONS = 14;
const MOST_BOXES = 200;
const MOST_HALVINGS = 40;
const WHOLE_TILE: Box = [
  [0, 1],
  [0, 1],
];

function placesIn([from, to]: Span, points: number): Float64Array {
  return samplesOf(points).map((s) => from + (to - from) * Math.min(1 - INSET, Math.max(INSET, s)));
}

/** Integrates the tile that a reader holds, to some absolute error. */
export class CutQuadrature {
  /** The sum of the differences between the two rules, wherever they were compared. */
  error = 0;
  /** So many more points may be read before nothing is divided any further. */
  budget = 0;
  private allowed = 0;
  private boxes = 0;

  /** `precision` is the error that is always allowed, as a part of the integral of the function's size. */
  constructor(
    private readonly reader: TileReader,
    private readonly precision: number,
  ) {}

  /** Whether any break may change its sign in the tile. */
  isCut(): boolean {
    return this.survey(WHOLE_TILE).active.length > 0;
  }

  /** If it `gathers`, the reader is given the gradient, with the part that comes from the movement of each jump. */
  integrate(allowed: number, gathers: boolean): number {
    [this.allowed, this.boxes] = [allowed, 0];
    return this.inBox(WHOLE_TILE, 0, gathers);
  }

  /** The breaks that may change their sign in a box, and the axis along which they all rise or fall, or −1. */
  private survey(box: Box): { active: number[]; axis: number } {
    const { reader } = this;
    const [first, second] = [0, 1].map((axis) => placesIn(box[axis], reader.shape[axis]));
    const active: number[] = [];
    const steepness = [first.length > 1 ? 0 : Number.NaN, 0];
    const values = new Float64Array(first.length * second.length);
    for (let which = 0; which < reader.piecewise.jumps.length; which++) {
      let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
      for (let i = 0, q = 0; i < first.length; i++) {
        reader.select(1, first[i]);
        for (let j = 0; j < second.length; j++, q++) {
          values[q] = reader.read(which, second[j]);
          if (values[q] < least) least = values[q];
          if (values[q] > most) most = values[q];
        }
      }
      const flat = FLAT * (most - least);
      let isActive = least <= 0 && most > 0;
      const slopes = [second.length, 1].map((stride, axis) => {
        const count = axis === 0 ? first.length : second.length;
        let [rise, fall] = [0, 0];
        for (let q = 0; q < values.length; q++) {
          const k = Math.floor(q / stride) % count;
          const change = k > 0 ? values[q] - values[q - stride] : 0;
          if (change > flat) rise += change;
          if (change < -flat) fall -= change;
          if (k > 0 && k + 1 < count) isActive ||= mayDip(values[q - stride], values[q], values[q + stride]);
        }
        return rise > 0 === fall > 0 ? Number.NaN : (rise + fall) / (most - least);
      });
      if (!isActive) continue;
      active.push(which);
      for (let axis = 0; axis < 2; axis++) steepness[axis] += slopes[axis];
    }
    if (Number.isNaN(steepness[1])) return { active, axis: Number.isNaN(steepness[0]) ? -1 : 0 };
    return { active, axis: steepness[0] > steepness[1] ? 0 : 1 };
  }

  private inBox(box: Box, depth: number, gathers: boolean): number {
    const { reader } = this;
    const { shape } = reader;
    const { active, axis: steepest } = this.survey(box);
    if (shape[0] === 1) {
      reader.select(1, 0.5);
      return this.alongLine(box[1], placesIn(box[1], shape[1]), active, shape[1], 1, gathers);
    }
    if (steepest < 0 && depth < MOST_DIVISIONS && this.boxes < MOST_BOXES && this.budget > 0) {
      this.boxes += 4;
      const [first, second] = box.map(([from, to]): Span[] => [
        [from, (from + to) / 2],
        [(from + to) / 2, to],
      ]);
      return first.reduce((sum, a) => second.reduce((all, b) => all + this.inBox([a, b], depth + 1, gathers), sum), 0);
    }
    const axis = Math.max(0, steepest);
    const [inner, outer] = [box[axis], box[1 - axis]];
    const places = placesIn(inner, shape[axis]);
    const ends = Float64Array.of(places[0], places[places.length - 1]);
    const cuts = Array.from(ends).flatMap((end) => {
      reader.select(1 - axis, end);
      return active.flatMap((which) => rootsAmong((s) => reader.read(which, s), placesIn(outer, shape[1 - axis])));
    });
    const line = (s: number, weight: number, isFinal: boolean): number => {
      reader.select(axis, s);
      return this.alongLine(inner, steepest < 0 ? places : ends, active, shape[axis], weight, isFinal);
    };
    return this.between(outer, cuts, line, shape[1 - axis], 1, gathers);
  }

  /** The integral along the reader's line, whose weight in the whole is given. Roots are sought among `places`. */
  private alongLine(
    span: Span,
    places: Float64Array,
    active: readonly number[],
    points: number,
    weight: number,
    gathers: boolean,
  ): number {
    const { reader } = this;
    const cuts: number[] = [];
    for (const which of active) {
      const roots = rootsAmong((s) => reader.read(which, s), places);
      cuts.push(...roots);
      for (const root of gathers && reader.piecewise.jumps[which] ? roots : []) {
        // A change of the break moves the root by minus itself over its slope, and so trades one side's value for the other's.
        const step = BESIDE * (span[1] - span[0]);
        const slope = (reader.read(which, root + step) - reader.read(which, root - step)) / (2 * step);
        const jump = (reader.read(WHOLE, root + step) - reader.read(WHOLE, root - step)) * reader.density;
        if (Number.isFinite(jump / slope)) reader.read(which, root, (weight * jump) / slope);
      }
    }
    const point = (s: number, own: number, isFinal: boolean): number => {
      this.budget--;
      return reader.read(WHOLE, s, isFinal ? own : 0, true) * reader.density;
    };
    return this.between(span, cuts, point, points, weight, gathers);
  }

  private between(
    [from, to]: Span,
    cuts: number[],
    f: Integrand,
    points: number,
    weight: number,
    gathers: boolean,
  ): number {
    const ends = [from, ...cuts.sort((a, b) => a - b), to];
    let total = 0;
    for (let k = 1; k < ends.length; k++)
      if (ends[k] > ends[k - 1]) total += this.adapt(ends[k - 1], ends[k], f, points, weight, gathers, 0);
    return total;
  }

  /** Compares two Gauss rules, and halves the interval until they agree. */
  private adapt(
    from: number,
    to: number,
    f: Integrand,
    points: number,
    weight: number,
    gathers: boolean,
    depth: number,
  ): number {
    const width = to - from;
    const more = points + (points >> 1);
    let size = 0;
    const sum = (count: number, isFinal: boolean): number => {
      const { nodes, weights } = gaussRule(count);
      let total = 0;
      size = 0;
      for (let q = 0; q < count; q++) {
        const part = width * weights[q] * f(from + width * nodes[q], weight * width * weights[q], isFinal);
        total += part;
        size += Math.abs(part);
      }
      return total;
    };
    const before = this.error;
    const coarse = sum(points, false);
    this.error = before;
    const fine = sum(more, false);
    const [difference, within] = [Math.abs(fine - coarse), this.error];
    if (difference > Math.max(this.allowed, this.precision * size) && depth < MOST_HALVINGS && this.budget > 0) {
      this.error = before;
      const middle = (from + to) / 2;
      const halves =
        this.adapt(from, middle, f, points, weight, gathers, depth + 1) +
        this.adapt(middle, to, f, points, weight, gathers, depth + 1);
      // Very near an end where the function is infinite, rounding may put a point on that end.
      if (Number.isFinite(halves) || depth < MOST_HALVINGS / 2) return halves;
    } else if (gathers) sum(more, true);
    this.error = within + weight * difference;
    return fine;
  }
}

/** A value at a place on a line, which has some weight in the whole. Its gradient is gathered only if it `isFinal`. */
type Integrand = (s: number, weight: number, isFinal: boolean) => number;
