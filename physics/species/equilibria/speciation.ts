import { dot, isZero } from "../../../solvers/numerics/dot.ts";
import { Bases } from "./basis.ts";
import { about, type Group } from "./group.ts";
import { Minimiser } from "./minimiser.ts";

/** A moiety counts as absent below this part of the terms that make it up, since its amount is then their rounding. */
const ROUNDING = 1e-14;
/** This stands for none at all, in a logarithm. */
const NOTHING = 1e-60;

/**
 * The concentrations of a group's species, from the departures of its components. Component j departs by
 * Σ count · weight · (c − origin), over the weight of its primary species.
 *
 * The error of a mesh can make a moiety's amount negative, and no equilibrium has such a state. The deficit is then shared
 * among its species as a trace would be in the bulk. That keeps every component conserved, and every slope bounded.
 */
export class Speciation {
  readonly concentrations: Float64Array;
  readonly departures: Float64Array;
  private readonly derivatives: Float64Array;
  private isDifferentiated = false;
  /** What each moiety lacks. */
  private readonly deficits: Float64Array;
  private readonly minimiser: Minimiser;
  private readonly added: Float64Array;
  private readonly removed: Float64Array;

  constructor(readonly bases: Bases) {
    const { members, primaries, moieties } = bases.group;
    [this.concentrations, this.departures, this.added, this.removed] = [0, 1, 2, 3].map(
      () => new Float64Array(members.length),
    );
    this.derivatives = new Float64Array(members.length * primaries.length);
    this.deficits = new Float64Array(moieties.length);
    this.minimiser = new Minimiser(bases);
  }

  /** The logarithms of the concentrations last found, in which a tiny number stands for an absent species. */
  get logs(): Float64Array {
    return this.minimiser.logs.map((log, k) => log + this.bases.logs[k] - Math.log(this.bases.weights[k]));
  }

  /** The derivative of species k by component j is at `k * components + j`. They are found when first asked for. */
  get slopes(): Float64Array {
    if (this.isDifferentiated) return this.derivatives;
    this.isDifferentiated = true;
    // The factor of the last step will not do, since second derivatives are taken as differences of these.
    this.minimiser.factorise();
    for (let j = 0; j < this.bases.group.primaries.length; j++) this.differentiate(j);
    return this.derivatives;
  }

  /** Whether a species belongs to a moiety that was absent, in the state last found. */
  isAbsent(k: number): boolean {
    const { moieties } = this.bases.group;
    for (let r = 0; r < moieties.length; r++) if (this.deficits[r] > 0 && moieties[r][k] > 0) return true;
    return false;
  }

  /** Every result is NaN if a component is not finite. */
  solve(components: Float64Array): void {
    const { concentrations, departures, minimiser, added, removed } = this;
    const { group, weights } = this.bases;
    const { primaries } = group;
    added.fill(0);
    for (let j = 0; j < primaries.length; j++) added[primaries[j]] = components[j] * weights[primaries[j]];
    this.fillDeficits();
    if (isZero(components)) minimiser.restart();
    const failure = minimiser.solve(added) ? 0 : Number.NaN;
    for (let k = 0; k < weights.length; k++) {
      concentrations[k] = (minimiser.amounts[k] - removed[k]) / weights[k] + failure;
      departures[k] = (minimiser.departures[k] - removed[k]) / weights[k] + failure;
    }
    this.isDifferentiated = false;
  }

  /** Adds to `added` what each moiety lacks of a tiny positive amount, and notes that in `removed`. */
  private fillDeficits(): void {
    const { added, removed, deficits } = this;
    const { group, origin, traces } = this.bases;
    removed.fill(0);
    for (let r = 0; r < deficits.length; r++) {
      const moiety = group.moieties[r];
      let amount = 0;
      let size = 0;
      for (let k = 0; k < moiety.length; k++) {
        amount += moiety[k] * (origin[k] + added[k]);
        size += moiety[k] * (origin[k] + Math.abs(added[k]));
      }
      deficits[r] = Math.max(0, ROUNDING * size + NOTHING - amount);
      if (deficits[r] > 0) this.makeUp(traces[r], deficits[r]);
    }
  }

  private makeUp(trace: Float64Array, amount: number): void {
    for (let k = 0; k < trace.length; k++) {
      this.added[k] += amount * trace[k];
      this.removed[k] += amount * trace[k];
    }
  }

  private differentiate(j: number): void {
    const { added, removed, deficits, derivatives } = this;
    const { group, weights, traces } = this.bases;
    const { primaries, moieties } = group;
    for (let k = 0; k < weights.length; k++) added[k] = removed[k] = 0;
    added[primaries[j]] = weights[primaries[j]];
    for (let r = 0; r < deficits.length; r++) if (deficits[r] > 0) this.makeUp(traces[r], -dot(moieties[r], added));
    this.minimiser.respond(added);
    for (let k = 0; k < weights.length; k++)
      derivatives[k * primaries.length + j] = (added[k] - removed[k]) / weights[k];
  }
}

/** A solution at equilibrium, with its group written about that state. */
export interface Equilibrated {
  readonly group: Group;
  readonly concentrations: Float64Array;
}

/** The state that some concentrations of a group's members settle to when they are mixed. It keeps every component. */
export function equilibrate(group: Group, given: ArrayLike<number>): Equilibrated {
  const speciation = new Speciation(new Bases(group, new Float64Array(given.length).fill(1), given));
  speciation.solve(new Float64Array(group.primaries.length));
  const found = speciation.concentrations.map((c, k) => (speciation.isAbsent(k) ? 0 : c));
  // A state that is at equilibrium already is kept to its last digit.
  const isUnmoved = found.every((c, k) => Math.abs(c - given[k]) <= 1e-12 * c);
  return { group: about(group, speciation.logs), concentrations: isUnmoved ? Float64Array.from(given) : found };
}
