import { dot } from "../../../solvers/numerics/dot.ts";
import { Bases } from "./basis.ts";
import { type Group, restricted } from "./group.ts";
import { equilibrate, Speciation } from "./speciation.ts";
import { tableauOf } from "./tableau.ts";

/** A smaller share of a flux comes only from the trace that stands for an absent species. */
const LEAST_SHARE = 1e-35;

/** The members of a group that an edge holds. Its vectors have one entry for each member of the whole group. */
export class HeldMembers {
  /** The held members decide every other, so that the edge fixes all of the group's components. */
  readonly isWhole: boolean;
  private readonly own: Group;

  constructor(
    readonly group: Group,
    /** Of the held members, in the group. */
    readonly places: readonly number[],
  ) {
    this.own = restricted(group, places);
    this.isWhole = this.own.primaries.length === group.primaries.length;
  }

  /**
   * The concentrations on the edge, once the `given` ones of the held members have come to equilibrium among themselves.
   * One that they do not decide is NaN, and one that would have to balance a zero is infinite.
   */
  settle(given: ArrayLike<number>): Float64Array {
    const { group, places } = this;
    const { concentrations, primaries } = this.equilibrated(given);
    const others = [...group.members.keys()].filter((k) => !primaries.includes(k));
    const { rows } = tableauOf(group.rows, [...primaries, ...others]);
    return group.logs.map((log, k) => {
      if (places.includes(k)) return concentrations[places.indexOf(k)];
      if (rows.slice(primaries.length).some((row) => row[k] !== 0)) return Number.NaN;
      const moves = primaries.map((primary, j) =>
        rows[j][k] === 0 ? 0 : rows[j][k] * (Math.log(concentrations[places.indexOf(primary)]) - group.logs[primary]),
      );
      return moves.includes(Number.POSITIVE_INFINITY)
        ? Number.POSITIVE_INFINITY
        : Math.exp(moves.reduce((a, b) => a + b, log));
    });
  }

  /** The most plentiful held members that decide the other held ones, by their places in the group. */
  primariesAt(given: ArrayLike<number>): number[] {
    return this.equilibrated(given).primaries;
  }

  /**
   * Only held members cross the edge. Where they are in equilibrium with one another, so are the gradients of their
   * electrochemical potentials, and that shares what enters among them. This gives, for each held member, how much of
   * it crosses for each mole of a member that enters the components.
   */
  shares(given: ArrayLike<number>, diffusivities: ArrayLike<number>): Float64Array[] {
    const { group, concentrations, primaries } = this.equilibrated(given);
    const weights = Float64Array.from(this.places, (k) => diffusivities[k]);
    const speciation = new Speciation(new Bases(group, weights, concentrations));
    speciation.solve(new Float64Array(primaries.length));
    const { rows } = tableauOf(this.group.rows, primaries);
    return this.places.map((_, i) => {
      const byPrimary = group.primaries
        .map((primary, j) => (speciation.slopes[i * primaries.length + j] * weights[i]) / weights[primary])
        .map((share) => (Math.abs(share) > LEAST_SHARE ? share : 0));
      return this.group.logs.map((_, k) =>
        dot(
          byPrimary,
          rows.map((row) => row[k]),
        ),
      );
    });
  }

  private equilibrated(given: ArrayLike<number>): { group: Group; concentrations: Float64Array; primaries: number[] } {
    const { own, places } = this;
    const found = equilibrate(
      own,
      places.map((k) => given[k]),
    );
    return { ...found, primaries: found.group.primaries.map((k) => places[k]) };
  }
}
