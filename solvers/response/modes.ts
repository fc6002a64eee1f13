import type { Dynamics } from "./dynamics.ts";
import { Arnoldi, EXHAUSTED } from "./krylov.ts";
import { ritzValues } from "./ritz.ts";

export interface Mode {
  /** The real part of λ in J v = λ M v. */
  readonly rate: number;
  readonly shape: Float64Array;
  readonly error: number;
}

/** Symmetry gives equal rates, and one Krylov sequence finds only one of each. */
const FIRST_BLOCK = 3;
/** A rate this far below the shift has lost digits to it. */
const LEAST_RATE_PER_SHIFT = 1e-3;
/** The same limit for modes that have been found again. Those keep an error of the second part of the shift. */
const LEAST_RATE_AGAIN = 0.05;
const INHERITED_ERROR = 2e-11;

/**
 * Rates that differ by less than the first part of their distance from the shift magnify the rounding of each solve,
 * and their residuals do not show it. Rates that differ by less than the second part of themselves count as equal.
 */
const CROWDED_SPREAD = 0.02;
const LEAST_SPREAD = 1e-11;

/** The most modes that share one rate. */
function multiplicity(modes: readonly Mode[]): number {
  const alike = ({ rate, error }: Mode): number =>
    modes.filter((other) => Math.abs(other.rate - rate) <= 1e-9 * Math.abs(rate) + error + other.error).length;
  return Math.max(0, ...modes.map(alike));
}

function ritzModes(arnoldi: Arnoldi, shift: number, count: number): Mode[] {
  const nearest = ritzValues(arnoldi)
    .map((value) => ({ ...value, size: Math.hypot(value.re, value.im) }))
    .sort((a, b) => b.size - a.size);
  const modes = nearest
    .slice(0, count)
    .filter(({ size }) => size > 1e-12 * nearest[0].size)
    .map(({ re, size, coordinates, residual }): Mode => {
      const shape = new Float64Array(arnoldi.basis[0].length);
      arnoldi.addCombination(coordinates, shape);
      return { rate: re / size ** 2 - shift, shape, error: (residual + EXHAUSTED * nearest[0].size) / size ** 2 };
    });
  return modes.sort((a, b) => a.rate - b.rate);
}

/** Finds the slowest modes by shifted and inverted block Arnoldi. It learns its shift from one call to the next. */
export class ModeFinder {
  private steps: number;
  private block = FIRST_BLOCK;

  constructor(
    private readonly count: number,
    /** How many of them have a rate of zero. */
    private readonly still: number,
    private shift: number,
    private readonly tolerance: number,
  ) {
    this.steps = 3 * count + 21;
  }

  find(dynamics: Dynamics, x: Float64Array): Mode[] {
    const { system, weights } = dynamics;
    const { count, still } = this;
    let modes: Mode[] = [];
    // Rates fall as the mesh is refined, and may have passed below a shift that lay just under them.
    this.shift = Math.abs(this.shift);
    /** What was known before the shift moved out to a rate that may be only rounding. */
    let certain: { shift: number; modes: Mode[] } | undefined;
    for (let round = 0; round < 12; round++) {
      const { shift } = this;
      const arnoldi = new Arnoldi(system, system.factorise(x, 0, shift), weights);
      for (let k = 1; k <= this.block; k++)
        arnoldi.add(arnoldi.apply(weights.map((weight, i) => (weight ? Math.sin(k * i * i + k) / weight : 0))));
      arnoldi.grow(this.steps);
      const found = ritzModes(arnoldi, shift, Math.max(count, still) + 2);
      // A coarse mesh has few modes. Past the last of them, rounding makes up rates that are slower than the slowest.
      if (certain && found[0]?.rate < certain.modes[0].rate - LEAST_RATE_PER_SHIFT * shift) {
        this.shift = certain.shift;
        modes = certain.modes;
        break;
      }
      // With rates on both sides of it, the shift picks out its neighbours and not the slowest.
      if (shift < 0 && found[0]?.rate < -shift) {
        this.shift = Math.min(-shift, Math.abs(found[0].rate));
        modes = [];
        continue;
      }
      modes = this.sharpen(dynamics, x, found, shift).slice(0, count);
      // A shift just below the slowest rate spreads the wanted ones best; one of the wrong size is put right first.
      const settled = found.length > 1 && found[0].error < 1e-3 * Math.abs(found[0].rate);
      const slowest = still > 0 || !settled ? 0 : found[0].rate;
      const spread = found[found.length - 1]?.rate - slowest;
      const isCrowded = spread < CROWDED_SPREAD * (shift + slowest) && spread > LEAST_SPREAD * slowest && round < 6;
      if (found.length < 2 || (!isCrowded && modes.every((mode, k) => k < still || this.isAccurate(mode)))) {
        if (this.block >= count || multiplicity(modes) < this.block) break;
        this.steps = Math.ceil(1.7 * this.steps);
        this.block *= 2;
        continue;
      }
      const resolved = modes.filter((mode, k) => k < still || mode.error < LEAST_RATE_PER_SHIFT * Math.abs(mode.rate));
      if (arnoldi.exhausted && resolved.length > 0 && resolved.length < modes.length)
        certain ??= { shift, modes: resolved };
      const better = 0.3 * spread - slowest;
      if (Math.abs(Math.log((shift + slowest) / (0.3 * spread))) < 1.2) {
        if (arnoldi.exhausted) break;
        this.steps = Math.ceil(1.4 * this.steps);
      } else this.shift = better;
    }
    return modes.map((mode, k) => (k < still ? { ...mode, rate: 0, error: 0 } : mode));
  }

  private isAccurate({ rate, error }: Mode): boolean {
    return error <= this.tolerance * Math.abs(rate);
  }

  /** Finds the modes that are far slower than the shift again, with a shift of their own size. */
  private sharpen(dynamics: Dynamics, x: Float64Array, modes: Mode[], shift: number, depth = 0): Mode[] {
    const slow = modes.filter(
      ({ rate, error }) => Math.abs(rate) + error < (depth > 0 ? LEAST_RATE_AGAIN : LEAST_RATE_PER_SHIFT) * shift,
    );
    // Even a small residual does not excuse a slow mode, since the rounding of the faster ones is magnified in it.
    if (slow.length <= this.still || depth > 8 || slow[0] !== modes[0]) return modes;
    const lower = 2 * Math.max(...slow.map(({ rate, error }) => Math.abs(rate) + error));
    const arnoldi = new Arnoldi(dynamics.system, dynamics.system.factorise(x, 0, lower), dynamics.weights);
    for (const { shape } of slow) arnoldi.add(arnoldi.apply(shape));
    arnoldi.grow(3 * slow.length);
    const again = ritzModes(arnoldi, lower, slow.length).map((mode) => ({
      ...mode,
      error: mode.error + INHERITED_ERROR * lower,
    }));
    if (again.length < slow.length) return modes;
    return [...this.sharpen(dynamics, x, again, lower, depth + 1), ...modes.slice(slow.length)];
  }
}
