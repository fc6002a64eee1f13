import { cached } from "../../../base/cached.ts";
import type { SpeciesFields } from "../fields.ts";
import type { Phase } from "../media/phases.ts";
import { Bases } from "./basis.ts";
import { Speciation } from "./speciation.ts";

/** Electroneutrality holds when the net charge is below this part of the charges that make it up. */
const ROUNDING = 4e-16;
/** A correction of every concentration by less than this part is taken along the tangent, and leaves the slopes as they are. */
const CONVERGED_CHANGE = 1e-12;
const MOST_STEPS = 100;

/** One group's speciation, with the field of each of its components. That is −1 for the one that balances the charge. */
interface Part {
  readonly speciation: Speciation;
  readonly members: Int32Array;
  readonly fields: Int32Array;
  readonly components: Float64Array;
}

/** The same group about its rest in a medium, where Donnan's potential has shifted each ion. */
function basesIn({ medium, rest }: Phase, bases: Bases, charges: Float64Array): Bases {
  const { group, weights } = bases;
  if (medium.donnan === 0) return bases;
  const logs = group.logs.map((log, i) => log - charges[group.members[i]] * medium.donnan);
  return new Bases(
    { ...group, logs },
    weights,
    group.members.map((k) => rest[k]),
  );
}

/** All concentrations at a point, from the fields, under the equilibria and electroneutrality. */
export class Mixture {
  readonly concentrations: Float64Array;
  readonly departures: Float64Array;
  /** How each species changes when the balancing component brings one unit of charge. */
  readonly neutralising: Float64Array;
  /** 1 for a species whose concentration bends with the fields here. It is found with the slopes. */
  readonly bends: Uint8Array;
  private readonly derivatives: Float64Array;
  private isDifferentiated = false;
  /** Of the place where it was last solved. */
  private phase: Phase;
  private parts: readonly Part[] = [];
  private balancer: Part | undefined;
  private readonly known = new Map<Phase, Part[]>();
  private readonly charges: Float64Array;
  private readonly last: Float64Array;

  constructor(private readonly unknowns: Pick<SpeciesFields, "species" | "components" | "solved" | "phases" | "free">) {
    const { species, solved } = unknowns;
    this.charges = Float64Array.from(species, ({ charge }) => charge);
    [this.concentrations, this.departures, this.neutralising] = [0, 1, 2].map(() => new Float64Array(species.length));
    this.derivatives = new Float64Array(species.length * solved.length);
    this.bends = new Uint8Array(species.length);
    this.last = new Float64Array(solved.length).fill(Number.NaN);
    this.phase = unknowns.free;
    this.enter(this.phase);
    this.rest();
  }

  /** Goes to the rest of a region, or to the bulk. */
  rest(region = -1): void {
    this.solve(new Float64Array(this.last.length), 0, 1, region);
  }

  /** The fields are `stride` apart in `values`, from `first` on. */
  solve(values: Float64Array, first: number, stride: number, region: number): void {
    const { solved, phases, free } = this.unknowns;
    const phase = region < 0 ? free : phases[region];
    if (phase !== this.phase) this.enter(phase);
    const { concentrations, departures, last, parts, balancer } = this;
    const { rest: bulk, balancing, weights } = phase;
    let isSame = true;
    let isBulk = true;
    for (let f = 0; f < last.length; f++) {
      const value = values[first + stride * f];
      isSame &&= value === last[f];
      isBulk &&= value === 0;
      last[f] = value;
    }
    if (isSame) return;
    this.isDifferentiated = false;
    for (let f = 0; f < last.length; f++) {
      departures[solved[f]] = weights[f] * last[f];
      concentrations[solved[f]] = bulk[solved[f]] + departures[solved[f]];
    }
    for (const part of parts) {
      const { fields, components } = part;
      for (let j = 0; j < fields.length; j++) if (fields[j] >= 0 || isBulk) components[j] = last[fields[j]] ?? 0;
      if (part !== balancer) this.speciate(part);
    }
    if (balancing >= 0) this.neutralise(balancer ? this.balance(balancer) : this.chargeWithout(balancing));
    if (!isBulk) return;
    concentrations.set(bulk);
    departures.fill(0);
  }

  /** The derivative of species k by field f is at `k * fields + f`. They are found when first asked for. */
  get slopes(): Float64Array {
    if (!this.isDifferentiated) this.differentiate();
    return this.derivatives;
  }

