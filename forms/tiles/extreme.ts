import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { peakAmong } from "../../solvers/numerics/line-search.ts";
import { TileReader } from "./reader.ts";
import { type Piece, type State, samplesOf } from "./tile.ts";

/** The highest point that is known in one tile. */
interface Summit {
  readonly reader: TileReader;
  load(): void;
  /** The places that are sampled along each axis. */
  readonly places: readonly Float64Array[];
  readonly isEndless: boolean;
  at: readonly [number, number];
  value: number;
  /** The least of the samples, and the most that the function may reach between them. */
  readonly least: number;
  readonly bound: number;
}

/** A function that is infinite at its peak gains as much or more from each of these distances to the next. */
const APPROACH = [1e-4, 1e-6, 1e-8];
/** An approach aims at this point of a tile, which is on no line of symmetry. */
const INSIDE = [0.47, 0.56];
/** So many tiles at most are weighed as rivals of the peak. */
const MOST_RIVALS = 64;

/**
 * The greatest value of `sign` times a function, or times one of its breaks, in some state. The function may be NaN where it
 * has no value, which makes the peak NaN too, and `sign` times −∞ in places that are to be left out.
 */
export class Peak {
  /** It is infinite if the function has no bound. */
  readonly value: number;
  /** The least value that was seen. */
  readonly least: number;
  /** How much higher the function may be, in the places that were not searched. */
  readonly error: number;
  private readonly summits: Summit[] = [];
  private readonly top: Summit | undefined;

  /** The peak is found to `precision` times its own size. */
  constructor(
    pieces: readonly Piece[],
    private readonly state: State,
    private readonly sign: number,
    private readonly which: number,
    precision: number,
  ) {
    for (const piece of pieces) this.survey(piece, precision);
    const { summits } = this;
    let top = summits[0];
    for (const summit of summits) if (summit.value > top.value || Number.isNaN(summit.value)) top = summit;
    this.least = summits.reduce((least, each) => Math.min(least, each.least), Number.POSITIVE_INFINITY);
    const allowed = (): number => precision * Math.abs(top.value) + Number.EPSILON * Math.abs(top.value - top.least);
    for (const summit of Number.isFinite(top?.value) ? summits.toSorted((a, b) => b.bound - a.bound) : []) {
      if (!(summit.bound > top.value + allowed())) break;
      this.climb(summit, allowed());
      if (summit.value > top.value) top = summit;
    }
    this.top = top;
    this.error = top ? precision * Math.abs(top.value) : 0;
    this.value = top && this.isUnbounded(top) ? Number.POSITIVE_INFINITY : (top?.value ?? Number.NEGATIVE_INFINITY);
  }

  /** Reads the function at the peak once more, and adds its derivatives by the unknowns to `gradient`. */
  visit(gradient?: Float64Array, weight = 1): void {
    if (this.top) this.visitAt(this.top, gradient, weight);
  }

  /**
   * The true peak may lie in another tile, if the error there is more than that tile lacks. This adds the gradient at the
   * summit of each tile that comes near, with a weight that follows from what it lacks.
   */
  visitRivals(gradient: Float64Array, weightOf: (lack: number) => number): void {
    const rivals = this.summits.flatMap((summit) => {
      const [lack, range] = [this.value - summit.value, summit.value - summit.least];
      const isNear = summit !== this.top && lack < 2 * range && range > 1e-10 * Math.abs(this.value);
      return isNear ? { summit, weight: weightOf(lack), range } : [];
    });
    rivals.sort((a, b) => b.weight * b.range - a.weight * a.range);
    for (const { summit, weight } of rivals.slice(0, MOST_RIVALS)) this.visitAt(summit, gradient, weight);
  }

  private visitAt({ reader, load, at }: Summit, gradient: Float64Array | undefined, weight: number): void {
    load();
    reader.select(1, at[0]);
    reader.read(this.which, at[1], gradient ? weight : 0);
    if (gradient) reader.addGathered(gradient);
  }

  /** On a tile's side, rounding may put a point just outside the place where the function has a value. */
  private read(reader: TileReader, s: number, isOnSide: boolean): number {
    const value = this.sign * reader.read(this.which, s);
    return Number.isNaN(value) && (isOnSide || s === 0 || s === 1) ? Number.NEGATIVE_INFINITY : value;
  }

