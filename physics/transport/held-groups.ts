import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { integral, type Sum } from "../../forms/quantities.ts";
import { fixed, linearEquation, type Scalar, scalar, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import { type Point, pointOf } from "../../mesh/mesh.ts";
import { driveAt, rangeOf, type Waveform } from "../../studies/waveform.ts";
import { endOf } from "../drives.ts";
import type { Group } from "../species/equilibria/group.ts";
import { HeldMembers } from "../species/equilibria/held.ts";
import type { Phase } from "../species/media/phases.ts";
import type { Boundary } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import { BoundaryDrive } from "./boundary-drives.ts";

/** Shares of a flux that differ by less than this along an edge count as even. */
const EVEN_SHARES = 1e-9;
/** Two concentrations that differ by less than this part are the same. */
const AGREEMENT = 1e-9;

/**
 * An edge that holds some species of a group of equilibria. If they decide the whole group, the edge fixes its fields.
 * Otherwise the condition is nonlinear, and each species is held as a Nernstian couple is: it enters at a rate so high
 * that it stays at its value, under the same ceiling on rate constants.
 */
export class HeldGroup {
  readonly isWhole: boolean;
  /** By species, the scalar that receives what enters the components as that species. */
  readonly influxes = new Map<number, Scalar>();
  readonly waveforms: readonly Waveform[];
  readonly drives = new Map<number, BoundaryDrive>();
  private readonly members: HeldMembers;
  private readonly point: Point;
  private readonly phase: Phase;
  private readonly isLocal: boolean;

  constructor(
    private readonly solutes: Solutes,
    readonly boundary: Boundary,
    readonly group: Group,
  ) {
    const { name, concentration, waveforms } = boundary;
    const places = [...group.members.keys()].filter((i) => concentration[group.members[i]] !== undefined);
    const held = places.map((i) => group.members[i]);
    this.phase = solutes.phaseOn(name, held[0]);
    this.members = new HeldMembers(group, places);
    this.isWhole = this.members.isWhole;
    this.point = solutes.surfaces.get(name)?.point ?? [0, 0];
    this.waveforms = held.flatMap((k) => waveforms?.[k] ?? []);
    this.isLocal = held.some((k) => typeof concentration[k] === "function");
    if (this.isLocal && this.waveforms.length > 0) {
      throw new InputError(
        `Equilibria join ${solutes.namesOf(held)}, and their concentrations may vary along an edge or in time, but not both. Split the edge.`,
        ["boundaries", name, "concentration"],
      );
    }
    const entering = this.isWhole ? group.primaries : this.members.primariesAt(this.givenAt(this.point, 0));
    for (const k of entering
      .map((i) => group.members[i])
      .filter((each) => !this.isWhole || each !== this.phase.balancing)) {
      this.influxes.set(k, scalar(`${name} flux`));
      const course = (t: number | null): number => this.valueAt(k, this.point, t);
      if (this.waveforms.length > 0)
        this.drives.set(k, new BoundaryDrive(name, solutes.species[held[0]], this.waveforms, true, course));
    }
  }

  /** Some species on the edge is not at its bulk when a run starts. */
  get steps(): boolean {
    const { solutes, point, boundary, group } = this;
    const start = solutes.start.at(...point, solutes.regionOn(boundary.name, group.members[0]));
    return (
      this.isLocal || group.members.some((k) => Math.abs(this.concentrationAt(k, point, 0) / start[k] - 1) > AGREEMENT)
    );
  }

  /** At a time, or with null before the run. It is NaN for a species that the held ones do not decide. */
  concentrationAt(k: number, point: Point, t: number | null): number {
    return this.members.settle(this.givenAt(point, t))[this.group.members.indexOf(k)];
  }

  terms(): Term[] {
    const { fields, solved } = this.solutes;
    return [...this.influxes].flatMap(([k, influx]): Term[] => {
      const drive = this.drives.get(k);
      const even = this.valueAt(k, this.point, 0);
      const value = this.isLocal ? (x: number, y: number): number => this.valueAt(k, [x, y], 0) : even;
      if (!this.isWhole)
        return [...this.exchange(k, influx, drive ? 0 : value, drive?.value), ...(drive ? [drive.balance()] : [])];
      const field = fields[solved.indexOf(k)];
      return drive?.holding(field, influx) ?? [fixed({ field, on: this.boundary.name, value, influx })];
    });
  }

  /**
   * What crosses the edge of a held species, given what enters as each of some others. It is undefined if the shares in
   * which the held species carry that vary along the edge.
   */
  crossing(k: number, entering: ReadonlyMap<number, Sum<Scalar>>): Sum | undefined {
    const { members } = this.group;
    const sharesAt = (point: Point, t: number): number[] => {
      const diffusivities = members.map((j) => valueAt(this.phase.diffusivities[j], ...point));
      const shares = this.members.shares(this.givenAt(point, t), diffusivities)[
        this.members.places.indexOf(members.indexOf(k))
      ];
      return [...entering].flatMap(([j, sum]) => sum.map(([factor]) => factor * shares[members.indexOf(j)]));
    };
    const scalars = [...entering.values()].flatMap((sum) => sum.map(([, each]) => each));
    const first = sharesAt(this.point, 0);
    const differs = (x: number, y: number): number =>
      Number(
        sharesAt([x, y], 0).some((share, i) => Math.abs(share - first[i]) > EVEN_SHARES * Math.abs(first[i]) + 1e-14),
      );
    const varies = this.isLocal || members.some((j) => typeof this.phase.diffusivities[j] === "function");
    if (varies && this.solutes.surfaces.get(this.boundary.name)?.integrate(differs)) return undefined;
    if (this.waveforms.length === 0) return scalars.map((each, i) => [first[i], each]);
    const latest = { t: 0, shares: first };
    const total = integral({
      over: "nowhere",
      of: scalars,
      integrand: ({ t, value }, gradient) => {
        if (t !== latest.t) [latest.t, latest.shares] = [t, sharesAt(this.point, t)];
        gradient.set(latest.shares);
        return latest.shares.reduce((sum, share, i) => sum + share * value[i], 0);
      },
    });
    return [[1, total]];
  }

  private givenAt(point: Point, t: number | null): number[] {
    const { concentration, waveforms } = this.boundary;
    return this.group.members.map((k) => {
      if (concentration[k] === undefined) return 0;
      return waveforms?.[k] ? Math.max(0, driveAt(waveforms[k], t)) : valueAt(concentration[k], ...point);
    });
  }

  /** What is held for a species that enters: its field if the whole group is decided, and otherwise its own departure. */
  private valueAt(k: number, point: Point, t: number | null): number {
    const { components } = this.solutes;
    const settled = this.members.settle(this.givenAt(point, t));
    const weights = components.weightedCountsOf(k);
    return this.group.members.reduce((sum, j, i) => {
      const weight = this.isWhole ? weights[j] : Number(j === k);
      return weight === 0 ? sum : sum + weight * (settled[i] - this.phase.rest[j]);
    }, 0);
  }

  /** The terms by which a species enters at the ceiling's rate. Its departure is held at `value`, plus `driven`. */
  private exchange(
    k: number,
    influx: Scalar,
    value: number | ((x: number, y: number) => number),
    driven?: Scalar,
  ): Term[] {
    const { solutes, boundary } = this;
    const { fields, regularisation, cell } = solutes;
    const made = [...solutes.amountsOf((j) => Number(j === k)), 1];
    const waveform = boundary.waveforms?.[k];
    const held = waveform ? rangeOf(waveform, endOf(cell))[1] : this.concentrationAt(k, this.point, 0);
    // Equilibria take up most of what enters, so a scarce species needs a rate constant that much higher.
    const share = held > 0 ? Math.min(1, held / solutes.buffers[k]) : solutes.freeShares[k];
    const here = solutes.composition();
    const of = [...fields, influx, ...(driven ? [driven] : [])];
    const form = weakForm({
      over: { edges: boundary.name },
      of,
      integrand(at, residual, jacobian) {
        here.load(at, 0);
        const speed = regularisation.ceiling / (regularisation.now.ceiling * share);
        const wanted = here.phase.rest[k] + valueAt(value, at.x, at.y) + (driven ? at.value[made.length] : 0);
        here.slopes[k] = speed;
        for (let i = 0; i < made.length; i++) {
          residual[i] = made[i] * speed * (here.concentrations[k] - wanted);
          for (let f = 0; f < fields.length; f++) jacobian[i * of.length + f] = made[i] * here.slopeBy(f);
          if (driven) jacobian[i * of.length + made.length] = -made[i] * speed;
        }
      },
    });
    return [form, linearEquation(influx, [[1, influx]])];
  }
}

/** Two edges that meet must agree, also where one holds a species that only follows on the other. */
function checkCorners({ cell, surfaces, species }: Solutes, a: HeldGroup, b: HeldGroup): void {
  const [first, second] = [a, b].map(({ boundary }) => surfaces.get(boundary.name)?.vertices ?? []);
  for (const point of first.filter((vertex) => second.includes(vertex)).map((vertex) => pointOf(cell.mesh, vertex))) {
    const differs = (k: number): boolean => {
      const [here, there] = [a, b].map((each) => each.concentrationAt(k, point, null));
      return Math.abs(here - there) > AGREEMENT * Math.max(here, there);
    };
    const k = a.group.members.find(differs);
    if (k === undefined) continue;
    throw new InputError(
      `"${a.boundary.name}" and "${b.boundary.name}" touch at ${formatPoint(...point)}, and the equilibria give them different concentrations of "${species[k].name}", so the flux between them would be infinite. Leave a wall between them, or give one a flux.`,
      ["boundaries", b.boundary.name, "concentration"],
    );
  }
}

export function heldGroupsOf(solutes: Solutes): HeldGroup[] {
  return solutes.components.bases.flatMap(({ group }) => {
    const holders = solutes.model.boundaries
      .filter(({ concentration }) => group.members.some((k) => concentration[k] !== undefined))
      .map((boundary) => new HeldGroup(solutes, boundary, group));
    for (const [i, later] of holders.entries())
      for (const earlier of holders.slice(0, i)) checkCorners(solutes, earlier, later);
    return holders;
  });
}

/** Whether some edge holds too few species of a group to decide the rest. */
export function holdsInPart(solutes: Solutes): boolean {
  return heldGroupsOf(solutes).some(({ isWhole }) => !isWhole);
}
