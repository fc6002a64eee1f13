/** Rate laws that read no concentration. */
import { THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import { bisect } from "../../cases/maths/convergence.ts";
import type { Draw } from "./draw.ts";

export interface Kinetics {
  readonly spec: object[];
  /** E − φ at which no net current flows. */
  readonly rest: number;
  /** The most cathodic current density, if there is one. */
  readonly limit?: number;
  /** Of each law by its name, the current density at E − φ = rest + eta. */
  readonly laws: Record<string, (eta: number) => number>;
  current(eta: number): number;
  slope(eta: number): number;
  /** The inverse of `current`. */
  overpotential(density: number): number;
}

/** A Butler–Volmer law, the same as a formula, or corrosion by two Tafel laws. The exchange current is `i0`. */
export function drawKinetics(draw: Draw, i0: number): Kinetics {
  const [alphaA, alphaC] = draw.chance(0.4) ? [0.5, 0.5] : [draw.between(0.2, 1.8), draw.between(0.2, 1.8)];
  const [a, c] = [alphaA / THERMAL_VOLTAGE, alphaC / THERMAL_VOLTAGE];
  const equilibrium = draw.chance(0.5) ? 0 : draw.between(-1, 1);
  const form = draw.pick("butler-volmer", "butler-volmer", "formula", "corrosion", "limited");
  const limit = form === "limited" ? i0 * (1 + draw.group()) : undefined;
  const hindrance = limit ? i0 / limit : 0;
  // Each branch is taken from its value at rest, so that a small net current keeps its digits.
  const rise = (eta: number): number => i0 * Math.expm1(a * eta);
  const fall = (eta: number): number => {
    const change = Math.expm1(-c * eta);
    return (-i0 * change * (1 - hindrance)) / (1 + hindrance * change);
  };
  const current = (eta: number): number => rise(eta) + fall(eta);
  const slope = (eta: number): number =>
    i0 *
    (a * Math.exp(a * eta) + (c * (1 - hindrance) * Math.exp(-c * eta)) / (1 + hindrance * Math.expm1(-c * eta)) ** 2);
  const overpotential = (density: number): number =>
    density === 0 ? 0 : bisect((eta) => current(eta) - density, -9, 9);
  const shared = { rest: equilibrium, limit, current, slope, overpotential };
  if (form === "butler-volmer" || form === "formula") {
    const i = `(${i0} A/m2)*(expm1(${a}*eta/(1 V)) - expm1(-${c}*eta/(1 V)))`;
    const law = form === "formula" ? { i } : { i0, alphaA, alphaC };
    return { ...shared, spec: [{ law: form, ...law, equilibrium, name: "only" }], laws: { only: current } };
  }
  const [below, above] = [draw.between(0, 0.3), draw.between(0, 0.3)];
  const spec = [
    { law: "tafel", name: "metal", i0: i0 * Math.exp(-a * below), alphaA, equilibrium: equilibrium - below },
    {
      law: "tafel",
      name: "oxygen",
      i0: (i0 * Math.exp(-c * above)) / (1 - hindrance),
      alphaC,
      equilibrium: equilibrium + above,
      limit,
    },
  ];
  return { ...shared, spec, laws: { metal: (eta) => i0 + rise(eta), oxygen: (eta) => fall(eta) - i0 } };
}
