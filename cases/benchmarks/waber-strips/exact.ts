import { integrate } from "../../maths/quadrature.ts";
import { checked } from "../../maths/range.ts";

export interface GalvanicStrips {
  /** I/(κ ΔE d) of one half period. */
  readonly current: number;
  /** i c/(κ ΔE) in the middle of the anode. */
  readonly centreDensity: number;
}

/**
 * Coplanar strips of equal width under a deep bath (Waber 1955), at the Wagner number κRt/c. With a = πκRt/c the
 * cosine series are Σ 1/(n(1 + na)) and Σ ±1/(1 + na) over odd n. They converge slowly, so each is summed as an integral.
 */
export function galvanicStrips(wagnerNumber: number): GalvanicStrips {
  const power = 1 / (Math.PI * checked("The Wagner number", wagnerNumber, 1e-6, 1e6));
  const logarithm = (t: number, rest: number): number => (t < 0.5 ? Math.log(t) : Math.log1p(-rest));
  return {
    current: (2 / Math.PI) * integrate((t, rest) => -Math.expm1(power * logarithm(t, rest)) / (rest * (1 + t))),
    centreDensity: 2 * power * integrate((t, rest) => Math.exp(power * logarithm(t, rest)) / (1 + t * t)),
  };
}
