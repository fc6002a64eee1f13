import { ascending } from "./draw.ts";
import type { Complex } from "./maths/complex.ts";
import { lowered, respond, type Signal, steadyGain, type Transfer } from "./maths/laplace.ts";

/** A transient's scale is at least this share of what its numbers reach between the reported times. */
export const BETWEEN_TIMES = 1e-3;

export interface Input {
  readonly transfer: Transfer;
  readonly signal: Signal;
}

function remembered(transfer: Transfer): Transfer {
  const known = new Map<number, Complex[]>();
  return (s) => {
    const key = s.re + s.im;
    const outputs = known.get(key) ?? transfer(s);
    known.set(key, outputs);
    return outputs;
  };
}

/** What each output reaches between the times. A spike after a switch counts by its mean until the next time. */
function reached({ transfer, signal }: Input, times: readonly number[]): number[] {
  const span = times[times.length - 1];
  const pieces = signal.pieces.filter(({ time }) => time < span);
  const windows = pieces.flatMap(({ time }, k) => {
    if (k >= 6 && k < pieces.length - 2) return [];
    const end = pieces[k + 1]?.time ?? span;
    return [{ time, end, next: Math.min(end, times.find((t) => t > time) ?? span) }];
  });
  const samples = ascending(
    windows.flatMap(({ time, end }) => [0.4, 0.999].map((share) => time + share * (end - time))),
  );
  const values = respond(transfer, signal, samples, false);
  const limits = ascending(windows.flatMap(({ time, next }) => [time, next]));
  const change = { ...lowered(signal, signal.before ?? 0), before: undefined };
  const integrals = respond((s) => transfer(s).map((output) => output.over(s)), change, limits, false);
  return values.map((series, j) => {
    const upTo = (t: number): number => (t === 0 ? 0 : integrals[j][limits.indexOf(t)]);
    const means = windows.map(({ time, next }) => (upTo(next) - upTo(time)) / (next - time));
    return Math.max(...[...series, ...means].map(Math.abs));
  });
}

/**
 * The outputs of a linear system under several inputs, along the times or, with no times, in the steady state.
 * `floors` holds the least scale of each output. `time` is any time that is typical of the system.
 */
export function responseOf(given: readonly Input[], times: readonly number[], time: number) {
  const inputs = given.map(({ transfer, signal }) => ({ transfer: remembered(transfer), signal }));
  const outputs = (fine: boolean): number[][] =>
    inputs
      .map(({ transfer, signal }) =>
        times.length > 0
          ? respond(transfer, signal, times, fine)
          : steadyGain(transfer, time, fine).map((gain) => [gain * signal.pieces[0].value]),
      )
      .reduce((total, part) => total.map((series, j) => series.map((value, k) => value + part[j][k])));
  const peaks = times.length > 0 ? inputs.map((input) => reached(input, times)) : [outputs(false).map(() => 0)];
  return { outputs, floors: peaks[0].map((_, j) => BETWEEN_TIMES * Math.max(...peaks.map((peak) => peak[j]))) };
}
