import { valueAt } from "../../../forms/terms.ts";
import type { Property } from "../../model.ts";
import type { Evaluation, RateLaw, RateOf, Simplification } from "./law.ts";

/** Past this exponent a rate goes on along its tangent. No real current comes near it. */
const LARGEST_EXPONENT = 400;
const CEILING = Math.exp(LARGEST_EXPONENT);

export function guardedExp(exponent: number): number {
  return exponent > LARGEST_EXPONENT ? CEILING * (1 + exponent - LARGEST_EXPONENT) : Math.exp(exponent);
}

function evaluationOf({ i0, alphaA, alphaC }: RateOf<"exponential">, localThermal: Property): Evaluation {
  return (eta, x, y, out) => {
    const thermal = valueAt(localThermal, x, y);
    const a = alphaA === undefined ? 0 : valueAt(alphaA, x, y) / thermal;
    const c = alphaC === undefined ? 0 : valueAt(alphaC, x, y) / thermal;
    const anodic = alphaA === undefined ? 0 : guardedExp(a * eta);
    const mirrored = a === c && Math.abs(a * eta) < LARGEST_EXPONENT;
    const cathodic = alphaC === undefined ? 0 : mirrored && anodic > 0 ? 1 / anodic : guardedExp(-c * eta);
    // Near equilibrium the two branches cancel.
    const near = anodic > 0 && cathodic > 0 && Math.abs((a + c) * eta) < 0.1;
    const exchange = valueAt(i0, x, y);
    out.current = exchange * (near ? cathodic * Math.expm1((a + c) * eta) : anodic - cathodic);
    out.slope = exchange * (a * Math.min(anodic, CEILING) + c * Math.min(cathodic, CEILING));
  };
}

function tafelSimplification({ i0, alphaA, alphaC }: RateOf<"exponential">, thermal: number): Simplification {
  const slope = (x: number, y: number): number => (valueAt(alphaA ?? 0, x, y) - valueAt(alphaC ?? 0, x, y)) / thermal;
  return {
    name: "Tafel",
    current: (eta, x, y) => valueAt(i0, x, y) * guardedExp(slope(x, y) * eta),
    // The missing branch is taken to have the same transfer coefficient, and never to exceed the exchange current.
    error: (eta, x, y) => valueAt(i0, x, y) * Math.exp(-Math.abs(slope(x, y) * eta)),
    overpotential: (density, x, y) => Math.log(Math.abs(density) / valueAt(i0, x, y)) / slope(x, y),
  };
}

/** Butler–Volmer's law, or Tafel's when one transfer coefficient is absent. */
export function exponentialLaw(rate: RateOf<"exponential">): RateLaw {
  const onlySign = rate.alphaA === undefined ? -1 : rate.alphaC === undefined ? 1 : undefined;
  return {
    onlySign,
    readsTemperature: true,
    evaluation: ({ thermal }) => evaluationOf(rate, thermal),
    simplification: (thermal) => onlySign && tafelSimplification(rate, thermal),
  };
}
