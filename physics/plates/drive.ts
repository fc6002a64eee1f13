import { InputError, SolveError } from "../../base/errors.ts";
import { justBefore } from "../../solvers/time/index.ts";
import { longestStepIn, type Piece, pieceAt, switchTimes, type Waveform, waveformAt } from "../../studies/waveform.ts";

const MOST_PANELS = 200_000;

/** Lobatto's rule of degree 7. It reads both ends, so a jump cannot hide beside one. */
function lobatto(at: (t: number) => number, from: number, to: number): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const inner = half * Math.sqrt(3 / 7);
  return (
    (half *
      (9 * (at(from) + at(Math.max(from, justBefore(to)))) +
        49 * (at(middle - inner) + at(middle + inner)) +
        64 * at(middle))) /
    90
  );
}

/** The cell's current and its exact integral, so that charge is conserved whatever the time steps are. */
export class Drive {
  readonly switches: readonly number[];
  /** The largest size of the current. */
  largest = 0;
  /** The charge at the start of each stretch, as `value`. */
  private readonly stretches: Piece[] = [];
  private readonly held = { t: Number.NaN, charge: 0 };

  constructor(
    readonly waveform: Waveform,
    readonly final: number,
  ) {
    if (waveform.before) {
      throw new InputError(
        "Plates have no steady state under a current, so they start at rest. Remove before, and give the earlier current as a step.",
        ["current", "before"],
      );
    }
    this.switches = switchTimes([waveform]);
    if (waveform.kind === "function") this.tabulate(waveform.at, waveform.timing?.panels ?? []);
    else this.accumulate(waveform.pieces);
  }

  /** An expression may hold features that the error estimate of a long step would not see. */
  longestStep(t: number): number {
    const { waveform, final } = this;
    const timing = waveform.kind === "function" && waveform.timing;
    return Math.min(final / 64, timing ? longestStepIn(timing, t) : final);
  }

  currentAt(t: number): number {
    return waveformAt(this.waveform, Math.min(t, this.final));
  }

  chargeAt(t: number): number {
    const { waveform, held } = this;
    if (t === held.t) return held.charge;
    const { time, value } = pieceAt(this.stretches, t);
    const end = Math.min(t, this.final);
    held.t = t;
    held.charge =
      value +
      (waveform.kind === "function"
        ? lobatto(waveform.at, time, end)
        : ((this.currentAt(time) + this.currentAt(end)) / 2) * (t - time));
    return held.charge;
  }

  private accumulate(pieces: readonly Piece[]): void {
    let charge = 0;
    for (let k = 0; k < pieces.length && pieces[k].time <= this.final; k++) {
      const { time, value, slope } = pieces[k];
      const duration = Math.min(this.final, pieces[k + 1]?.time ?? this.final) - time;
      this.stretches.push({ time, value: charge, slope: 0 });
      this.largest = Math.max(this.largest, Math.abs(value), Math.abs(value + slope * duration));
      charge += (value + (slope * duration) / 2) * duration;
    }
  }

  private tabulate(at: (t: number) => number, panels: readonly number[]): void {
    const { final, stretches } = this;
    const evenly = Array.from({ length: 257 }, (_, k) => (final * k) / 256);
    const edges = [...new Set([...evenly, ...panels.filter((t) => t < final)])].sort((a, b) => a - b);
    const watched = (t: number): number => {
      const current = at(t);
      this.largest = Math.max(this.largest, Math.abs(current));
      return current;
    };
    for (const t of edges) watched(t);
    let charge = 0;
    const divide = (from: number, to: number, whole: number, depth: number): void => {
      const middle = from + 0.45 * (to - from);
      const [left, right] = [lobatto(watched, from, middle), lobatto(watched, middle, to)];
      if (stretches.length > MOST_PANELS + 4 * panels.length) {
        throw new SolveError("The current changes too often to follow over so long a time. Shorten the study.");
      }
      if (depth < 45 && Math.abs(left + right - whole) > 1e-12 * this.largest * (to - from + 1e-4 * final)) {
        divide(from, middle, left, depth + 1);
        divide(middle, to, right, depth + 1);
        return;
      }
      stretches.push({ time: from, value: charge, slope: 0 });
      charge += whole;
    };
    for (let k = 1; k < edges.length; k++) divide(edges[k - 1], edges[k], lobatto(watched, edges[k - 1], edges[k]), 0);
  }
}
