import { valueAt } from "../../../forms/terms.ts";
import type { Point } from "../../../mesh/mesh.ts";
import type { Species, Transport } from "../model.ts";
import { ZERO_STOICHIOMETRY } from "../moieties.ts";
import { Bases } from "./basis.ts";
import { type Group, groupsOf, isLinear } from "./group.ts";
import { equilibrate, Speciation } from "./speciation.ts";

/** This stands for next to none of a species being free. */
const LEAST_FREE_SHARE = 1e-30;

/**
 * The sums of species that no equilibrium changes. Each goes by the name of its primary species, and a species that takes
 * part in no equilibrium is a component by itself. The primary species are the most plentiful in the bulk, so that a
 * scarce component is never the small difference of large ones.
 *
 * The unknown of a component is Σ count · D · c over the D of its primary species. This is Kirchhoff's transformation:
 * diffusion is linear in it, and it is smooth through a front at which the concentrations bend sharply.
 */
export class Components {
  /** Those of each group, about the bulk, with the diffusivities as weights. */
  readonly bases: readonly Bases[];
  readonly primaries: readonly number[];
  /** The diffusivities at one point. */
  readonly weights: readonly number[];
  private readonly species: readonly Species[];

  constructor({ species, equilibria = [] }: Transport, point: Point) {
    this.species = species;
    this.weights = species.map(({ diffusivity }) => valueAt(diffusivity, ...point));
    this.bases = groupsOf(equilibria).map((group) => {
      const bulk = group.members.map((k) => species[k].bulk);
      const weights = Float64Array.from(group.members, (k) => this.weights[k]);
      return new Bases(equilibrate(group, bulk).group, weights, bulk);
    });
    this.primaries = [...species.keys()].filter((k) => {
      const group = this.groupOf(k);
      return !group || group.primaries.includes(group.members.indexOf(k));
    });
  }

  groupOf(k: number): Group | undefined {
    return this.bases.find(({ group }) => group.members.includes(k))?.group;
  }

  /** A species, and all that equilibria join it to. */
  partnersOf(k: number): readonly number[] {
    return this.groupOf(k)?.members ?? [k];
  }

  /** A species' concentration is a linear function of the unknowns. */
  isLinear(k: number): boolean {
    const group = this.groupOf(k);
    return !group || isLinear(group);
  }

  /** How many of a component each species holds. */
  countsOf(primary: number): Float64Array {
    const group = this.groupOf(primary);
    if (!group) return this.alone(primary);
    return this.spread(group, group.rows[group.primaries.indexOf(group.members.indexOf(primary))]);
  }

  /** How much of each species' concentration enters the unknown of a component. */
  weightedCountsOf(primary: number): Float64Array {
    return this.countsOf(primary).map((count, k) => (count * this.weights[k]) / this.weights[primary]);
  }

  /** The moieties that hold a species. It can run out only when one of them does. */
  moietiesOf(k: number): Float64Array[] {
    const group = this.groupOf(k);
    if (!group) return [this.alone(k)];
    return group.moieties.map((moiety) => this.spread(group, moiety)).filter((moiety) => moiety[k] > 0);
  }

  /**
   * The part of a little more of a species that the equilibria would leave as it is, in the bulk. For one that never runs
   * out, such as H in water, that part falls without limit as it is taken, so it counts as next to none.
   */
  freeShareOf(k: number): number {
    const bases = this.bases.find(({ group }) => group.members.includes(k));
    if (!bases) return 1;
    const moieties = this.moietiesOf(k);
    if (moieties.length === 0) return LEAST_FREE_SHARE;
    // A complex of two things that the bulk lacks has no share there, but a large one wherever it matters.
    const absent = moieties.filter((moiety) => this.species.every(({ bulk }, j) => moiety[j] * bulk === 0));
    if (absent.reduce((sum, moiety) => sum + moiety[k], 0) > 1 + ZERO_STOICHIOMETRY) return 1;
    const { members, primaries, rows } = bases.group;
    const speciation = new Speciation(bases);
    speciation.solve(new Float64Array(primaries.length));
    const i = members.indexOf(k);
    const share = primaries.reduce(
      (sum, primary, j) =>
        sum + (speciation.slopes[i * primaries.length + j] * rows[j][i] * bases.weights[i]) / bases.weights[primary],
      0,
    );
    return Math.min(1, share);
  }

  private alone(k: number): Float64Array {
    return new Float64Array(this.species.length).fill(1, k, k + 1);
  }

  private spread({ members }: Group, values: Float64Array): Float64Array {
    return Float64Array.from(this.species, (_, k) => values[members.indexOf(k)] ?? 0);
  }
}
