import { InputError } from "../../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../../base/format.ts";
import { valueAt } from "../../../forms/terms.ts";
import { pointOf } from "../../../mesh/mesh.ts";
import { type Cell, metalsOf } from "../../model.ts";
import type { Components } from "../equilibria/components.ts";
import { equilibrate } from "../equilibria/speciation.ts";
import type { Species } from "../model.ts";
import { isNeutralIn, takenUp } from "./donnan.ts";
import type { Phase } from "./phases.ts";

/** Initial concentrations may leave this part of their charges unbalanced. The balancing ion takes it up. */
const ROUNDED_CHARGE = 1e-6;

/** The species of a cell, and the phase of each region. */
interface Solution {
  readonly cell: Cell;
  readonly species: readonly Species[];
  readonly components: Components;
  readonly phases: readonly Phase[];
}

/** An initial profile is tried at about this many points, and at one in each triangle at least. */
const TRIED_POINTS = 2000;

/** The largest `initial` of a species, as the concentration of a free solution. It is 0 if there is none. */
export function largestInitial(unknowns: Solution, k: number): number {
  const { cell, species, phases } = unknowns;
  const { initial } = species[k];
  if (initial === undefined) return 0;
  const { mesh } = cell;
  const metals = metalsOf(cell);
  let largest = 0;
  for (const [triangle, region] of mesh.region.entries()) {
    const { factors } = phases[region];
    if (metals.has(region) || factors[k] === 0) continue;
    const corners = [0, 1, 2].map((j) => pointOf(mesh, mesh.triangles[3 * triangle + j]));
    for (let i = 1; i <= (typeof initial === "number" ? 1 : Math.ceil(TRIED_POINTS / mesh.region.length)); i++) {
      // Multiples of these two numbers fall evenly in the unit square, which is folded onto the triangle.
      const [s, t] = [(0.7548776662 * i) % 1, (0.569840291 * i) % 1];
      const [u, v] = s + t > 1 ? [1 - s, 1 - t] : [s, t];
      const [x, y] = [0, 1].map((axis) => (1 - u - v) * corners[0][axis] + u * corners[1][axis] + v * corners[2][axis]);
      largest = Math.max(largest, valueAt(initial, x, y) / factors[k]);
    }
  }
  return largest;
}

/** The concentrations at t = 0: those that the case gives as `initial`, and otherwise those in equilibrium with the bulk. */
export class InitialState {
  /** Some species has an `initial`. */
  readonly isGiven: boolean;
  private readonly movesIons: boolean;
  private readonly concentrations: Float64Array;
  private readonly last = { x: Number.NaN, y: Number.NaN, region: -1 };

  constructor(private readonly unknowns: Solution) {
    const { species } = unknowns;
    this.isGiven = species.some(({ initial }) => initial !== undefined);
    this.movesIons = species.some(({ charge }, k) => charge !== 0 && this.isSet(k));
    this.concentrations = new Float64Array(species.length);
  }

  /** Whether a species may start away from its rest. */
  moves(k: number): boolean {
    const { species, components } = this.unknowns;
    return this.isSet(k) || (this.movesIons && components.partnersOf(k).some((j) => species[j].charge !== 0));
  }

  /** The array is used again by the next call. */
  at(x: number, y: number, region: number): Float64Array {
    const { concentrations, last } = this;
    const { species, phases } = this.unknowns;
    const { rest, medium, balancing } = phases[region];
    if (!this.isGiven) return rest;
    if (x === last.x && y === last.y && region === last.region) return concentrations;
    last.region = -1;
    this.mix(x, y, rest, medium.partitions);
    if (this.movesIons && balancing >= 0 && !isNeutralIn(medium, species, concentrations, ROUNDED_CHARGE))
      this.takeUp(x, y, region);
    Object.assign(last, { x, y, region });
    return concentrations;
  }

  /** Σ counts · (c − rest) at a point. */
  departure(counts: ArrayLike<number>, x: number, y: number, region: number): number {
    const [concentrations, { rest }] = [this.at(x, y, region), this.unknowns.phases[region]];
    let sum = 0;
    for (let k = 0; k < rest.length; k++) sum += counts[k] * (concentrations[k] - rest[k]);
    return sum;
  }

  private isSet(k: number): boolean {
    const { species, components } = this.unknowns;
    return components.partnersOf(k).some((j) => species[j].initial !== undefined);
  }

  /** Takes the given concentrations, or else the `others`, and lets the equilibria among them settle. */
  private mix(x: number, y: number, others: ArrayLike<number>, partitions: readonly number[]): void {
    const { concentrations } = this;
    const { species, components } = this.unknowns;
    for (let k = 0; k < species.length; k++)
      concentrations[k] = partitions[k] && valueAt(species[k].initial ?? others[k], x, y);
    for (const { group } of components.bases) {
      const { members } = group;
      if (!this.isSet(members[0]) || partitions[members[0]] === 0) continue;
      const given = members.map((k) => concentrations[k]);
      for (const [i, settled] of equilibrate(group, given).concentrations.entries())
        concentrations[members[i]] = settled;
    }
  }

  /** Where ions are not at their bulk even at rest, those given are of a free solution that the medium is in equilibrium with. */
  private takeUp(x: number, y: number, region: number): void {
    const { concentrations } = this;
    const { species, phases, components } = this.unknowns;
    const { medium, rest } = phases[region];
    const net = species.reduce((sum, { charge }, k) => sum + charge * concentrations[k], medium.fixedCharge);
    if (medium.fixedCharge !== 0 || medium.donnan !== 0) {
      const outside = species.map(({ bulk, charge }, k) => (charge !== 0 || components.groupOf(k) ? bulk : rest[k]));
      this.mix(x, y, outside, medium.partitions);
      const inside = takenUp(medium, species, concentrations);
      concentrations.set(inside.concentrations);
      if (!Number.isNaN(inside.donnan)) return;
    }
    const { name } =
      species.find(({ initial }, k) => initial !== undefined && this.moves(k) && species[k].charge) ?? {};
    throw new InputError(
      `The solution must start electroneutral, but at ${formatPoint(x, y)} Σ charge × concentration is ${formatQuantity(net, "")} mol/m³. Give a counter-ion an "initial" that balances it.`,
      name === undefined ? ["species"] : ["species", name, "initial"],
    );
  }
}
