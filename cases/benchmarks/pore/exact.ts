import { bisect } from "../../maths/convergence.ts";
import { checked } from "../../maths/range.ts";

export interface TafelPore {
  /** The root of θ tan θ = τΔ/2. */
  readonly theta: number;
  /** i(0)/i(L). */
  readonly ratio: number;
  /** i/i_avg at a fraction of the length from the mouth. */
  currentDensity(fraction: number): number;
}

/**
 * The one-dimensional model of a dead-end pore with Tafel walls (Lanzi and Landau, eqs. 10 and 11, corrected).
 * Δ = I L²/(bκ · volume), with b = RT/(αF). A constriction factor of 1 leaves the usual, uncorrected model.
 */
export function tafelPore(delta: number, constriction = 1): TafelPore {
  checked("Δ", delta, 0, 1e6);
  checked("The constriction factor", constriction, 1, 1e6);
  const load = (constriction * delta) / 2;
  const theta = load && bisect((t) => t * Math.sin(t) - load * Math.cos(t), 0, Math.PI / 2);
  // From the equation, since θ may lie too near π/2 for its tangent to keep any digits.
  const tangent = load && load / theta;
  return {
    theta,
    ratio: 1 + tangent ** 2,
    currentDensity(fraction) {
      const angle = theta * checked("The fraction", fraction, 0, 1);
      return load ? ((theta / tangent) * (1 + tangent ** 2)) / (Math.cos(angle) + tangent * Math.sin(angle)) ** 2 : 1;
    },
  };
}

/** τ = ⟨S⟩⟨1/S⟩, from the cross-sections of the parts of one period. The parts are equally long unless `lengths` says. */
export function constrictionFactor(sections: readonly number[], lengths?: readonly number[]): number {
  if (sections.length === 0 || (lengths && lengths.length !== sections.length))
    throw new RangeError("Give at least one cross-section, and a length for each or for none.");
  let [length, volume, resistance] = [0, 0, 0];
  sections.forEach((section, k) => {
    const part = checked("A length", lengths?.[k] ?? 1, 1e-100, 1e100);
    length += part;
    volume += part * checked("A cross-section", section, 1e-100, 1e100);
    resistance += part / section;
  });
  return Math.max(1, (volume / length) * (resistance / length));
}

/**
 * τ for a slit that is `wide` for half of each period and `narrow` for the rest (half widths), with the spreading
 * resistance of its two steps. The steps must be well apart.
 */
export function steppedConstrictionFactor(wide: number, narrow: number, period: number): number {
  const s = checked("wide/narrow", wide / narrow, 1, 1e6);
  checked("wide/period", wide / period, 0, 0.5);
  const spreading =
    s === 1 ? 0 : ((s + 1 / s) * Math.log((s + 1) / (s - 1)) - 2 * Math.log((4 * s) / (s * s - 1))) / Math.PI;
  return constrictionFactor([wide, narrow]) + (spreading * (wide + narrow)) / period;
}
