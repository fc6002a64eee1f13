/** A redox couple: O + n e⁻ ⇌ R, a metal that deposits, or a salt that forms on its metal. */
import { FARADAY, THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import { bisect } from "../../cases/maths/convergence.ts";
import { chidsey } from "../../cases/maths/marcus.ts";
import type { Draw } from "./draw.ts";

/** A solid has unit activity, in mol/m³. */
export const SOLID = 1000;

export interface Couple {
  readonly spec: object;
  readonly formal: number;
  readonly electrons: number;
  /** In coulombs per mole. */
  readonly charge: number;
  /** 1/k0, which is zero for a Nernstian couple. */
  readonly slowness: number;
  /** At an overpotential from the formal potential, the anodic flux times `slowness` is anodic·c_R − cathodic·c_O. `alphaC` is the transfer coefficient there. */
  factors(eta: number): { anodic: number; cathodic: number; alphaC: number };
  /** The overpotential that drives an anodic flux, per area, at given concentrations. */
  overpotential(flux: number, oxidized: number, reduced: number): number;
}

/** The faster direction is found by quadrature, and the other from detailed balance. */
function marcusFactors(electrons: number, lambda: number): Couple["factors"] {
  const standard = chidsey(0, lambda).value;
  return (eta) => {
    const x = Math.abs(electrons * eta) / THERMAL_VOLTAGE;
    const { value, slope } = chidsey(x, lambda);
    const [fast, slow] = [value / standard, (value * Math.exp(-x)) / standard];
    return eta > 0
      ? { anodic: fast, cathodic: slow, alphaC: electrons * (1 - slope) }
      : { anodic: slow, cathodic: fast, alphaC: electrons * slope };
  };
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
  const k0 = !draw.isMarcus && draw.chance(0.4) ? undefined : transfer * draw.group();
  const slowness = k0 ? 1 / k0 : 0;
  const reorganization = draw.isMarcus ? draw.decades(-1.7, 0.7) : 0;
  const factors: Couple["factors"] = reorganization
    ? marcusFactors(electrons, reorganization / THERMAL_VOLTAGE)
    : (eta) => ({
        anodic: Math.exp(((electrons - alphaC) * eta) / THERMAL_VOLTAGE),
        cathodic: Math.exp((-alphaC * eta) / THERMAL_VOLTAGE),
        alphaC,
      });
  const overpotential = (flux: number, oxidized: number, reduced: number): number => {
    const excess = (eta: number): number => {
      const { anodic, cathodic } = factors(eta);
      return anodic * reduced - cathodic * oxidized - flux * slowness;
    };
    return excess(-5) < 0 && excess(5) > 0 ? bisect(excess, -5, 5) : Number.NaN;
  };
  const forms = { oxidized: draw.isSalt ? undefined : "O", reduced: solid ? undefined : "R" };
  const slopes = reorganization
    ? { reorganization: draw.pick(`${reorganization} eV`, `${(reorganization * FARADAY) / 1000} kJ/mol`) }
    : { alphaC };
  const spec = { law: "redox", ...forms, electrons, formal, ...slopes, k0 };
  return { spec, formal, electrons, charge: electrons * FARADAY, slowness, factors, overpotential };
}
