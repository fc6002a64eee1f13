/** Pulses on a staircase, as square-wave and differential pulse voltammetry apply them. */
import { type Draw, listOf } from "./draw.ts";
import type { Exact } from "./judge.ts";
import type { Drive, Range } from "./waveforms.ts";

export interface Staircase extends Drive {
  /** Just before each switch. */
  readonly times: number[];
  /** The voltammogram that the currents at those times make. */
  numbersOf(currents: readonly number[]): Exact[];
}

/** The scan crosses the range within its span. `unit` is the potential over which a wave rises. */
export function drawStaircase(draw: Draw, kind: string, { level, size, span }: Range, unit: number): Staircase {
  const count = Math.ceil(draw.decades(0.3, 1.6));
  const period = span / count;
  const isSquare = kind === "squareWave";
  const width = isSquare ? period / 2 : period * draw.decades(-3, -0.1);
  const step = size / (count - draw.pick(1, draw.between(0.1, 0.9)));
  const amplitude = draw.chance(0.1) ? 0 : unit * draw.decades(-2, 0.6);
  const pulse = Math.sign(size) * amplitude;
  const pieces = listOf(count, (k) => [
    { time: k * period, value: level + k * step + (isSquare ? pulse : 0), slope: 0 },
    { time: (k + 1) * period - width, value: level + k * step + (isSquare ? -pulse : pulse), slope: 0 },
  ]).flat();
  const own = isSquare ? { frequency: 1 / period } : { width, period };
  const numbersOf = (currents: readonly number[]): Exact[] => {
    const [forward, reverse] = (isSquare ? [0, 1] : [1, 0]).map((half) => currents.filter((_, k) => k % 2 === half));
    const of = (key: string, scale: string, values: number[]): Exact => ({
      path: ["voltammograms", "near", key],
      scale,
      values,
    });
    return [
      of("forward", "current", forward),
      of("reverse", "current", reverse),
      {
        ...of(
          "net",
          "net",
          forward.map((each, k) => each - reverse[k]),
        ),
        floor: 2 * Math.max(...currents.map(Math.abs)),
      },
      of(
        "potential",
        "bases",
        listOf(count, (k) => level + k * step),
      ),
    ];
  };
  return {
    spec: { [kind]: { from: level, to: level + size, step: Math.abs(step), amplitude, ...own } },
    signal: { pieces },
    switches: [],
    times: pieces.map((_, k) => (pieces[k + 1]?.time ?? span) * (1 - 1e-13)),
    numbersOf,
  };
}
