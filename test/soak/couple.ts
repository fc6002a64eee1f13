/** A redox couple: O + n e⁻ ⇌ R, or a metal that deposits. */
import { FARADAY, THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import { bisect } from "../../cases/maths/convergence.ts";
import type { Draw } from "./draw.ts";

/** A solid has unit activity, in mol/m³. */
export const SOLID = 1000;

export interface Couple {
  readonly spec: object;
  readonly formal: number;
  readonly electrons: number;
  readonly alphaC: number;
  /** In coulombs per mole. */
  readonly charge: number;
  /** 1/k0, which is zero for a Nernstian couple. */
  readonly slowness: number;
  /** At an overpotential from the formal potential, the anodic flux times `slowness` is anodic·c_R − cathodic·c_O. */
  factors(eta: number): { anodic: number; cathodic: number };
  /** The overpotential that drives an anodic flux, per area, at given concentrations. */
  overpotential(flux: number, oxidized: number, reduced: number): number;
}

/** `transfer` is the rate constant of transport, against which k0 is drawn. */
export function drawCouple(
  draw: Draw,
  transfer: number,
  solid: boolean,
  electrons: number = draw.pick(1, 1, 2, 3),
): Couple {
  const formal = draw.chance(0.5) ? 0 : draw.between(-1, 1);
  const alphaC = electrons * (draw.chance(0.5) ? 0.5 : draw.between(0.2, 0.8));
  const k0 = draw.chance(0.4) ? undefined : transfer * draw.group();
  const slowness = k0 ? 1 / k0 : 0;
  const factors = (eta: number) => ({
    anodic: Math.exp(((electrons - alphaC) * eta) / THERMAL_VOLTAGE),
    cathodic: Math.exp((-alphaC * eta) / THERMAL_VOLTAGE),
  });
  const overpotential = (flux: number, oxidized: number, reduced: number): number => {
    const excess = (eta: number): number => {
      const { anodic, cathodic } = factors(eta);
      return anodic * reduced - cathodic * oxidized - flux * slowness;
    };
    return excess(-5) < 0 && excess(5) > 0 ? bisect(excess, -5, 5) : Number.NaN;
  };
  const spec = { law: "redox", oxidized: "O", reduced: solid ? undefined : "R", electrons, formal, alphaC, k0 };
  return { spec, formal, electrons, alphaC, charge: electrons * FARADAY, slowness, factors, overpotential };
}
