import { type Expression, mentions, operandsOf } from "./expression.ts";

/** Periods and slopes that differ by less than this share of themselves differ by rounding. */
const ROUNDING = 1e-12;

/** The least whole multiple of all the periods, if that is at most `most` times the shortest. */
export function commonPeriod(periods: readonly number[], most: number): number | undefined {
  const [shortest, longest] = [Math.min(...periods), Math.max(...periods)];
  for (let k = 1; k * longest <= most * shortest; k++)
    if (periods.every((period) => isMultiple(k * longest, period))) return k * longest;
  return undefined;
}

export function isMultiple(whole: number, part: number): boolean {
  return Math.abs(whole - Math.round(whole / part) * part) <= ROUNDING * whole;
}

/** Each function f with f(u + period) = f(u) + rise·period. */
const REPEATING: Readonly<Record<string, { period: number; rise: number }>> = {
  sin: { period: 2 * Math.PI, rise: 0 },
  cos: { period: 2 * Math.PI, rise: 0 },
  tan: { period: Math.PI, rise: 0 },
  floor: { period: 1, rise: 1 },
  ceil: { period: 1, rise: 1 },
};

/** Writes an expression as slope·t plus parts that repeat, whose periods it lists. NaN if it has no such form. */
function slopeOf(expression: Expression, periods: number[]): number {
  if (typeof expression === "number" || !mentions(expression, "t")) return 0;
  if (expression.kind === "variable") return 1;
  const slopes = operandsOf(expression).map((operand) => slopeOf(operand, periods));
  if (slopes.every((slope) => slope === 0)) return 0;
  if (expression.kind === "if") return Number.NaN;
  const [a, b] = slopes;
  if (expression.kind === "unary") {
    if (expression.operator === "negate") return -a;
    const rule = REPEATING[expression.operator];
    if (rule) periods.push(rule.period / Math.abs(a));
    return rule ? rule.rise * a : Number.NaN;
  }
  const { operator } = expression;
  if (operator === "*" && typeof expression.a === "number") return expression.a * b;
  if (operator === "*" && typeof expression.b === "number") return a * expression.b;
  if (operator === "/" && typeof expression.b === "number") return a / expression.b;
  const sum = operator === "+" ? a + b : a - b;
  if (!["+", "-", "<", "<="].includes(operator)) return Number.NaN;
  if (Math.abs(sum) <= ROUNDING * Math.abs(a)) return 0;
  return operator === "+" || operator === "-" ? sum : Number.NaN;
}

/** The periods of the parts of an expression in t, if its form shows that it repeats with their common multiple. */
export function periodsOf(expression: Expression): number[] | undefined {
  const periods: number[] = [];
  return slopeOf(expression, periods) === 0 ? periods : undefined;
}
