/** Drives that repeat, and the numbers of a periodic result. */
import { ascending, type Draw, listOf } from "./draw.ts";
import type { Exact } from "./judge.ts";
import { periodicResponse } from "./maths/fourier.ts";
import { constant, type Piece } from "./maths/laplace.ts";
import { BETWEEN_TIMES, type Input } from "./response.ts";
import type { Drive, Range } from "./waveforms.ts";

export interface Cycle extends Drive {
  readonly period: number;
  /** The times that the case asks for, and then others all over the period, which only set the scales of the means. */
  readonly times: readonly number[];
  readonly asked: number;
  readonly study: object;
}

type Form = "pulses" | "expression" | "steps" | "cycle" | "ramps" | "sine";

/** A drive that repeats after the span of a range. If it `holds`, it is constant between its switches. */
export function drawCycle(draw: Draw, { level, size, span: period, unit, oneSided }: Range, holds = false): Cycle {
  const smooth: Form[] = holds ? [] : ["cycle", "ramps", "sine"];
  const form = draw.pick<Form>("pulses", "pulses", "pulses", "expression", "steps", ...smooth);
  const other = (): number => level + size * (draw.chance(0.4) ? 0 : draw.between(oneSided ? 0 : -1, 1));
  const [on, off] = [level + size, other()];
  const width = period * (draw.chance(0.85) ? draw.between(0.15, 0.85) : draw.pick(0.04, 0.96));
  const held = (...rows: number[][]): Piece[] => rows.map(([time, value]) => ({ time, value, slope: 0 }));
  const third = draw.chance(0.3) && width < 0.6 * period ? [[(width + period) / 2, other()]] : [];
  const rows = [[0, on], [width, off], ...third];
  const rate = (2 * (on - off)) / period;
  const omega = (2 * Math.PI) / period;
  const drives: Record<Form, Pick<Drive, "spec" | "signal">> = {
    pulses: {
      spec: { pulses: rows.map(([time, value], k) => [(rows[k + 1]?.[0] ?? period) - time, value]) },
      signal: { pieces: held(...rows) },
    },
    expression: {
      spec: `if(t - (${period} s)*floor(t/(${period} s)) < ${width} s, ${on} ${unit}, ${off} ${unit})`,
      signal: { pieces: held([0, on], [width, off]) },
    },
    steps: { spec: { steps: rows }, signal: { pieces: held(...rows) } },
    cycle: {
      spec: { cycle: { start: off, vertices: [on], rate: Math.abs(rate) } },
      signal: {
        pieces: [
          { time: 0, value: off, slope: rate },
          { time: period / 2, value: on, slope: -rate },
        ],
      },
    },
    ramps: {
      spec: {
        ramps: [
          [0, off],
          [period, on],
        ],
      },
      signal: { pieces: [{ time: 0, value: off, slope: rate / 2 }] },
    },
    sine: {
      spec: `(${(on + off) / 2} ${unit}) + (${(on - off) / 2} ${unit})*sin(${omega}*t/(1 s))`,
      signal: { ...constant((on + off) / 2), sine: { amplitude: (on - off) / 2, omega } },
    },
  };
  const { pieces } = drives[form].signal;
  const within = (k: number, share: number): number =>
    pieces[k].time + share * ((pieces[k + 1]?.time ?? period) - pieces[k].time);
  const asked = ascending(
    listOf(draw.pick(1, 2, 4, 12), () => within(draw.whole(0, pieces.length - 1), draw.between(0.15, 0.85))),
  );
  const shares = form === "sine" ? listOf(12, (k) => (k + 0.99) / 12) : [0.15, 0.5, 0.85];
  const times = [...asked, ...pieces.flatMap((_, k) => shares.map((share) => within(k, share)))];
  const study = { type: "periodic", times: asked, period: form === "steps" || form === "ramps" ? period : undefined };
  return { ...drives[form], switches: [], dear: true, period, times, asked: asked.length, study };
}

/** As `responseOf`. Each series has an entry for each of the cycle's times, then the mean, and then the mean size. */
export function cycleResponseOf(inputs: readonly Input[], { period, times }: Cycle) {
  const sumAt = (fine: boolean): number[][] =>
    inputs
      .map(({ transfer, signal }) => periodicResponse(transfer, signal, period, times, fine))
      .reduce((total, part) => total.map((series, j) => series.map((value, k) => value + part[j][k])));
  const [rough, finer] = [sumAt(false), sumAt(true)];
  const floors = rough.map((series) => BETWEEN_TIMES * Math.max(...series.map(Math.abs)));
  return { outputs: (fine: boolean): number[][] => (fine ? finer : rough), floors };
}

/**
 * Splits such series into the result's own and its means. A mean current or flux has the scale of its mean size. Numbers
 * that are not linear in the outputs, as the anodic current never is, get no mean.
 */
export function withMeans(
  numbers: readonly Exact[],
  cycle: Cycle | undefined,
  nonlinear: readonly string[] = [],
): Exact[] {
  if (!cycle) return [...numbers];
  const { asked, times } = cycle;
  return numbers.flatMap((each): Exact[] => {
    const { path, values, scale } = each;
    const isState = scale === "potential" || scale.startsWith("concentration");
    const hasMean = path && path.at(-1) !== "anodicCurrent" && !nonlinear.includes(path.join("."));
    const ofMean = { ...each, path: undefined, scale: `mean ${scale}` };
    return [
      { ...each, values: values.slice(0, asked) },
      { ...ofMean, values: isState ? values.slice(0, times.length) : values.slice(times.length + 1) },
      ...(hasMean ? [{ ...ofMean, path: ["mean", ...path], values: [values[times.length]] }] : []),
    ];
  });
}
