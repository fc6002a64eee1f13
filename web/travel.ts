import type { Knob } from "./protocol.ts";

/** The values that a slider runs over. */
export interface Travel {
  readonly low: number;
  readonly high: number;
  readonly log: boolean;
}

/** Conductivities, resistances, capacitances and concentrations. */
const NEVER_NEGATIVE = /S|ohm|Ω|F|M$/;

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** Between the parameter's bounds. Without them: a decade each way, or evenly where zero has no meaning. */
export function travelOf({ value, unit, scale, offset, min, max }: Knob): Travel {
  let ends = [value / 10, value * 10];
  const potential = /^[mµuk]?V$/.test(unit);
  const reach = potential ? 0.5 / scale : 25;
  if (potential || offset !== 0) ends = [value - reach, value + reach];
  else if (value === 0) ends = [NEVER_NEGATIVE.test(unit) ? 0 : -1, 1];
  else if (unit === "" && Number.isInteger(value)) ends = [0, 2 * value];
  const [low, high] = [min ?? Math.min(...ends), max ?? Math.max(...ends)];
  const spansDecade = low * high > 0 && Math.max(low / high, high / low) >= 10;
  return { low, high, log: spansDecade && offset === 0 && !(potential && min === undefined) };
}

/** From 0 to 1. */
export function positionOf({ low, high, log }: Travel, value: number): number {
  const share = log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return clamp(share || 0, 0, 1);
}

/** Rounded to the digits that a slider can tell apart. */
export function valueAt({ low, high, log }: Travel, position: number, whole: boolean): number {
  if (low === high) return low;
  const exact = log ? low * (high / low) ** position : low + position * (high - low);
  const step = whole ? 1 : 10 ** Math.floor(Math.log10(log ? Math.abs(exact) / 100 : (high - low) / 200));
  return clamp(Number((Math.round(exact / step) * step).toPrecision(12)), low, high);
}
