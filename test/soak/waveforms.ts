/** Drives as a case states them, each beside the function of time that it means. */
import { ascending, type Draw, listOf } from "./draw.ts";
import { real } from "./maths/complex.ts";
import { constant, type Piece, type Signal } from "./maths/laplace.ts";

export interface Drive {
  readonly spec: unknown;
  readonly signal: Signal;
  /** The times of switches that the case gives to the last digit, so that a time may lie exactly on one. */
  readonly switches: readonly number[];
  /** The text of each file that it names. */
  readonly files?: Record<string, string>;
  /** It is an expression, which takes time steps. */
  readonly dear?: boolean;
}

/** The values lie within `size` of `level`, and change over about `span` seconds. */
export interface Range {
  readonly level: number;
  readonly size: number;
  readonly span: number;
  readonly unit: string;
  /** The values lie on the side of `level` that the sign of `size` gives. */
  readonly oneSided?: boolean;
  /** A steady state exists under each value. */
  readonly settles?: boolean;
  /** The most periods of a train. */
  readonly periods?: number;
}

type Maker = (draw: Draw, range: Range, value: () => number) => Drive;
type Row = [time: number, value: number];

const held = (rows: readonly Row[]): Piece[] => rows.map(([time, value]) => ({ time, value, slope: 0 }));
const joined = (rows: readonly Row[]): Piece[] =>
  rows.map(([time, value], k) => {
    const next = rows.at(k + 1);
    return { time, value, slope: next ? (next[1] - value) / (next[0] - time) : 0 };
  });

function drawRows(draw: Draw, { span }: Range, value: () => number): Row[] {
  const moments = listOf(draw.whole(1, 5), () => span * (draw.chance(0.6) ? draw.between(0, 1) : draw.decades(-4, 0)));
  // A short pulse or a steep ramp is the hardest to keep.
  if (draw.chance(0.3)) moments.push(moments[0] * (1 + draw.decades(-5, -1)));
  return ascending([0, ...moments]).map((time) => [time, value()]);
}

/** Two values in turn, until the span is over or for `count` periods. */
function drawTrain(draw: Draw, { span, periods = 300 }: Range, value: () => number, count = Number.POSITIVE_INFINITY) {
  const period = span / (periods ** draw.between(0, 1) + 0.37);
  const width = period * (draw.chance(0.7) ? draw.between(0.1, 0.9) : draw.decades(-4, -1));
  const [on, off] = [value(), value()];
  const whole = Math.min(count, Math.ceil(span / period));
  const rows = listOf(whole, (k): Row[] => [
    [k * period, on],
    [k * period + width, off],
  ]).flat();
  return { period, width, on, off, pieces: held(whole === count ? [...rows, [count * period, 0]] : rows) };
}

const steady: Maker = (_, { level, size }) => ({
  spec: { value: level + size },
  signal: constant(level + size),
  switches: [0],
});

const steps: Maker = (draw, range, value) => {
  const rows = drawRows(draw, range, value);
  return { spec: { steps: rows }, signal: { pieces: held(rows) }, switches: rows.map(([time]) => time) };
};

const ramps: Maker = (draw, range, value) => {
  const rows = drawRows(draw, range, value);
  return { spec: { ramps: rows }, signal: { pieces: joined(rows) }, switches: rows.map(([time]) => time) };
};

const cycle: Maker = (draw, { level, size, span, oneSided, periods = 300 }) => {
  const vertices = oneSided || draw.chance(0.4) ? [level + size] : [level + size, level - size];
  const cycles = draw.chance(0.6) ? 1 : Math.ceil(periods ** draw.between(0, 1));
  // The sweeps may end long before the last time, when all that they did has nearly cancelled.
  const rate = (2 * vertices.length * cycles * Math.abs(size)) / (span * draw.pick(1, 1, draw.decades(-4, 0)));
  const rows: Row[] = [[0, level]];
  let travelled = 0;
  for (const turn of listOf(cycles, () => [...vertices, level]).flat()) {
    travelled += Math.abs(turn - rows[rows.length - 1][1]);
    rows.push([travelled / rate, turn]);
  }
  return { spec: { cycle: { start: level, vertices, rate, cycles } }, signal: { pieces: joined(rows) }, switches: [0] };
};

