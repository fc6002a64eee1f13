/** Responses of a linear system to waveforms, from its transfer function. */
import { Complex, real, series, ZERO } from "./complex.ts";

/** A straight line that holds from its time until the next piece's. */
export interface Piece {
  readonly time: number;
  readonly value: number;
  readonly slope: number;
}

/** A function of time from t = 0 on: straight pieces, plus a smooth part, plus a sine. */
export interface Signal {
  readonly pieces: readonly Piece[];
  /** The run starts from the steady state under this value. Without it, the run starts from rest. */
  readonly before?: number;
  /** The transform is analytic off the negative real axis. */
  readonly smooth?: { at(t: number): number; transform(s: Complex): Complex };
  readonly sine?: { readonly amplitude: number; readonly omega: number };
}

/** Every output of a system for a unit input exp(st). It is analytic off the negative real axis. */
export type Transfer = (s: Complex) => Complex[];

export const constant = (value: number): Signal => ({ pieces: [{ time: 0, value, slope: 0 }] });

/** The signal less a constant. */
export function lowered(signal: Signal, by: number): Signal {
  const pieces = signal.pieces.map((piece) => ({ ...piece, value: piece.value - by }));
  return { ...signal, pieces, before: signal.before === undefined ? undefined : signal.before - by };
}

/** At a jump it gives the value just after. */
export function signalAt({ pieces, smooth, sine }: Signal, t: number): number {
  const { time, value, slope } = pieces.findLast((piece) => piece.time <= t) ?? pieces[0];
  return value + slope * (t - time) + (smooth?.at(t) ?? 0) + (sine ? sine.amplitude * Math.sin(sine.omega * t) : 0);
}

/** The outputs in the steady state, as the limit of a vanishing s. */
export function steadyGain(transfer: Transfer, time: number, fine: boolean): number[] {
  return transfer(real((fine ? 1e-80 : 1.7e-70) / time)).map(({ re }) => re);
}

interface Contour {
  readonly nodes: Complex[];
  /** The transfer function at each node, times the node's weight. */
  readonly outputs: Complex[][];
}

/** The hyperbola of Weideman and Trefethen (2007) that serves the times from `first` to eight times that. */
function contourFor(transfer: Transfer, first: number, count: number): Contour {
  const [alpha, ratio, pi] = [1.03, 8, Math.PI];
  const reach = Math.acosh(((pi - 2 * alpha) * ratio + 4 * alpha - pi) / ((4 * alpha - pi) * Math.sin(alpha)));
  const step = reach / count;
  const mu = (pi * (4 * alpha - pi)) / (step * ratio * first);
  const [sin, cos] = [mu * Math.sin(alpha), mu * Math.cos(alpha)];
  const places = Array.from({ length: count }, (_, k) => (k + 0.5) * step);
  const nodes = places.map((u) => new Complex(mu - sin * Math.cosh(u), cos * Math.sinh(u)));
  const outputs = places.map((u, k) => {
    const weight = new Complex(cos * Math.cosh(u), sin * Math.sinh(u)).times(step / pi);
    return transfer(nodes[k]).map((output) => output.times(weight));
  });
  return { nodes, outputs };
}

/** The integral of (last + (first − last)·x)·exp(zx) for x from 0 to 1. */
function lineTransform(z: Complex, first: number, last: number): Complex {
  const second = z.size() < 1 ? series(z, (k) => 1 / (k + 2)).over(2) : z.exp().minus(1).minus(z).over(z.times(z));
  const mean = second.times(z).plus(1);
  return mean.times(first).plus(second.times(last - first));
}

/**
 * Each output at each time. An old piece is transformed whole, since the responses to its two ends would cancel. A time
 * on a switch is taken as a vanishing time after it. `fine` changes every approximation, which shows their errors.
 */
export function respond(transfer: Transfer, given: Signal, times: readonly number[], fine: boolean): number[][] {
  const { before = 0 } = given;
  const { pieces, smooth, sine } = lowered(given, before);
  const span = times[times.length - 1];
  const instant = (fine ? 1e-70 : 1e-60) * span;
  const start = before === 0 ? transfer(real(1 / span)).map(() => 0) : steadyGain(transfer, span, fine);
  const contours = new Map<number, Contour>();
  const resonance = sine ? transfer(new Complex(0, sine.omega)) : [];

  const atTime = (t: number): number[] => {
    const inputs = new Map<Contour, Complex[]>();
    const add = (age: number, input: (s: Complex) => Complex): Contour => {
      const level = Math.floor(Math.log2(age) / 2);
      const contour = contours.get(level) ?? contourFor(transfer, 4 ** level, fine ? 35 : 30);
      contours.set(level, contour);
      const earlier = inputs.get(contour);
      inputs.set(
        contour,
        contour.nodes.map((s, k) =>
          input(s)
            .times(s.times(age).exp())
            .plus(earlier?.[k] ?? ZERO),
        ),
      );
      return contour;
    };
    const addLine = (age: number, value: number, slope: number): void => {
      if (value !== 0 || slope !== 0) add(age || instant, (s) => real(slope).over(s).plus(value).over(s));
    };
    // Where a young piece ends and the next begins, only their difference is inverted.
    let [ended, endedSlope] = [0, 0];
    for (let k = 0; k < pieces.length && pieces[k].time <= t; k++) {
      const { time, value, slope } = pieces[k];
      const width = (pieces[k + 1]?.time ?? Number.POSITIVE_INFINITY) - time;
      const [age, last] = [t - time, value + slope * width];
      const old = age >= 2 * width;
      const jump = Math.abs(value - ended) > 1e-14 * Math.abs(value) ? value - ended : 0;
      if (!old) addLine(age, jump, slope - endedSlope);
      else if (value !== 0 || slope !== 0)
        add(t - pieces[k + 1].time, (s) => lineTransform(s.times(width), value, last).times(width));
      if (old) addLine(age, -ended, -endedSlope);
      [ended, endedSlope] = old ? [0, 0] : [last, slope];
    }
    if (smooth) add(t || instant, smooth.transform);
    const values = start.map((gain) => gain * before);
    if (sine) {
      const { amplitude, omega } = sine;
      const transform = (s: Complex): Complex => real(amplitude * omega).over(s.times(s).plus(omega * omega));
      const { nodes } = add(t || instant, transform);
      // The rule misses a part of the poles at ±iω, which is found by applying it to those poles alone.
      const { outputs } = contourFor(
        (s) => [transform(s), transform(s).times(s.over(omega))],
        4 ** Math.floor(Math.log2(t || instant) / 2),
        nodes.length,
      );
      const [sin, cos] = [0, 1].map((j) =>
        nodes.reduce((total, s, k) => total + outputs[k][j].times(s.times(t || instant).exp()).re, 0),
      );
      const missed = new Complex(amplitude * Math.sin(omega * t) - sin, cos - amplitude * Math.cos(omega * t));
      resonance.forEach((gain, j) => {
        values[j] += gain.times(missed).re;
      });
    }
    for (const [{ outputs }, input] of inputs)
      input.forEach(({ re, im }, k) => {
        for (let j = 0; j < values.length; j++) values[j] += outputs[k][j].re * re - outputs[k][j].im * im;
      });
    return values;
  };
  const rows = times.map(atTime);
  return start.map((_, j) => rows.map((row) => row[j]));
}
