import { valueAt } from "../../../forms/terms.ts";
import type { AdsorbedCouple } from "../../adsorbed/model.ts";
import { FARADAY } from "../../constants.ts";
import { PLACE, type Variable } from "../../local/model.ts";
import type { Property } from "../../model.ts";
import type { RateLaw, RateOf } from "./law.ts";
import { MarcusFactor } from "./marcus.ts";

const LARGEST_EXPONENT = 300;
/** In 1/s. Before the solve, this rate constant stands for that of a Nernstian couple. */
const NOMINAL_RATE = 1e3;

/**
 * i = nF k0 (Γ_R exp(αa f) − Γ_O exp(−αc f)), written as nF (w_R Γ_R − w_O Γ_O) / delay. The two weights sum to 1, so that
 * every part stays bounded at any potential.
 */
export class CoupleKinetics {
  ofOxidized = 0.5;
  ofReduced = 0.5;
  /** The slope of w_R by η, in 1/V. That of w_O is its opposite. */
  shifting = 0.5;
  /** In s, with its slope by η. It is zero for a Nernstian couple. */
  delay = 0.5;
  delaySlope = 0.5;
  private readonly marcus: MarcusFactor | undefined;

  constructor(
    private readonly couple: Pick<AdsorbedCouple, "electrons" | "k0" | "alphaC" | "reorganization">,
    private readonly thermal: Property,
  ) {
    this.marcus = couple.reorganization === undefined ? undefined : new MarcusFactor();
  }

  set(eta: number, x: number, y: number): void {
    const { marcus } = this;
    const { electrons, k0, alphaC, reorganization } = this.couple;
    const thermal = valueAt(this.thermal, x, y);
    const exponent = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, (electrons * eta) / thermal));
    const ratio = Math.exp(exponent);
    this.ofOxidized = 1 / (1 + ratio);
    this.ofReduced = ratio * this.ofOxidized;
    this.shifting = (electrons * this.ofOxidized * this.ofReduced) / thermal;
    this.delay = this.delaySlope = 0;
    if (k0 === undefined) return;
    const share = valueAt(alphaC, x, y) / electrons;
    marcus?.set(exponent, valueAt(reorganization ?? 0, x, y) / thermal);
    this.delay = (Math.exp(share * exponent - (marcus?.logarithm ?? 0)) * this.ofOxidized) / valueAt(k0, x, y);
    this.delaySlope = (this.delay * electrons * (share - (marcus?.slope ?? 0) - this.ofReduced)) / thermal;
  }
}

/** The amounts of the two forms of a couple before the solve. The solution is at its bulk, unless `concentrations` are given. */
export function initialAmounts(
  { amounts }: AdsorbedCouple,
  x: number,
  y: number,
  concentrations?: Float64Array,
): number[] {
  const initialOf = ({ kind, index, initial }: Variable): number =>
    kind === "species" && concentrations ? concentrations[index] : valueAt(initial, x, y);
  return amounts.map(({ variables, evaluate }) => {
    const values = new Float64Array(PLACE.VARIABLES + variables.length);
    values.set([x, y, 0, ...variables.map(initialOf)]);
    return evaluate(values);
  });
}

/**
 * A couple with an adsorbed form. In a solve its current density is an unknown, whose equation is in `adsorbed/couple.ts`.
 * Before that, the law gives the current at the initial coverages, from which rest potentials and scales follow.
 */
export function adsorbedLaw({ couple, current }: RateOf<"adsorbed">): RateLaw {
  const dissolved = couple.amounts.flatMap(({ variables }) => variables.filter(({ kind }) => kind === "species"));
  return {
    species: dissolved.length > 0 ? dissolved.map(({ index }) => index) : undefined,
    readsTemperature: true,
    adsorbed: couple,
    evaluation({ thermal, species }) {
      const kinetics = new CoupleKinetics(couple, thermal);
      return (eta, x, y, out) => {
        out.current = valueAt(current, x, y);
        out.slope = 0;
        if (!Number.isNaN(out.current)) return;
        const [oxidized, reduced] = initialAmounts(couple, x, y, species?.here.concentrations);
        kinetics.set(eta, x, y);
        const delay = kinetics.delay || 1 / NOMINAL_RATE;
        const factor = (couple.electrons * FARADAY) / delay;
        out.current = factor * (kinetics.ofReduced * reduced - kinetics.ofOxidized * oxidized);
        out.slope = factor * kinetics.shifting * (reduced + oxidized) - (out.current * kinetics.delaySlope) / delay;
      };
    },
  };
}