const expression: Maker = (draw, range, value) => {
  const { level, size, span, unit, oneSided } = range;
  const written = (text: string, signal: Signal): Drive => ({
    spec: { value: text },
    signal,
    switches: [0],
    dear: true,
  });
  const form = draw.pick("sine", "approach", "root", "pulse", "train");
  if (form === "sine") {
    const omega = draw.decades(-0.5, 1.5) / span;
    const [mean, amplitude] = oneSided ? [level + size / 2, size / 2] : [level, size];
    return written(`(${mean} ${unit}) + (${amplitude} ${unit})*sin(${omega}*t/(1 s))`, {
      ...constant(mean),
      sine: { amplitude, omega },
    });
  }
  if (form === "approach") {
    const time = span * draw.decades(-4, 0);
    return written(`(${level} ${unit}) - (${size} ${unit})*expm1(-t/(${time} s))`, {
      ...constant(level),
      smooth: {
        at: (t) => -size * Math.expm1(-t / time),
        transform: (s) => real(size).over(s.times(s.times(time).plus(1))),
      },
    });
  }
  if (form === "root") {
    const factor = size / Math.sqrt(span);
    return written(`(${level} ${unit}) + (${size} ${unit})*sqrt(t/(${span} s))`, {
      ...constant(level),
      smooth: {
        at: (t) => factor * Math.sqrt(t),
        transform: (s) => s.pow(-1.5).times((factor * Math.sqrt(Math.PI)) / 2),
      },
    });
  }
  if (form === "pulse") {
    const from = span * draw.between(0.01, 0.9);
    const to = from + span * draw.decades(-6, -1);
    const rows: Row[] = [
      [0, level],
      [from, level + size],
      [to, level],
    ];
    return written(`(${level} ${unit}) + (${size} ${unit})*(t > ${from} s)*(t < ${to} s)`, { pieces: held(rows) });
  }
  const { period, width, on, off, pieces } = drawTrain(
    draw,
    { ...range, periods: Math.min(range.periods ?? 8, 8) },
    value,
  );
  return written(`if(t - (${period} s)*floor(t/(${period} s)) < ${width} s, ${on} ${unit}, ${off} ${unit})`, {
    pieces,
  });
};

const pulses: Maker = (draw, range, value) => {
  // A train that ends goes to zero, which must be within the range.
  const count = range.level === 0 && draw.chance(0.4) ? draw.whole(1, 5) : undefined;
  const { period, width, on, off, pieces } = drawTrain(draw, range, value, count);
  return {
    spec: {
      pulses: [
        [width, on],
        [period - width, off],
      ],
      count,
    },
    signal: { pieces },
    switches: [0],
  };
};

const measured: Maker = (draw, { span, unit, periods = 300 }, value) => {
  const count = Math.ceil(3 * periods ** draw.between(0, 0.8));
  const rows = ascending([0, ...listOf(count, () => span * draw.between(0, 1))]).map((time): Row => [time, value()]);
  const heading =
    { V: "potential", A: "current", "A/m2": "current density", "mol/m3": "concentration" }[unit] ?? "flux";
  const file = `drive-${draw.whole(0, 1e9)}.csv`;
  const text = [`time (s),${heading} (${unit})`, ...rows].join("\n");
  return { spec: { file }, signal: { pieces: joined(rows) }, switches: [0], files: { [file]: text } };
};

const MAKERS = [
  steady,
  steady,
  steady,
  steps,
  steps,
  steps,
  ramps,
  ramps,
  cycle,
  cycle,
  pulses,
  pulses,
  measured,
  expression,
];

export function drawDrive(draw: Draw, range: Range): Drive {
  const { level, size, oneSided, settles } = range;
  const value = (): number => level + size * (draw.chance(0.2) ? 0 : draw.between(oneSided ? 0 : -1, 1));
  let first = true;
  const telling = (): number => {
    const next = first ? level + size : value();
    first = false;
    return next;
  };
  const drive = draw.pick(...MAKERS)(draw, range, telling);
  if (!settles || draw.chance(0.75)) return drive;
  const before = value();
  return { ...drive, spec: { ...(drive.spec as object), before }, signal: { ...drive.signal, before } };
}

/** Pulses to the far end of a range, from its level or from part of the way. */
export function drawPulses(draw: Draw, range: Range): Drive {
  const shares = [1, draw.pick(0, draw.between(0, 1))];
  return pulses(draw, range, () => range.level + range.size * (shares.shift() ?? 0));
}

export const drawSweep = (draw: Draw, range: Range): Drive => cycle(draw, range, () => range.level);

export const constantDrive = (value: number): Drive => ({ spec: value, signal: constant(value), switches: [0] });

/** One time, a few or many, of which the last is the span. Some lie on a switch, or just after one. */
export function drawTimes(draw: Draw, span: number, { switches, signal }: Drive): number[] {
  const most = Math.max(2, Math.min(150, Math.floor(3000 / signal.pieces.length)));
  const count = draw.pick(0, draw.whole(1, 4), draw.whole(1, 4), draw.whole(2, most));
  const spread = draw.pick(0, 0, draw.between(1, 6));
  const times = listOf(count, (k) => span * (spread ? 10 ** ((-spread * (k + 1)) / count) : (k + 0.618) / (count + 1)));
  if (draw.chance(0.15)) times.push(draw.pick(...switches));
  if (draw.chance(0.15)) times.push(draw.pick(...signal.pieces).time + span * draw.decades(-6, -2));
  // Rounding decides on which side of a computed switch a time falls, so the run ends a little before the span.
  return ascending([...times.filter((time) => time < 0.999 * span), 0.999 * span]);
}