  private enter(phase: Phase): void {
    const { components, solved } = this.unknowns;
    this.phase = phase;
    this.parts = cached(this.known, phase, () =>
      components.bases.flatMap((bases) => {
        const { members, primaries } = bases.group;
        if (phase.factors[members[0]] === 0) return [];
        return {
          speciation: new Speciation(basesIn(phase, bases, this.charges)),
          members: Int32Array.from(members),
          fields: Int32Array.from(primaries, (k) => (members[k] === phase.balancing ? -1 : solved.indexOf(members[k]))),
          components: new Float64Array(primaries.length),
        };
      }),
    );
    this.balancer = this.parts.find(({ fields }) => fields.includes(-1));
    this.last.fill(Number.NaN);
    this.concentrations.set(phase.rest);
    for (const each of [this.departures, this.neutralising, this.bends]) each.fill(0);
  }

  private speciate({ speciation, members, components }: Part): void {
    speciation.solve(components);
    for (let i = 0; i < members.length; i++) {
      this.concentrations[members[i]] = speciation.concentrations[i];
      this.departures[members[i]] = speciation.departures[i];
    }
  }

  private differentiate(): void {
    const { derivatives, neutralising, charges, bends } = this;
    const { solved } = this.unknowns;
    const { balancing, weights } = this.phase;
    const { length } = solved;
    this.isDifferentiated = true;
    for (let i = 0; i < derivatives.length; i++) derivatives[i] = 0;
    for (let f = 0; f < length; f++) derivatives[solved[f] * length + f] = weights[f];
    for (const { speciation, members, fields } of this.parts) {
      const { slopes } = speciation;
      for (let i = 0; i < members.length; i++) {
        bends[members[i]] = speciation.isAbsent(i) ? 0 : 1;
        for (let j = 0; j < fields.length; j++)
          if (fields[j] >= 0) derivatives[members[i] * length + fields[j]] = slopes[i * fields.length + j];
      }
    }
    // The balancing component takes up whatever charge a field brings.
    for (let f = 0; f < length && balancing >= 0; f++) {
      let brought = 0;
      for (let k = 0; k < charges.length; k++) brought += charges[k] * derivatives[k * length + f];
      for (let k = 0; k < charges.length; k++) derivatives[k * length + f] -= neutralising[k] * brought;
    }
  }

  /** The net charge, with a balancing ion that takes part in no equilibrium at its bulk. */
  private chargeWithout(balancing: number): number {
    const { concentrations, departures, neutralising, charges } = this;
    concentrations[balancing] = this.phase.rest[balancing];
    departures[balancing] = 0;
    neutralising[balancing] = 1 / charges[balancing];
    let net = 0;
    for (let k = 0; k < charges.length; k++) net += charges[k] * departures[k];
    return net;
  }

  /** Finds the balancing component of a group by Newton's method within a bracket. Returns the charge that is left. */
  private balance(part: Part): number {
    const { concentrations, departures, neutralising, charges } = this;
    const { components, fields, members } = part;
    const j = fields.indexOf(-1);
    const sign = Math.sign(charges[this.phase.balancing]);
    let low = Number.NEGATIVE_INFINITY;
    let high = Number.POSITIVE_INFINITY;
    for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
      this.speciate(part);
      const { slopes } = part.speciation;
      for (let i = 0; i < members.length; i++) neutralising[members[i]] = slopes[i * fields.length + j];
      let net = 0;
      let gross = 0;
      let slope = 0;
      for (let k = 0; k < charges.length; k++) {
        net += charges[k] * departures[k];
        gross += Math.abs(charges[k] * departures[k]);
        slope += charges[k] * neutralising[k];
      }
      if (Number.isNaN(net)) break;
      let isClose = true;
      for (let i = 0; i < members.length; i++) {
        const k = members[i];
        neutralising[k] /= slope;
        isClose &&= Math.abs(neutralising[k] * net) <= CONVERGED_CHANGE * Math.abs(concentrations[k]);
      }
      if (isClose || Math.abs(net) <= ROUNDING * gross) return net;
      if (sign * net > 0) high = components[j];
      else low = components[j];
      // Where the charge runs against the component, the step is taken as if the component were a simple ion.
      const next = components[j] - net / (sign * slope > 0 ? slope : sign);
      const inside = next > low && next < high ? next : (low + high) / 2;
      if (!(inside > low && inside < high)) return net;
      components[j] = inside;
    }
    components[j] = 0;
    return Number.NaN;
  }

  /** Lets the balancing component take up a net charge. */
  private neutralise(net: number): void {
    const { concentrations, departures, neutralising } = this;
    for (let k = 0; k < neutralising.length; k++) {
      concentrations[k] -= neutralising[k] * net;
      departures[k] -= neutralising[k] * net;
    }
  }
}
