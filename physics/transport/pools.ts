import { DisjointSets } from "../../base/disjoint-sets.ts";
import { tableauOf } from "../species/equilibria/tableau.ts";
import { admits, bordersOf } from "../species/media/places.ts";
import type { Solutes } from "../species/solutes.ts";

/** The amount of one component in some regions, between which it can move. */
interface Pool {
  readonly primary: number;
  readonly counts: Float64Array;
  readonly regions: readonly number[];
}

/**
 * The amounts in a compartment that a conserved sum may be made of. Where every species lives everywhere, there is one for
 * each field. Otherwise a component has one for each body that it fills, and so may the ions that balance the charge.
 */
export class Pools {
  readonly all: readonly Pool[];
  readonly isConfined: boolean;

  constructor(
    private readonly solutes: Solutes,
    readonly regions: readonly number[],
  ) {
    const { cell, species, solved, components } = solutes;
    const isConfined = (k: number): boolean => regions.some((region) => !admits(cell, region, k));
    this.isConfined = species.some((_, k) => isConfined(k));
    const borders = this.isConfined ? bordersOf(cell) : [];
    const hasConfinedIon = species.some(({ charge }, k) => charge !== 0 && isConfined(k));
    const balancing = solutes.phases[regions[0]].balancing;
    this.all = (hasConfinedIon ? components.primaries : solved.filter((k) => k !== balancing)).flatMap((primary) => {
      const counts = components.countsOf(primary);
      if (!this.isConfined) return { primary, counts, regions };
      const sets = new DisjointSets(cell.materials.length);
      for (const border of borders)
        if (border.regions.every((region) => admits(cell, region, primary))) sets.join(...border.regions);
      const own = regions.filter((region) => admits(cell, region, primary));
      return [...new Set(own.map((region) => sets.find(region)))].map((body) => ({
        primary,
        counts,
        regions: own.filter((region) => sets.find(region) === body),
      }));
    });
  }

  /** Those of some regions that lie in the compartment. One stands for all if they share every pool. */
  among(regions: readonly number[]): readonly number[] {
    return this.isConfined ? regions.filter((region) => this.regions.includes(region)) : this.regions.slice(0, 1);
  }

  /** What each pool gains when some moles of the species appear in a region. */
  gains(molesOf: (species: number) => number, region: number): number[] {
    return this.all.map(({ counts, regions }) =>
      regions.includes(region) ? counts.reduce((sum, count, k) => sum + (count && count * molesOf(k)), 0) : 0,
    );
  }

  /** The same where no current comes with them, so that the balancing ion makes up their charge. */
  neutralGains(molesOf: (species: number) => number, region: number): number[] {
    const { species, phases } = this.solutes;
    const { balancing } = phases[region];
    if (balancing < 0) return this.gains(molesOf, region);
    const net = species.reduce((sum, { charge }, k) => sum + (charge && charge * molesOf(k)), 0);
    return this.gains((k) => molesOf(k) - (k === balancing ? net / species[k].charge : 0), region);
  }

  /** Some sums of pools, by their places, as weights of the fields in each region. Those that electroneutrality makes redundant are left out. */
  inFields(sums: readonly (readonly number[])[]): [number, number[][]][] {
    const { solved, phases } = this.solutes;
    const weightOf = (sum: readonly number[], k: number, region: number): number =>
      sum[this.all.findIndex(({ primary, regions }) => primary === k && regions.includes(region))] ?? 0;
    const rows = sums.map((sum) =>
      phases.flatMap(({ weights, shares, balancing }, region) =>
        solved.map((k, f) => weights[f] && weightOf(sum, k, region) + shares[f] * weightOf(sum, balancing, region)),
      ),
    );
    const columns = this.isConfined && rows.length > 0 ? rows[0].map((_, j) => rows.map((row) => row[j])) : undefined;
    const independent = columns ? tableauOf(columns, [...rows.keys()]).primaries : [...rows.keys()];
    return independent.map((k) => [
      k,
      phases.map((_, region) => rows[k].slice(region * solved.length, (region + 1) * solved.length)),
    ]);
  }
}
