import type { Train } from "../../solvers/time/index.ts";
import type { Piece, Waveform } from "../waveform.ts";

/** A shorter train is over before its envelope is known. */
const FEWEST_CYCLES = 12;
const LONGEST_CYCLE = 256;
/** Values that differ by no more than this share of themselves are taken as equal. */
const ROUNDING = 1e-12;

/** Whether three numbers lie on a line, to within rounding and `slack`. */
function inLine(a: number, b: number, c: number, slack: number): boolean {
  return Math.abs(a - 2 * b + c) <= ROUNDING * (Math.abs(a) + Math.abs(b) + Math.abs(c)) + slack;
}

/** The value and the slope of a drive just after each switch. */
function linesAt(
  switches: readonly number[],
  pieces: readonly Piece[],
): { values: Float64Array; slopes: Float64Array } {
  const [values, slopes] = [new Float64Array(switches.length), new Float64Array(switches.length)];
  for (let k = 0, j = 0; k < switches.length; k++) {
    while (j + 1 < pieces.length && pieces[j + 1].time <= switches[k]) j++;
    const { time, value, slope } = pieces[j];
    values[k] = value + slope * (switches[k] - time);
    slopes[k] = slope;
  }
  return { values, slopes };
}

/**
 * Finds the stretches in which straight drives repeat, or change by the same amount in every cycle, as pulses on a ramp
 * do. A cycle begins where its longest piece ends, since the state is smoothest there.
 */
export function trainsOf(switches: readonly number[], waveforms: readonly Waveform[]): Train[] {
  const drives = waveforms.flatMap((each) =>
    each.kind === "pieces" && each.pieces.length > 1 ? linesAt(switches, each.pieces) : [],
  );
  const span = (k: number): number => switches[k + 1] - switches[k];
  const repeats = (a: number, length: number): boolean => {
    const b = a + length;
    const c = b + length;
    const blur = 8 * Number.EPSILON * switches[c + 1];
    if (!(Math.abs(span(a) - span(b)) <= blur && Math.abs(span(b) - span(c)) <= blur)) return false;
    for (const { values, slopes } of drives) {
      const slack = 4 * blur * Math.abs(slopes[b]);
      if (!inLine(values[a], values[b], values[c], slack) || !inLine(slopes[a], slopes[b], slopes[c], slack / span(b)))
        return false;
    }
    return true;
  };
  const trainAt = (start: number): Train | undefined => {
    for (let length = 1; length <= LONGEST_CYCLE && start + FEWEST_CYCLES * length < switches.length; length++) {
      let end = start;
      while (repeats(end, length)) end++;
      if (end - start < FEWEST_CYCLES * length) continue;
      let longest = start;
      for (let k = start; k < start + length; k++) if (span(k) > span(longest)) longest = k;
      return { first: longest + 1, length, cycles: Math.floor((end + 2 * length - longest - 1) / length) };
    }
    return undefined;
  };
  const trains: Train[] = [];
  for (let k = 0; k < switches.length; ) {
    const train = trainAt(k);
    if (train) trains.push(train);
    k = train ? train.first + train.cycles * train.length : k + FEWEST_CYCLES;
  }
  return trains;
}
