import { justBefore } from "../solvers/time/index.ts";
import { lastAtOrBefore, switchTimes, type Waveform, waveformAt } from "./waveform.ts";

/** A ramp shorter than this share of the wait between two reported times counts as a jump. */
const MOST_JUMP_DURATION = 0.05;

/**
 * Where the drives jump between two reported times, so that a figure can draw a step and not a slope. A wait that holds
 * several switches far apart has none, since its two ends cannot show what happened in it.
 */
export function jumpsBetween(
  waveforms: readonly Waveform[],
  times: readonly number[],
  switches: readonly number[] = switchTimes(waveforms),
): { jumps?: number[] } {
  const jumps: number[] = [];
  let next = 0;
  for (let k = 1; k < times.length; k++) {
    const [from, to] = [times[k - 1], times[k]];
    while (switches[next] <= from) next++;
    if (!(switches[next] <= to)) continue;
    const [first, last] = [switches[next], switches[lastAtOrBefore(switches, to)]];
    if (last - first > MOST_JUMP_DURATION * (to - from)) continue;
    const jumped = waveforms.some((waveform) => {
      const values = [from, justBefore(first), last, to].map((t) => waveformAt(waveform, t));
      // The jump must be more than rounding, and more than the drive's drift over the rest of the wait.
      const drift = Math.abs(values[1] - values[0]) + Math.abs(values[3] - values[2]);
      return Math.abs(values[2] - values[1]) > drift + 1e-9 * Math.max(...values.map(Math.abs));
    });
    if (jumped) jumps.push(last);
  }
  return jumps.length > 0 ? { jumps } : {};
}
