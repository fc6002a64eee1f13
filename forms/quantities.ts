import type { Point } from "../mesh/mesh.ts";
import type { Operand, Scalar, Site, Support } from "./terms.ts";

/** A number computed from a solution. The integrand returns its value and writes ∂value/∂operand to `gradient`. */
export interface Integral {
  readonly kind: "integral";
  readonly over: Support;
  readonly of: readonly Operand[];
  readonly integrand: (at: Site, gradient: Float64Array) => number;
  /** Over edges: counts the integrand only where it is positive. */
  readonly positivePart?: boolean;
  /** @internal Decides where the integrand is positive: it has the same sign in the exact solution, but oscillates less. */
  readonly guide?: Integral;
  /** @internal Promises that the integrand reads the rates of only so many operands, from the first on. */
  readonly ratesRead?: number;
}

export type Quantity = Scalar | Integral;

/** Quantities, each with its factor. */
export type Sum<Part extends Quantity = Quantity> = readonly (readonly [factor: number, quantity: Part])[];

export function integral(quantity: Omit<Integral, "kind">): Integral {
  return { kind: "integral", ...quantity };
}

/** The integral of a constant times an operand.  */
export function multipleOf(factor: number, operand: Operand, over: Support): Integral {
  return integral({
    over,
    of: [operand],
    integrand(at, gradient) {
      gradient[0] = factor;
      return factor * at.value[0];
    },
  });
}

/** The integral of a field; over a point, its value there. */
export function integralOf(field: Operand, over: Support): Integral {
  return multipleOf(1, field, over);
}

export function pointValue(field: Operand, point: Point): Integral {
  return integralOf(field, { point });
}
