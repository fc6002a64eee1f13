import {
  add,
  type Complex,
  complex,
  cothExcess,
  exp,
  log,
  modulus,
  ONE,
  over,
  scaled,
  sqrt,
  times,
} from "../../solvers/numerics/complex.ts";
import { BINARY, type BinaryOperator, type Expression, UNARY, type UnaryOperator } from "./expression.ts";
import { QuantityError } from "./value.ts";

const negate = (a: Complex): Complex => scaled(a, -1);

function tanh(a: Complex): Complex {
  if (a.re < 0) return negate(tanh(negate(a)));
  return over(a, scaled(cothExcess(a, times(a, a)), 1, 1));
}

const FUNCTIONS: Partial<Record<UnaryOperator, (a: Complex) => Complex>> = {
  negate,
  sqrt,
  exp,
  ln: log,
  abs: (a) => complex(modulus(a)),
  sinh: ({ re, im }) => complex(Math.sinh(re) * Math.cos(im), Math.cosh(re) * Math.sin(im)),
  cosh: ({ re, im }) => complex(Math.cosh(re) * Math.cos(im), Math.sinh(re) * Math.sin(im)),
  tanh,
};

const OPERATORS: Partial<Record<BinaryOperator, (a: Complex, b: Complex) => Complex>> = {
  "+": add,
  "-": (a, b) => add(a, negate(b)),
  "*": times,
  "/": over,
  "^": (a, b) => (modulus(b) === 0 ? ONE : modulus(a) === 0 && b.re > 0 ? a : exp(times(b, log(a)))),
};

function unsuited(operator: string): QuantityError {
  const fix = "Those that take one are sqrt, exp, ln, abs, sinh, cosh and tanh.";
  return new QuantityError(`${operator} is given a complex number. ${fix}`);
}

/** An expression whose variables may be complex. Roots, logarithms and powers take their principal values. */
export function evaluateComplex(expression: Expression, values: Readonly<Record<string, Complex>>): Complex {
  if (typeof expression === "number") return complex(expression);
  if (expression.kind === "variable") return values[expression.name];
  const evaluate = (part: Expression): Complex => evaluateComplex(part, values);
  if (expression.kind === "if") return evaluate(modulus(evaluate(expression.test)) ? expression.a : expression.b);
  const a = evaluate(expression.a);
  // Real arithmetic is tried first, since it keeps a real result free of rounding in its imaginary part.
  if (expression.kind === "unary") {
    const real = a.im ? Number.NaN : UNARY[expression.operator](a.re);
    const apply = FUNCTIONS[expression.operator];
    if (a.im && !apply) throw unsuited(expression.operator);
    return Number.isNaN(real) && apply ? apply(a) : complex(real);
  }
  const b = evaluate(expression.b);
  const real = a.im || b.im ? Number.NaN : BINARY[expression.operator](a.re, b.re);
  const apply = OPERATORS[expression.operator];
  if ((a.im || b.im) && !apply) throw unsuited(expression.operator);
  return Number.isNaN(real) && apply ? apply(a, b) : complex(real);
}
