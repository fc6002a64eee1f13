import { place } from "../cell/state.ts";
import type { Cell } from "../model.ts";
import type { Peak, TransientResult, Voltammogram } from "../result.ts";
import { type Piece, waveformAt } from "../waveform.ts";

/** A peak must stand out from what follows and precedes it by this many times the error. */
const PROMINENCE = 5;

/** The top of the polynomial through the points around the k-th, by golden sections. */
function topNear(times: readonly number[], heights: readonly number[], k: number): { time: number; height: number } {
  const reach = Math.min(2, k, times.length - 1 - k);
  const nodes = Array.from({ length: 2 * reach + 1 }, (_, j) => k - reach + j);
  const basis = (i: number, t: number): number =>
    nodes.reduce((product, j) => (j === i ? product : (product * (t - times[j])) / (times[i] - times[j])), 1);
  const at = (t: number): number => nodes.reduce((sum, i) => sum + heights[i] * basis(i, t), 0);
  let [low, high] = [times[k - 1], times[k + 1]];
  for (let round = 0; round < 40; round++) {
    const cut = 0.382 * (high - low);
    if (at(low + cut) < at(high - cut)) low += cut;
    else high -= cut;
  }
  return { time: low, height: at(low) };
}

/** The indices of the maxima that rise above the valleys on both sides by more than `noise`. */
function summits(heights: readonly number[], noise: number): number[] {
  const found: number[] = [];
  let [valley, top] = [heights[0], -1];
  heights.forEach((height, k) => {
    if (top < 0 ? height > valley + noise : height > heights[top]) top = k;
    else if (top < 0) valley = Math.min(valley, height);
    else if (height < heights[top] - noise) {
      found.push(top);
      [valley, top] = [height, -1];
    }
  });
  return found;
}

function peaksOf(pieces: readonly Piece[], times: number[], current: number[], error: number): Peak[] {
  const noise = PROMINENCE * error * current.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  let end = 0;
  return pieces.flatMap(({ time: start, value, slope }, p) => {
    // At a turn the charging current jumps, so the point on it belongs to neither sweep.
    while (times[end] <= start) end++;
    const first = end;
    while (times[end] < (pieces[p + 1]?.time ?? Number.POSITIVE_INFINITY)) end++;
    const sign = Math.sign(slope);
    const own = times.slice(first, end);
    const heights = current.slice(first, end).map((each) => sign * each);
    return summits(heights, noise).map((k) => {
      const { time, height } = topNear(own, heights, k);
      const kind = sign > 0 ? "anodic" : "cathodic";
      return { kind, time, potential: value + slope * (time - start), current: sign * height } as const;
    });
  });
}

/** Adds the programmed potential and the peaks of each electrode that is swept. */
export function addVoltammograms({ electrodes }: Cell, result: TransientResult): void {
  const { times, errorEstimate } = result;
  for (const { name, drive } of electrodes) {
    const waveform = drive?.kind === "potential" ? drive.value : 0;
    if (typeof waveform === "number" || waveform.kind !== "pieces") continue;
    if (waveform.pieces.every(({ slope }) => slope === 0)) continue;
    const voltammogram: Voltammogram = {
      potential: times.map((t) => waveformAt(waveform, t)),
      peaks: peaksOf(waveform.pieces, times, result.electrodes[name].current, Math.max(errorEstimate, 1e-9)),
    };
    place(result, ["voltammograms", name], voltammogram);
  }
}
