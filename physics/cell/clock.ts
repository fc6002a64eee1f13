import { pieceAt, type Waveform, waveformAt } from "../waveform.ts";

/** Tells the terms of a cell which moment of a study they are evaluated for. */
export class Clock {
  /** The switch that began the present stretch of a transient; null in a steady state. */
  from: number | null = null;
  /** The factor that stands for a time derivative in the gradient of a result. */
  shift = 0;

  /** At the end of a stretch this is the value before the next switch. */
  read(drive: number | Waveform, t: number): number {
    if (typeof drive === "number") return drive;
    if (this.from === null) return drive.before ?? waveformAt(drive, 0);
    if (drive.kind === "function") return drive.at(t);
    const { time, value, slope } = pieceAt(drive.pieces, this.from);
    return value + slope * (t - time);
  }
}
