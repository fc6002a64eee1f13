import { justBefore } from "../solvers/time/index.ts";

/** From its time until the next piece's, a waveform is value + slope · (t − time). */
export interface Piece {
  readonly time: number;
  readonly value: number;
  readonly slope: number;
}

/** A drive in time, from t = 0 on. With `before`, the run starts from the steady state under that value. */
export type Waveform =
  /** In ascending time, the first at 0. Constants, steps, ramps and cycles all come to this. */
  | { readonly kind: "pieces"; readonly pieces: readonly Piece[]; readonly before?: number }
  | { readonly kind: "function"; readonly at: (t: number) => number; readonly before?: number };

export function asWaveform(value: number | Waveform): Waveform {
  return typeof value === "number" ? { kind: "pieces", pieces: [{ time: 0, value, slope: 0 }] } : value;
}

/** The piece that holds at t; at a switch, the one that begins there. */
export function pieceAt(pieces: readonly Piece[], t: number): Piece {
  let first = 0;
  for (let last = pieces.length - 1; first < last; ) {
    const middle = (first + last + 1) >> 1;
    if (pieces[middle].time <= t) first = middle;
    else last = middle - 1;
  }
  return pieces[first];
}

/** Whether a piece only carries on the line of the one before it. */
export function continues(last: Piece, next: Piece): boolean {
  const rise = last.slope * (next.time - last.time);
  const rounding = 4 * Number.EPSILON * (Math.abs(last.value) + Math.abs(rise));
  return next.slope === last.slope && Math.abs(last.value + rise - next.value) <= rounding;
}

/** At a switch, the value just after it. */
export function waveformAt(waveform: Waveform, t: number): number {
  if (waveform.kind === "function") return waveform.at(t);
  const { time, value, slope } = pieceAt(waveform.pieces, t);
  return value + slope * (t - time);
}

/** A drive at a time, or with null in the steady state before it. */
export function driveAt(drive: number | Waveform, t: number | null): number {
  if (typeof drive === "number") return drive;
  return t === null ? (drive.before ?? waveformAt(drive, 0)) : waveformAt(drive, t);
}

/** A function is read at this many even times. */
const READINGS = 200;

/** Times up to `end` among which a waveform's extremes lie: both sides of each switch, and many more for a function. */
export function momentsOf(waveform: Waveform, end: number): number[] {
  const switches = switchTimes([waveform]).filter((t) => t <= end);
  const count = waveform.kind === "pieces" ? 1 : READINGS;
  const even = Array.from({ length: count + 1 }, (_, k) => (end * k) / count);
  return [...even, ...switches, ...switches.map(justBefore)];
}

/** The least and the greatest value up to `end`, those before the run included. */
export function rangeOf(waveform: Waveform, end: number): [least: number, most: number] {
  let [least, most] = [driveAt(waveform, null), driveAt(waveform, null)];
  for (const t of momentsOf(waveform, end)) {
    const value = waveformAt(waveform, t);
    [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

/** Whether a drive jumps at a switch, by more than the rounding of a ramp's end. */
export function jumpsAt(waveform: Waveform, t: number): boolean {
  const [before, after] = [driveAt(waveform, t > 0 ? justBefore(t) : null), waveformAt(waveform, t)];
  const earlier = waveform.kind === "pieces" ? pieceAt(waveform.pieces, justBefore(t)).value : waveform.at(0.999 * t);
  return Math.abs(after - before) > 1e-9 * Math.max(Math.abs(before), Math.abs(after), Math.abs(earlier));
}

/** The times after 0, ascending, at which any of the waveforms jumps or bends. */
export function switchTimes(waveforms: readonly Waveform[]): number[] {
  const times = waveforms.flatMap((waveform) => (waveform.kind === "pieces" ? waveform.pieces.slice(1) : []));
  return [...new Set(times.map((piece) => piece.time))].sort((a, b) => a - b);
}
