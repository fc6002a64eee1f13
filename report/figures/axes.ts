import { range as integers, tickStep } from "d3-array";
import { formatQuantity } from "../../base/format.ts";
import { heading } from "../files/csv.ts";
import { markupAt, px, rectangle, stroke, text, uprightText, widthOf } from "./svg.ts";

export type Range = readonly [low: number, high: number];

/** What an axis measures. Values are in `unit`, which takes the prefix that suits them unless it is `fixed`. */
export interface Measured {
  readonly label: string;
  readonly unit: string;
  readonly fixed?: boolean;
  readonly log?: boolean;
}

interface Tick {
  readonly value: number;
  /** Markup; empty for a minor tick. */
  readonly label: string;
}

export interface Axis {
  readonly title: string;
  readonly ticks: readonly Tick[];
  /** The width of the widest label. */
  readonly labelWidth: number;
  /** From 0 at the low end to 1 at the high one. */
  share(value: number): number;
  valueAt(share: number): number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Of the finite values, or of the positive ones for a logarithmic axis. */
export function rangeOf(lists: readonly ArrayLike<number>[], log = false): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [Number(log), Number(log)];
}

/** Widens a range that is no more than `noise` of its size, so that a constant is drawn as one. */
export function opened([low, high]: Range, noise = 1e-9): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-200) return [-1, 1];
  return high - low > noise * size ? [low, high] : [low - size / 10, high + size / 10];
}

const minus = (number: string | number): string => String(number).replace("-", "−");
const raised = (power: number): string => minus(power).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻");

/** The unit in which values up to `size` read best, and its size. */
function unitFor({ unit, fixed }: Measured, size: number): { name: string; factor: number } {
  if (unit === "s" && size > 1200) return size > 18_000 ? { name: "h", factor: 3600 } : { name: "min", factor: 60 };
  // 0.8 V reads better than 800 mV.
  const thousands = Math.floor(Math.log10(size * (unit === "V" && size > 0.1 && size < 1 ? 2.01 : 1.001)) / 3);
  const [number, name] = formatQuantity(1000 ** thousands, unit).split(/ (.*)/);
  if (!fixed && number === "1") return { name: name ?? "", factor: 1000 ** thousands };
  if (size >= 1e-3 && size < 1e5) return { name: unit, factor: 1 };
  const power = Math.floor(Math.log10(size));
  return { name: `10${raised(power)} ${unit}`.trimEnd(), factor: 10 ** power };
}

function logAxis({ label, unit }: Measured, range: Range, count: number): Axis {
  const [low, high] = range.map(Math.log10);
  const stride = Math.ceil((high - low) / (1.6 * count));
  const ticks: Tick[] = [];
  for (let power = Math.floor(low); power <= high + 1e-9; power++) {
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); digit++) {
      const at = power + Math.log10(digit);
      if (at < low - 1e-9 || at > high + 1e-9) continue;
      const named = digit === 1 ? power % stride === 0 : high - low < 1.5 && (digit === 2 || digit === 5);
      const markup = `${digit > 1 ? `${digit}×` : ""}10<tspan dy="-5" font-size="10">${minus(power)}</tspan>`;
      ticks.push({ value: 10 ** at, label: named ? markup : "" });
    }
  }
  return {
    title: heading(label, unit),
    ticks,
    labelWidth: high - low < 1.5 ? 46 : 32,
    share: (value) => (Math.log10(value) - low) / (high - low),
    valueAt: (share) => 10 ** (low + share * (high - low)),
  };
}

/** `size` chooses the unit, so that two axes can share one. */
export function axisOf(measured: Measured, range: Range, count: number, size?: number): Axis {
  const [low, high] = range;
  if (measured.log && high > 5 * low) return logAxis(measured, range, count);
  const { name, factor } = unitFor(measured, size ?? Math.max(Math.abs(low), Math.abs(high)));
  const step = tickStep(low / factor, high / factor, count);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  // A range that ends on a round number keeps its tick there, whatever rounding has done to it.
  const [first, last] = [Math.ceil(low / factor / step - 1e-6), Math.floor(high / factor / step + 1e-6)];
  const ticks = integers(first, last + 1).map((k) => ({
    value: k * step * factor,
    label: k === 0 ? "0" : minus((k * step).toFixed(decimals)),
  }));
  return {
    title: heading(measured.label, name),
    ticks,
    labelWidth: Math.max(0, ...ticks.map(({ label }) => widthOf(label))),
    share: (value) => (value - low) / (high - low),
    valueAt: (share) => low + share * (high - low),
  };
}

