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

/** The times after 0, ascending, at which any of the waveforms jumps or bends. */
export function switchTimes(waveforms: readonly Waveform[]): number[] {
  const times = waveforms.flatMap((waveform) => (waveform.kind === "pieces" ? waveform.pieces.slice(1) : []));
  return [...new Set(times.map((piece) => piece.time))].sort((a, b) => a - b);
}
