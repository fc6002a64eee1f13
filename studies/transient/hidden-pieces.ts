import { justBefore } from "../../solvers/time/index.ts";
import { MOST_HIDDEN_PIECES } from "../tuning.ts";
import { rangeOf, type Waveform, waveformAt } from "../waveform.ts";

/** A stretch between two switches that holds no reported time. Its errors in space still reach the next such time. */
export interface HiddenPiece {
  readonly start: number;
  readonly end: number;
  /** The first time after it, by its index. */
  readonly next: number;
  /** Its length, as a part of the wait from its start to that time. */
  readonly share: number;
}

/** The hidden pieces that matter most: those that last long, end late, and whose drives differ most from the later ones. */
export function hiddenPieces(
  switches: readonly number[],
  times: readonly number[],
  waveforms: readonly Waveform[],
): HiddenPiece[] {
  const ranges = waveforms.map((waveform) => {
    const [least, most] = rangeOf(waveform, times[times.length - 1]);
    return most - least;
  });
  const found: { piece: HiddenPiece; weight: number }[] = [];
  let [k, earlier] = [0, 0];
  for (const [next, t] of times.entries()) {
    if (!(switches[k + 1] < t)) {
      earlier = t;
      continue;
    }
    const then = waveforms.map((waveform) => waveformAt(waveform, justBefore(t)));
    let best: (typeof found)[0] | undefined;
    const first = k;
    while (switches[k + 1] < t) k++;
    // The latest pieces come first. No weight exceeds its share, so most of a long train need not be looked at.
    for (let j = k - 1; j >= first && switches[j] >= earlier; j--) {
      const start = switches[j];
      const end = switches[j + 1];
      const share = (end - start) / (t - start);
      if (share <= (best?.weight ?? 0)) continue;
      const differences = waveforms.map((waveform, w) => Math.abs(waveformAt(waveform, justBefore(end)) - then[w]));
      const weight = share * Math.max(...differences.map((difference, w) => difference / ranges[w] || 0));
      if (weight > (best?.weight ?? 0)) best = { piece: { start, end, next, share }, weight };
    }
    if (best) found.push(best);
    earlier = t;
  }
  return found
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_HIDDEN_PIECES)
    .map(({ piece }) => piece);
}
