import { type Random, seeded } from "../mesh/random.ts";

/** Seeded choices. */
export class Draw {
  private readonly random: Random;
  /** Shapes are then one-dimensional layers, and not drawings. */
  isLayered = false;
  /** Couples then have Marcus–Hush–Chidsey kinetics. */
  isMarcus = false;
  /** Couples then have a solid oxidized form. */
  isSalt = false;
  /** Surfaces then have films. */
  isFilmed = false;

  /** In a family that `isDear`, probes and tight tolerances are rarer, since each makes a thin layer many times slower. */
  constructor(
    seed: number,
    readonly isDear = false,
  ) {
    this.random = seeded(seed);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  /** Evenly in the logarithm, from 10^low to 10^high. */
  decades(low: number, high: number): number {
    return 10 ** this.between(low, high);
  }

  /** A dimensionless group, over ten decades. */
  group(): number {
    return this.decades(-5, 5);
  }

  /** A share of a limit, from 1e-5 to 1 − 1e-6. */
  share(): number {
    return 1 / (1 + this.decades(-6, 5));
  }

  whole(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  sign(): number {
    return this.chance(0.5) ? 1 : -1;
  }

  pick<const T>(...choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }

  /** Time steps and grids are dear, so those cases mostly ask for little. */
  tolerance(dear: boolean): number {
    if (this.isDear && this.chance(0.7)) return this.pick(1e-2, 1e-2, 3e-3, 1e-3);
    return dear
      ? this.pick(1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-4, 1e-4, 1e-5)
      : this.pick(1e-3, 1e-3, 1e-4, 1e-4, 1e-5, 1e-6);
  }
}

export const listOf = <T>(count: number, item: (k: number) => T): T[] =>
  Array.from({ length: count }, (_, k) => item(k));
export const ascending = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