  /** Samples each tile of a piece. Of a grid, it takes only the cells that may hold the peak. */
  private survey({ tiling, piecewise }: Piece, precision: number): void {
    const { grid, count } = tiling;
    const reader = new TileReader(piecewise);
    const centres = grid?.centres((at) => this.sign * piecewise.read(this.which, at));
    const values = new Float64Array(centres ? count : 0).map((_, cell) => centres?.read(cell, this.state) ?? 0);
    const highest = values.reduce((most, value) => Math.max(most, value), Number.NEGATIVE_INFINITY);
    const [best, enough] = [values.indexOf(highest), highest + precision * Math.abs(highest)];
    for (let index = 0; index < count; index++) {
      const isHigh =
        !grid || index === best || Number.isNaN(values[index]) || values[index] + grid.spread(values, index) > enough;
      if (!isHigh) continue;
      const tile = tiling.tile(index);
      const load = (): void => reader.load(tile, this.state);
      const isEndless = tile.check !== undefined;
      const places = tile.shape.map((points) => (isEndless ? gaussRule(points).nodes : samplesOf(points)));
      load();
      this.summits.push({ reader, load, places, isEndless, ...this.sample(reader, places) });
    }
  }

  private sample(
    reader: TileReader,
    [first, second]: readonly Float64Array[],
  ): Pick<Summit, "at" | "value" | "least" | "bound"> {
    const values = new Float64Array(first.length * second.length);
    let [best, least, bound] = [0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let i = 0, q = 0; i < first.length; i++) {
      reader.select(1, first[i]);
      for (let j = 0; j < second.length; j++, q++) {
        values[q] = this.read(reader, second[j], first[i] === 0 || first[i] === 1);
        if (values[q] > values[best] || Number.isNaN(values[q])) best = q;
        if (Number.isFinite(values[q])) least = Math.min(least, values[q]);
      }
    }
    // Beside a sample that is above its neighbours, the function may rise by as much as it falls to them.
    const riseAt = (q: number, stride: number, k: number, count: number): number => {
      const before = k > 0 && Number.isFinite(values[q - stride]) ? values[q] - values[q - stride] : 0;
      const after = k + 1 < count && Number.isFinite(values[q + stride]) ? values[q] - values[q + stride] : 0;
      return before < 0 || after < 0 ? 0 : Math.max(before, after);
    };
    for (let i = 0, q = 0; i < first.length; i++) {
      for (let j = 0; j < second.length; j++, q++) {
        if (!Number.isFinite(values[q])) continue;
        bound = Math.max(bound, values[q] + riseAt(q, second.length, i, first.length) + riseAt(q, 1, j, second.length));
      }
    }
    return {
      at: [first[Math.floor(best / second.length)], second[best % second.length]],
      value: values[best],
      least,
      bound,
    };
  }

  /** Finds the highest point of each line, and then the highest line. That also follows a ridge or a kink. */
  private climb(summit: Summit, precision: number): void {
    const { reader, places } = summit;
    summit.load();
    const alongLine = (first: number): number => {
      reader.select(1, first);
      const { s, value } = peakAmong(
        (second) => this.read(reader, second, first === 0 || first === 1),
        places[1],
        precision / 4,
      );
      if (value > summit.value) Object.assign(summit, { at: [first, s], value });
      return value;
    };
    peakAmong(alongLine, places[0], precision);
  }

  private isUnbounded({ reader, load, at, value, isEndless }: Summit): boolean {
    if (!Number.isFinite(value) || isEndless) return false;
    load();
    const [far, near, nearest] = APPROACH.map((share) => {
      reader.select(1, at[0] + share * (INSIDE[0] - at[0]));
      return reader.read(this.which, at[1] + share * (INSIDE[1] - at[1]));
    });
    const gain = Math.abs(nearest - near);
    return (
      gain >= 0.9 * Math.abs(near - far) &&
      Math.abs(near - far) > 1e-3 * Math.abs(far) &&
      gain > 1e-9 * (value - this.least)
    );
  }
}
