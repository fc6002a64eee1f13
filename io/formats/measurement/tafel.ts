import { minimise } from "../../../solvers/least-squares/minimise.ts";
import { norm } from "../../../solvers/least-squares/problem.ts";
import type { PolarizationCurve } from "./polarization.ts";

/** The Wagner–Traud law i = current · (exp(anodic·η) − exp(−cathodic·η)), with η measured from `potential`. */
export interface TafelFit {
  /** The corrosion potential, at which the curve crosses zero. */
  readonly potential: number;
  /** The corrosion current, in the curve's units. */
  readonly current: number;
  /** In 1/V. Zero is a passive anodic branch, or a cathodic one that diffusion limits. */
  readonly anodic: number;
  readonly cathodic: number;
  /** The potentials that were fitted. */
  readonly range: readonly [low: number, high: number];
  /** The root mean square of the relative misses. */
  readonly misfit: number;
}

/** How far the fitted range may reach on either side of the corrosion potential, in V. */
const FIT_RANGES_V = [0.4, 0.25, 0.16, 0.1, 0.06, 0.035];
const MOST_POINTS = 16;
/** A fit within `close` is as good as any. One that misses by more than `worst` is no Tafel fit at all. */
const MISFIT = { close: 0.01, worst: 0.06 };
/** About RT/F, in V. It makes the unknown slopes of order 1. */
const THERMAL_VOLTAGE = 0.025;

/** The potentials at which a curve changes sign, ascending, and whether it turns anodic there. */
export function zeroCrossings({ potentials, current }: PolarizationCurve): { potential: number; rises: boolean }[] {
  const signed = Array.from(potentials).filter((potential) => current(potential) !== 0);
  return signed.slice(1).flatMap((end, k) => {
    let [low, high] = [signed[k], end];
    const rises = current(high) > 0;
    if (current(low) > 0 === rises) return [];
    for (let step = 0; step < 60; step++) {
      const middle = (low + high) / 2;
      if (current(middle) > 0 === rises) high = middle;
      else low = middle;
    }
    return { potential: high, rises };
  });
}

/** Fits the law at some overpotentials. Residuals are relative, but absolute near η = 0, where the current vanishes. */
function fitAt(curve: PolarizationCurve, potential: number, etas: readonly number[]): TafelFit | undefined {
  const measured = etas.map((eta) => curve.current(potential + eta));
  const small =
    THERMAL_VOLTAGE * Math.min(...etas.map((eta, k) => Math.abs(measured[k] / eta) || Number.POSITIVE_INFINITY));
  const targets = measured.map((current) => Math.asinh(current / small));
  const errors = new Float64Array(etas.length);
  const problem = {
    lower: [-15, 0, 0],
    upper: [15, 6, 6],
    evaluate([size, anodic, cathodic]: readonly number[]) {
      const law = (eta: number): number =>
        Math.exp((anodic * eta) / THERMAL_VOLTAGE) - Math.exp((-cathodic * eta) / THERMAL_VOLTAGE);
      const residuals = Float64Array.from(etas, (eta, k) => Math.asinh(Math.exp(size) * law(eta)) - targets[k]);
      return residuals.every(Number.isFinite) ? { residuals, errors, accuracy: 1e-12 } : undefined;
    },
  };
  const start = [0, 0.5, 0.5];
  const first = problem.evaluate(start);
  if (!first) return undefined;
  const { x, value } = minimise(problem, start, first, { order: 1, precision: 1e-3, iterations: 60 });
  const [anodic, cathodic] = [x[1] / THERMAL_VOLTAGE, x[2] / THERMAL_VOLTAGE];
  const [low, high] = [etas[0], etas[etas.length - 1]];
  // Unless one branch comes to carry ten times the other's current, the data give only a polarization resistance.
  if ((anodic + cathodic) * Math.max(-low, high) < Math.LN10) return undefined;
  const misfit = norm(value.residuals) / Math.sqrt(etas.length - 3);
  const range = [potential + low, potential + high] as const;
  return { potential, current: small * Math.exp(x[0]), anodic, cathodic, range, misfit };
}

/** The measured overpotentials on one side, thinned evenly, for each reach that takes in at least two. */
function sidesOf(etas: readonly number[]): number[][] {
  const counts = new Set(FIT_RANGES_V.map((reach) => etas.filter((eta) => Math.abs(eta) <= reach).length));
  return [...counts]
    .filter((count) => count >= 2)
    .map((count) => {
      const kept = Math.min(count, MOST_POINTS);
      return Array.from({ length: kept }, (_, k) => etas[Math.ceil(((k + 1) * count) / kept) - 1]);
    });
}

/**
 * Tafel extrapolation to a corrosion potential. Both lines are fitted together, since near that potential each branch
 * bends the other. Of the ranges that fit well the widest is taken, and `spread` is the largest factor by which the
 * others' corrosion currents differ from its own. Undefined if the curve has no Tafel region.
 */
export function tafelFit(curve: PolarizationCurve, potential: number): (TafelFit & { spread: number }) | undefined {
  const etas = Array.from(curve.potentials, (each) => each - potential).filter((eta) => Math.abs(eta) > 1e-6);
  const above = sidesOf(etas.filter((eta) => eta > 0));
  const below = sidesOf(etas.filter((eta) => eta < 0).reverse());
  const fits = below.flatMap((cathodic) =>
    above.flatMap((anodic) => fitAt(curve, potential, [...cathodic.toReversed(), ...anodic]) ?? []),
  );
  const least = Math.min(...fits.map(({ misfit }) => misfit));
  const allowed = Math.min(MISFIT.worst, Math.max(MISFIT.close, 1.5 * least));
  const width = ({ range }: TafelFit): number => range[1] - range[0];
  const good = fits.filter(({ misfit }) => misfit <= allowed).sort((a, b) => width(b) - width(a));
  if (good.length === 0) return undefined;
  const [best] = good;
  return { ...best, spread: Math.exp(Math.max(...good.map((fit) => Math.abs(Math.log(fit.current / best.current))))) };
}
