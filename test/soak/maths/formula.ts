/** Functions of position and time that can be evaluated, differentiated and written into a case. All are pure numbers. */
export interface Formula {
  readonly text: string;
  at(x: number, y: number, t?: number): number;
  /** By x for the axis 0, by y for 1, and by t for 2. */
  derivative(axis: number): Formula;
}

type Operand = Formula | number;

const number = (value: number): Formula => ({ text: `(${value})`, at: () => value, derivative: () => number(0) });
const formulaOf = (operand: Operand): Formula => (typeof operand === "number" ? number(operand) : operand);
const isZero = ({ text }: Formula): boolean => text === "(0)";

/** A coordinate in units of `length` metres. The arguments of `at`, and derivatives, are in those units too. */
export function coordinate(axis: number, length: number): Formula {
  return {
    text: `(${"xy"[axis]}/(${length} m))`,
    at: (x, y) => (axis === 0 ? x : y),
    derivative: (by) => number(Number(by === axis)),
  };
}

/** The time in units of `duration` seconds. */
export function time(duration: number): Formula {
  return { text: `(t/(${duration} s))`, at: (_x, _y, t = 0) => t, derivative: (by) => number(Number(by === 2)) };
}

export function add(...operands: Operand[]): Formula {
  const terms = operands.map(formulaOf).filter((term) => !isZero(term));
  if (terms.length < 2) return terms[0] ?? number(0);
  return {
    text: `(${terms.map(({ text }) => text).join(" + ")})`,
    at: (x, y, t) => terms.reduce((total, term) => total + term.at(x, y, t), 0),
    derivative: (axis) => add(...terms.map((term) => term.derivative(axis))),
  };
}

export function multiply(...operands: Operand[]): Formula {
  const factors = operands.map(formulaOf);
  if (factors.some(isZero)) return number(0);
  return {
    text: `(${factors.map(({ text }) => text).join("*")})`,
    at: (x, y, t) => factors.reduce((total, factor) => total * factor.at(x, y, t), 1),
    derivative: (axis) => add(...factors.map((factor, k) => multiply(...factors.with(k, factor.derivative(axis))))),
  };
}

function applied(text: string, f: (value: number) => number, inner: Formula, slope: () => Formula): Formula {
  return {
    text,
    at: (x, y, t) => f(inner.at(x, y, t)),
    derivative: (axis) => multiply(slope(), inner.derivative(axis)),
  };
}

export const power = (u: Formula, n: number): Formula =>
  applied(
    `(${u.text}^(${n}))`,
    (value) => value ** n,
    u,
    () => (n === 1 ? number(1) : multiply(n, power(u, n - 1))),
  );
export const exp = (u: Formula): Formula => applied(`exp(${u.text})`, Math.exp, u, () => exp(u));
export const ln = (u: Formula): Formula => applied(`ln(${u.text})`, Math.log, u, () => power(u, -1));
export const cos = (u: Formula): Formula => applied(`cos(${u.text})`, Math.cos, u, () => cos(add(u, Math.PI / 2)));
export const asinh = (u: Formula): Formula =>
  applied(`asinh(${u.text})`, Math.asinh, u, () => power(add(1, power(u, 2)), -0.5));

/** As a case states it, with a unit. */
export const written = (formula: Formula, unit: string): string => `(1 ${unit})*${formula.text}`;
