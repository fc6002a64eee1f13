import { gaussRule } from "../../solvers/numerics/gauss.ts";
import type { Equations } from "../equations.ts";
import { jumpsOf } from "../transient/scan.ts";
import { Schedule } from "../transient/schedule.ts";
import { momentsOf, switchTimes, type Waveform, waveformAt } from "../waveform.ts";

/** Switches nearer to each other than this share of the period are one. */
const SAME_SWITCH = 1e-13;
/** The error in space of the means is estimated at the ends of at most this many intervals, or at so many even times. */
const MOST_PROBED = 6;

/**
 * The time in the second period that stands for a time in the first. No switch there is the start of a run, so each is
 * like any other. The start of the period is taken as its end, at which the cycle arrives.
 */
export function inSecondPeriod(t: number, period: number): number {
  return t > SAME_SWITCH * period && t < period ? period + t : 2 * period;
}

export function secondPeriodOf(times: readonly number[], period: number): number[] {
  return [...new Set(times.map((t) => inSecondPeriod(t, period)))].sort((a, b) => a - b);
}

/** Where the times of a periodic study lie in the cycle that is stepped, which is the second period. */
export class Phases {
  /** The times that are reported, and those that only show the errors of the means. */
  readonly asked: Schedule;
  readonly probed: Schedule;
  /** For each of the latter, about the share of the period that it stands for. */
  readonly shares: readonly number[];
  /** The start of the cycle, its switches, and its end. */
  readonly bounds: readonly number[];
  /** Its steps are limited by this. */
  readonly whole: Schedule;

  constructor(
    equations: Equations,
    readonly period: number,
    times: readonly number[],
  ) {
    this.asked = new Schedule(equations, secondPeriodOf(times, period));
    this.whole = new Schedule(equations, [period, 2 * period]);
    const [start, end] = this.whole.times;
    const gap = SAME_SWITCH * period;
    const inner = [...this.whole.switches, ...this.whole.spikes].sort((a, b) => a - b);
    const bounds = [
      start,
      ...inner.filter((t, k) => t > start + gap && t < end - gap && !(inner[k + 1] - t < gap)),
      end,
    ];
    this.bounds = bounds;
    const parts = this.whole.hasFormula ? Math.ceil(MOST_PROBED / (bounds.length - 1)) : 1;
    const all = bounds.slice(1).flatMap((to, k) => {
      const span = to - bounds[k];
      return Array.from({ length: parts }, (_, j) => ({ t: to - (span * (j + 0.01)) / parts, span: span / parts }));
    });
    // Of many intervals, the shortest has the thinnest layer, and the others are spread over the cycle.
    const shortest = all.reduce((best, each) => (each.span < best.span ? each : best));
    const stride = Math.ceil(all.length / MOST_PROBED);
    const chosen = all.filter((each, k) => k % stride === 0 || each === shortest).sort((a, b) => a.t - b.t);
    this.probed = new Schedule(
      equations,
      chosen.map(({ t }) => t),
    );
    this.shares = chosen.map(({ span }) => Math.min(1, (all.length * span) / period));
  }
}

/** A mean is found to this share of the drive's size, and below the second share it is taken as zero. */
const MEAN_ACCURACY = 1e-13;
const NEGLIGIBLE_MEAN = 1e-11;
const MOST_HALVINGS = 30;

/** The mean of a drive over its first period, by Gauss quadrature between its switches. */
export function meanOf(waveform: Waveform, period: number): number {
  const { nodes, weights } = gaussRule(waveform.kind === "pieces" ? 1 : 8);
  const moments = momentsOf(waveform, period);
  const size = moments.reduce((most, t) => Math.max(most, Math.abs(waveformAt(waveform, t))), 0);
  const rule = (from: number, to: number): number =>
    (to - from) * nodes.reduce((sum, node, k) => sum + weights[k] * waveformAt(waveform, from + node * (to - from)), 0);
  const integral = (from: number, to: number, depth: number): number => {
    const middle = (from + to) / 2;
    const finer = rule(from, middle) + rule(middle, to);
    const isMet = Math.abs(finer - rule(from, to)) <= MEAN_ACCURACY * size * period || depth === MOST_HALVINGS;
    return isMet ? finer : integral(from, middle, depth + 1) + integral(middle, to, depth + 1);
  };
  const inner =
    waveform.kind === "pieces"
      ? switchTimes([waveform])
      : [...moments, ...(waveform.timing ? [] : jumpsOf(waveform.at, period))];
  const cuts = [0, ...inner.filter((t) => t < period).sort((a, b) => a - b), period];
  const mean = cuts.slice(1).reduce((sum, to, k) => sum + integral(cuts[k], to, 0), 0) / period;
  return Math.abs(mean) > NEGLIGIBLE_MEAN * size ? mean : 0;
}
