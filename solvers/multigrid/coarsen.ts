import type { Rows } from "./matrix.ts";

/** An unknown depends strongly on a neighbour that pulls on it with this share of the strongest pull. */
const STRENGTH = 0.25;
/** A fine neighbour that pulls with less than this share of all coarse ones is not worth another coarse unknown. */
const WORTHWHILE = 0.7;
/** An unknown whose neighbours hold less than this share of its diagonal is solved by smoothing alone. */
const DOMINATED = 0.05;

const UNDECIDED = 0;
export const COARSE = 1;
const FINE = 2;

/** Unknown i depends strongly on j where a(i, j) ≤ limit[i]. By symmetry one row also tells who depends on i. */
export function strengthLimits({ start, value }: Rows, diagonal: Float64Array, limit: Float64Array): void {
  for (let i = 0, k = 0; i < diagonal.length; i++) {
    let least = 0;
    let pull = 0;
    for (const end = start[i + 1]; k < end; k++) {
      if (value[k] < least) least = value[k];
      if (value[k] < 0) pull -= value[k];
    }
    limit[i] = pull > DOMINATED * diagonal[i] ? STRENGTH * least : Number.NEGATIVE_INFINITY;
  }
}

/** Undecided unknowns in lists by weight. Each list is first in, first out, so the choice spreads as a regular front. */
class Candidates {
  private readonly weight: Int32Array;
  /** Rings through the unknowns and, from `size` on, one head for each weight. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private top = 0;

  constructor(
    private readonly size: number,
    heaviest: number,
    scratch: Int32Array,
  ) {
    const length = size + heaviest + 1;
    const room = scratch.length >= 3 * length ? scratch : new Int32Array(3 * length);
    this.weight = room.subarray(0, size);
    this.next = room.subarray(length, 2 * length);
    this.previous = room.subarray(2 * length, 3 * length);
    for (let head = size; head < length; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
  }

  add(i: number, weight: number): void {
    const { next, previous } = this;
    const head = this.size + weight;
    this.weight[i] = weight;
    next[i] = head;
    previous[i] = previous[head];
    next[previous[head]] = i;
    previous[head] = i;
    if (weight > this.top) this.top = weight;
  }

  remove(i: number): void {
    const { next, previous } = this;
    next[previous[i]] = next[i];
    previous[next[i]] = previous[i];
  }

  change(i: number, by: number): void {
    this.remove(i);
    this.add(i, this.weight[i] + by);
  }

  /** −1 when only unknowns that nobody needs are left. */
  heaviest(): number {
    while (this.top > 0 && this.next[this.size + this.top] >= this.size) this.top--;
    return this.top > 0 ? this.next[this.size + this.top] : -1;
  }
}

/** Repeatedly makes coarse the unknown on which most others depend, and those others fine. */
function chooseIndependent({ start, column, value }: Rows, limit: Float64Array, kind: Uint8Array, scratch: Int32Array) {
  const size = kind.length;
  let widest = 0;
  for (let i = 0; i < size; i++) widest = Math.max(widest, start[i + 1] - start[i]);
  const candidates = new Candidates(size, 2 * widest, scratch);
  for (let i = 0, k = 0; i < size; i++) {
    let dependants = 0;
    for (const end = start[i + 1]; k < end; k++) if (value[k] <= limit[column[k]]) dependants++;
    if (limit[i] === Number.NEGATIVE_INFINITY) kind[i] = FINE;
    else candidates.add(i, dependants);
  }
  for (let i = candidates.heaviest(); i >= 0; i = candidates.heaviest()) {
    kind[i] = COARSE;
    candidates.remove(i);
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = column[k];
      if (kind[j] !== UNDECIDED) continue;
      if (value[k] > limit[j]) {
        if (value[k] <= limit[i]) candidates.change(j, -1);
        continue;
      }
      kind[j] = FINE;
      candidates.remove(j);
      for (let m = start[j], last = start[j + 1]; m < last; m++) {
        if (kind[column[m]] === UNDECIDED && value[m] <= limit[j]) candidates.change(column[m], 1);
      }
    }
  }
  for (let i = 0; i < size; i++) if (kind[i] === UNDECIDED) kind[i] = FINE;
}

/** Adds coarse unknowns until strongly joined fine ones share one. Jumps in the coefficient need this. */
function shareCoarse({ start, column, value }: Rows, limit: Float64Array, kind: Uint8Array, serves: Int32Array): void {
  serves.fill(-1, 0, kind.length);
  for (let i = 0; i < kind.length; i++) {
    if (kind[i] !== FINE) continue;
    const end = start[i + 1];
    let pull = 0;
    for (let k = start[i]; k < end; k++) {
      if (kind[column[k]] !== COARSE || value[k] > limit[i]) continue;
      serves[column[k]] = i;
      pull += value[k];
    }
    let promoted = -1;
    for (let k = start[i]; k < end; k++) {
      const j = column[k];
      if (
        kind[j] !== FINE ||
        value[k] > WORTHWHILE * pull ||
        value[k] > limit[i] ||
        limit[j] === Number.NEGATIVE_INFINITY
      )
        continue;
      let m = start[j];
      const last = start[j + 1];
      while (m < last && !(serves[column[m]] === i && value[m] <= limit[j])) m++;
      if (m < last) continue;
      if (promoted >= 0) {
        promoted = i;
        break;
      }
      promoted = j;
      serves[j] = i;
    }
    if (promoted >= 0) kind[promoted] = COARSE;
  }
}

/** Marks each unknown COARSE or FINE by the two passes of Ruge and Stüben (1987). */
export function splitUnknowns(rows: Rows, limit: Float64Array, scratch: Int32Array): Uint8Array {
  const kind = new Uint8Array(rows.start.length - 1);
  chooseIndependent(rows, limit, kind, scratch);
  shareCoarse(rows, limit, kind, scratch);
  return kind;
}