/** The room that an upright axis takes beside its box, and a level one below it. */
export const marginFor = (axis: Axis): number => axis.labelWidth + 36;
export const BELOW = 48;

/** A box with two axes, and the way between their values and pixels. */
export class Panel {
  constructor(
    readonly box: Box,
    readonly horizontal: Axis,
    readonly vertical: Axis,
  ) {}

  x(value: number): number {
    return this.box.left + this.box.width * this.horizontal.share(value);
  }

  y(value: number): number {
    return this.box.top + this.box.height * (1 - this.vertical.share(value));
  }

  /** Of points given as x and y in turn. */
  pixels(points: ArrayLike<number>): Float64Array {
    const pixels = new Float64Array(points.length);
    for (let k = 0; k < points.length; k += 2) {
      pixels[k] = this.x(points[k]);
      pixels[k + 1] = this.y(points[k + 1]);
    }
    return pixels;
  }

  /** Null outside the box. */
  valuesAt(x: number, y: number): [number, number] | null {
    const { left, top, width, height } = this.box;
    const [across, up] = [(x - left) / width, 1 - (y - top) / height];
    if (!(Math.abs(across - 0.5) < 0.5001 && Math.abs(up - 0.5) < 0.5001)) return null;
    return [this.horizontal.valueAt(across), this.vertical.valueAt(up)];
  }

  /** The parts of a line of pixels that lie in the box, with NaN between them. */
  clipped(line: ArrayLike<number>): number[] {
    const { left, top, width, height } = this.box;
    const kept: number[] = [];
    for (let k = 2, joined = false; k < line.length; k += 2) {
      let [from, to] = [0, 1];
      for (let axis = 0; axis < 2; axis++) {
        const start = line[k - 2 + axis] - (axis ? top : left);
        const change = line[k + axis] - line[k - 2 + axis];
        const [enters, leaves] = [(-0.01 - start) / change, ((axis ? height : width) + 0.01 - start) / change];
        from = Math.max(from, Math.min(enters, leaves));
        to = Math.min(to, Math.max(enters, leaves));
      }
      const at = (s: number): number[] => [0, 1].map((axis) => (1 - s) * line[k - 2 + axis] + s * line[k + axis]);
      if (from <= to) kept.push(...(joined ? [] : [Number.NaN, Number.NaN, ...at(from)]), ...at(to));
      joined = from <= to && to === 1;
    }
    return kept;
  }

  grid(): string {
    const { left, top, width, height } = this.box;
    const named = ({ ticks }: Axis): Tick[] => ticks.filter(({ label }) => label);
    const lines = [
      ...named(this.horizontal).map(({ value }) => `M${px(this.x(value))} ${px(top)}v${px(height)}`),
      ...named(this.vertical).map(({ value }) => `M${px(left)} ${px(this.y(value))}h${px(width)}`),
    ];
    return stroke(lines.join(""), "currentColor", 1, ' stroke-opacity="0.1"');
  }

  axes(): string {
    const { horizontal, vertical } = this;
    const { left, top, width, height } = this.box;
    const bottom = top + height;
    let marks = "";
    let labels = "";
    for (const { value, label } of horizontal.ticks) {
      marks += `M${px(this.x(value))} ${px(bottom)}v${label ? 5 : 2.5}`;
      if (label) labels += markupAt(this.x(value), bottom + 16, label);
    }
    for (const { value, label } of vertical.ticks) {
      marks += `M${px(left)} ${px(this.y(value))}h${label ? -5 : -2.5}`;
      if (label) labels += markupAt(left - 8, this.y(value), label, "end");
    }
    return [
      rectangle(left, top, width, height, 'fill="none" stroke="currentColor" stroke-width="0.8"'),
      stroke(marks, "currentColor", 0.8),
      labels,
      text(left + width / 2, bottom + 36, horizontal.title),
      uprightText(left - vertical.labelWidth - 23, top + height / 2, vertical.title),
    ].join("\n");
  }
}

export function formatMeasured(value: number, { unit, fixed }: Measured): string {
  if (Number.isNaN(value)) return "singular";
  return fixed ? `${formatQuantity(value, "")} ${unit}`.trimEnd() : formatQuantity(value, unit);
}
