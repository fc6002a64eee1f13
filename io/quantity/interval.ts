import { type BinaryOperator, type Expression, UNARY, type UnaryOperator } from "./expression.ts";

export type Interval = readonly [low: number, high: number];

/** The range of each variable. */
export type Box = Readonly<Record<string, Interval>>;

const ALL: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

/** The interval between two values. Where one is not a number, nothing is known. */
function between(a: number, b: number): Interval {
  return a <= b ? [a, b] : b < a ? [b, a] : ALL;
}

export function hull(a: Interval, b: Interval): Interval {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

export function width([low, high]: Interval): number {
  return low === high ? 0 : high - low;
}

/** The least and the greatest size of its members. */
export function sizes([low, high]: Interval): Interval {
  return [Math.max(0, low, -high), Math.max(-low, high)];
}

/** Where the functions that do not take every number are defined. */
const DOMAINS: Partial<Record<UnaryOperator, Interval>> = {
  ln: [0, ALL[1]],
  log10: [0, ALL[1]],
  sqrt: [0, ALL[1]],
  acosh: [1, ALL[1]],
  asin: [-1, 1],
  acos: [-1, 1],
  atanh: [-1, 1],
  ellipk: [-Number.MAX_VALUE, 1],
  ellipe: [-Number.MAX_VALUE, 1],
  besselk0: [0, ALL[1]],
  besselk1: [0, ALL[1]],
};

/** Whether an interval holds phase + k · period for a whole k. */
function passes([low, high]: Interval, phase: number, period: number): boolean {
  return !(Math.floor((high - phase) / period) < Math.ceil((low - phase) / period));
}

export function unaryRange(operator: UnaryOperator, a: Interval): Interval {
  const apply = UNARY[operator];
  if (operator === "besselj0" || operator === "besselj1") {
    // Neither these nor their slopes ever exceed 1 in size.
    const [middle, reach] = [apply((a[0] + a[1]) / 2), width(a) / 2];
    return reach < 2 ? [Math.max(-1, middle - reach), Math.min(1, middle + reach)] : [-1, 1];
  }
  const [least, most] = DOMAINS[operator] ?? ALL;
  const [from, to] = operator === "abs" || operator === "cosh" || operator === "besseli0" ? sizes(a) : a;
  const ends = between(apply(Math.max(from, least)), apply(Math.min(to, most)));
  if (operator === "tan") return passes(a, Math.PI / 2, Math.PI) ? ALL : ends;
  if (operator !== "sin" && operator !== "cos") return ends;
  const crest = operator === "sin" ? Math.PI / 2 : 0;
  return [passes(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends[0], passes(a, crest, 2 * Math.PI) ? 1 : ends[1]];
}

/** For a function that is monotone in each argument. */
function atCorners(apply: (a: number, b: number) => number, a: Interval, b: Interval): Interval {
  return hull(between(apply(a[0], b[0]), apply(a[0], b[1])), between(apply(a[1], b[0]), apply(a[1], b[1])));
}

/** An infinite end stands for a finite value that overflowed or is unknown, so zero times it is zero. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);
const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;

function quotient(a: Interval, b: Interval): Interval {
  if (holdsZero(b)) return a[0] === 0 && a[1] === 0 ? a : ALL;
  const finite = (top: number, bottom: number): number => (Number.isFinite(bottom) ? top / bottom : 0);
  const range = atCorners(finite, a, b);
  return Number.isFinite(sizes(a)[1]) || Number.isFinite(sizes(b)[0]) ? range : ALL;
}

function power(a: Interval, b: Interval): Interval {
  const raise = (base: number, exponent: number): number => base ** exponent;
  if (b[0] !== b[1] || !Number.isInteger(b[0]))
    return a[0] < 0 && b[0] !== b[1] ? ALL : atCorners(raise, [Math.max(0, a[0]), a[1]], b);
  if (b[0] % 2 === 0) return atCorners(raise, sizes(a), b);
  return b[0] < 0 && holdsZero(a) ? ALL : atCorners(raise, a, b);
}

export const BINARY_RANGES: Record<BinaryOperator, (a: Interval, b: Interval) => Interval> = {
  "+": (a, b) => between(a[0] + b[0], a[1] + b[1]),
  "-": (a, b) => between(a[0] - b[1], a[1] - b[0]),
  "*": (a, b) => atCorners(times, a, b),
  "/": quotient,
  "^": power,
  "<": (a, b) => [Number(a[1] < b[0]), Number(a[0] < b[1])],
  "<=": (a, b) => [Number(a[1] <= b[0]), Number(a[0] <= b[1])],
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  hypot: (a, b) => atCorners(Math.hypot, sizes(a), sizes(b)),
  atan2: (a, b) => (holdsZero(a) && b[0] <= 0 ? [-Math.PI, Math.PI] : atCorners(Math.atan2, a, b)),
};

/** The branches of a conditional that a test with this range can choose. */
export function branchesOf(test: Interval, a: Expression, b: Expression): Expression[] {
  if (!holdsZero(test)) return [a];
  return test[0] === test[1] ? [b] : [a, b];
}

/** Bounds, up to rounding, every value that an expression takes in a box (Moore, Interval Analysis, 1966). */
export function enclose(expression: Expression, box: Box): Interval {
  if (typeof expression === "number") return [expression, expression];
  if (expression.kind === "variable") return box[expression.name];
  if (expression.kind === "unary") return unaryRange(expression.operator, enclose(expression.a, box));
  if (expression.kind === "binary")
    return BINARY_RANGES[expression.operator](enclose(expression.a, box), enclose(expression.b, box));
  return branchesOf(enclose(expression.test, box), expression.a, expression.b)
    .map((branch) => enclose(branch, box))
    .reduce(hull);
}
