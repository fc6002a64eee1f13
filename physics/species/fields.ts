import { cached } from "../../base/cached.ts";
import { InputError } from "../../base/errors.ts";
import type { FieldSum } from "../../forms/discretisation.ts";
import { type Field, field } from "../../forms/terms.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { rangeOf } from "../../studies/waveform.ts";
import { FARADAY, thermalVoltage } from "../constants.ts";
import { endOf, startsAtRest } from "../drives.ts";
import { type Cell, makersOf, metalsOf, type Reaction } from "../model.ts";
import { centreOf } from "../surface.ts";
import { Components } from "./equilibria/components.ts";
import { endsAtArc } from "./flow.ts";
import { freeSolution } from "./media/model.ts";
import { balancingIons, type Phase, phaseOf } from "./media/phases.ts";
import { admits, along, type Border, donnanBordersOf, solutionBeside, wallsOf, wetRegionsOf } from "./media/places.ts";
import { InitialState, largestInitial } from "./media/start.ts";
import {
  ARGUMENT,
  type Dependence,
  newArguments,
  ratesOf,
  type Species,
  type Transport,
  writeInputs,
} from "./model.ts";

/** In mol/m³. It stands for the concentrations of a case that gives none. */
const NOMINAL_CONCENTRATION = 1;

/**
 * The species as unknowns. Each field is a component's departure from the bulk, so that a drop of one part in 1e7 keeps
 * its digits. Without equilibria, the components are the species themselves. In a medium, the departure is from its `rest`.
 */
export class SpeciesFields {
  readonly species: readonly Species[];
  readonly fields: readonly Field[];
  /** With space charge: the ions' net charge, in C/m³. It is the last of the `fields`, and has no entry in `solved`. */
  readonly chargeDensity: Field | undefined;
  readonly components: Components;
  readonly hasEquilibria: boolean;
  /** The primary species of each field. */
  readonly solved: readonly number[];
  /** For each field, how many of its component each species holds. */
  readonly counts: readonly Float64Array[];
  /** The primary species that has no field, or −1. Where ions are confined, each phase has its own. */
  readonly balancing: number;
  /** One for each region. A metal has that of a solution beside it. */
  readonly phases: readonly Phase[];
  /** That of the bulk itself. */
  readonly free: Phase;
  /** The faces at which the ions' fields jump. */
  readonly donnanBorders: readonly Border[];
  readonly start: InitialState;
  /** RT/F. */
  readonly thermal: number;
  /** A fast flow ends the fields at the open arcs. */
  readonly bounded: boolean;
  /** A typical concentration of each species. */
  readonly scales: readonly number[];
  /** The largest concentration of each species that the case gives, as that of a free solution. */
  readonly given: readonly number[];
  /** The part of a little more of each species that the equilibria would leave as it is. */
  readonly freeShares: readonly number[];
  /** About how much there is of what the equilibria refill each species from. */
  readonly buffers: readonly number[];
  /** The fluxes and rates of fractional order, which are infinitely steep where a concentration is zero. */
  readonly steep: ReadonlySet<Dependence>;

  constructor(
    readonly cell: Cell,
    readonly model: Transport,
  ) {
    const { species, boundaries } = model;
    this.bounded = endsAtArc(cell, model);
    this.species = species;
    this.thermal = thermalVoltage(cell.temperature);
    const metals = metalsOf(cell);
    const components = new Components(
      model,
      centreOf(
        cell.mesh,
        cell.mesh.region.findIndex((k) => !metals.has(k)),
      ),
    );
    this.components = components;
    this.hasEquilibria = components.bases.length > 0;
    const free = freeSolution(species);
    const wet = wetRegionsOf(cell, "everywhere");
    const media = cell.materials.map((_, region) => model.media?.[solutionBeside(cell, region, wet)] ?? free);
    const balancers = balancingIons(cell, model, components, media);
    const isSolvedIn = (k: number, region: number): boolean =>
      !metals.has(region) && admits(cell, region, k) && balancers[region] !== k;
    this.balancing = balancers[wet[0]];
    this.solved = components.primaries.filter((k) => wet.some((region) => isSolvedIn(k, region)));
    const known = new Map<object, Phase>();
    this.phases = media.map((each, region) =>
      cached(known, each, () => phaseOf(cell, model, each, balancers[region], this.solved)),
    );
    this.free = known.get(free) ?? phaseOf(cell, model, free, this.balancing, this.solved);
    this.donnanBorders = donnanBordersOf(cell);
    this.start = new InitialState(this);
    if (!this.hasEquilibria && this.solved.length === 0) {
      throw new InputError(
        'Each region has one ion, which the fixed charge decides, so no concentration can vary. Give the regions a "conductivity" in place of the species, or add the other ions.',
        ["species"],
      );
    }
    if (this.solved.length === 0) {
      throw new InputError(
        `The equilibria${this.balancing < 0 ? "" : " and electroneutrality"} decide every concentration, so nothing can vary. Add the other species of the solution, such as a salt.`,
        ["reactions"],
      );
    }
    this.counts = this.solved.map((k) => components.countsOf(k));
    this.freeShares = species.map((_, k) => components.freeShareOf(k));
    const end = endOf(cell);
    const own = species.map(({ bulk }, k) =>
      Math.max(
        bulk,
        largestInitial(this, k),
        ...boundaries.map(({ name, concentration, waveforms }) => {
          if (typeof concentration[k] !== "number") return 0;
          const most = waveforms?.[k] ? rangeOf(waveforms[k], end)[1] : concentration[k];
          return most / this.phaseOn(name, k).enrichments[k];
        }),
      ),
    );
    this.given = own;
    // A product is about as plentiful as the scarcest thing that it could be made from.
    const sources = species.flatMap((_, k) => components.moietiesOf(k).map((moiety) => dot(moiety, own)));
    const fallback = Math.min(...sources.filter((amount) => amount > 0));
    this.scales = own.map((scale) => scale || (Number.isFinite(fallback) ? fallback : NOMINAL_CONCENTRATION));
    const scaleOf = (k: number): number => {
      const counts = components.weightedCountsOf(k);
      if (!components.groupOf(k)) return Math.max(this.scales[k], Math.min(this.partnerOf(k), NOMINAL_CONCENTRATION));
      const size = counts.reduce((sum, count, j) => sum + Math.abs(count) * own[j], 0) || this.scales[k];
      // A component such as H − OH is small in a neutral bulk, and grows without limit either way.
      return counts.some((count) => count < 0) ? Math.max(size, Math.min(fallback, NOMINAL_CONCENTRATION)) : size;
    };
    const isClosed = !startsAtRest(cell) && !cell.mesh.segments.some(({ open }) => open);
    const walls = wallsOf(cell);
    const isConfined = (k: number): boolean => wet.some((region) => !isSolvedIn(k, region));
    const hasBodies = !startsAtRest(cell) && species.some((_, k) => wet.some((region) => !admits(cell, region, k)));
    this.fields = this.solved.map((k) =>
      field(species[k].name, {
        regions: (region) => isSolvedIn(k, region),
        ...(isConfined(k) && { zeroIn: (region: number) => !metals.has(region) }),
        cuts: this.jumps(k) && this.donnanBorders.length > 0 ? along(cell, this.donnanBorders, walls) : walls,
        scale: scaleOf(k),
        bounded: this.bounded,
        // Where only a conserved amount fixes a field's level, the rest of its matrix would be singular.
        levelled:
          hasBodies ||
          (isClosed &&
            components
              .partnersOf(k)
              .every((j) => boundaries.every(({ concentration }) => concentration[j] === undefined))),
      }),
    );
    if (cell.spaceCharge) {
      const scale = FARADAY * species.reduce((sum, { charge }, k) => sum + Math.max(0, charge) * own[k], 0);
      this.chargeDensity = field("charge density", { cuts: walls, scale, unit: "C/m³" });
      this.fields = [...this.fields, this.chargeDensity];
      // No reaction makes it, and the balancing ion holds all that the other ions leave of it.
      this.counts = [...this.counts, new Float64Array(species.length)];
    }
    this.buffers = species.map((_, k) => this.bufferOf(k));
    this.steep = new Set(ratesOf(model).filter((rate) => this.isSteep(rate)));
  }

  /** A species' departure from its bulk in terms of the fields, unless that takes a speciation or depends on the region. */
  departureOf(k: number): FieldSum | undefined {
    const isPlain = this.phases.every(({ enrichments }) => enrichments[k] === 1);
    return isPlain ? this.fieldSumOf(k) : undefined;
  }

  /** The same in terms of the free solution that each medium would be in equilibrium with, if that is a sum of the fields. */
  fieldSumOf(k: number): FieldSum | undefined {
    if (this.components.groupOf(k) || (k === this.balancing && this.hasEquilibria)) return undefined;
    const isSelective = ({ medium, enrichments }: Phase): boolean => enrichments[k] !== 1 || medium.fixedCharge !== 0;
    if (this.jumps(k) && this.phases.some(isSelective)) return undefined;
    if (this.solved.includes(k))
      return this.phases.some(({ balancing }) => balancing === k)
        ? undefined
        : [[1, this.fields[this.solved.indexOf(k)]]];
    if (this.fields.some(({ zeroIn }) => zeroIn)) return undefined;
    return this.fields.map((each, f) => [this.free.shares[f], each]);
  }

  /** Whether a species is an ion or in equilibrium with one, so that its field jumps at a Donnan step. */
  jumps(k: number): boolean {
    return this.components.partnersOf(k).some((j) => this.species[j].charge !== 0);
  }

  /** The first region beside an edge, or the first that admits a species. What the edge holds is a concentration there. */
  regionOn(edge: string, k?: number): number {
    const regions = wetRegionsOf(this.cell, { edges: edge });
    return regions.find((region) => k === undefined || admits(this.cell, region, k)) ?? regions[0] ?? 0;
  }

  phaseOn(edge: string, k?: number): Phase {
    return this.model.media ? this.phases[this.regionOn(edge, k)] : this.free;
  }

  /** The field that a species without equilibria has on an edge which holds it at some concentration. */
  heldField(edge: string, k: number): (concentration: number) => number {
    const { rest, factors } = this.phaseOn(edge, k);
    return (concentration) => (concentration - rest[k]) / factors[k];
  }

  /** For each field, how much of its component some moles of the species hold. */
  amountsOf(molesOf: (species: number) => number): number[] {
    return this.counts.map((counts) => counts.reduce((sum, count, k) => sum + (count && count * molesOf(k)), 0));
  }

  /** Whether some laws make or take a species, or one that equilibria join it to. */
  isTouched(k: number, laws: readonly Pick<Reaction, "produces">[]): boolean {
    return this.components.partnersOf(k).some((j) => laws.some(({ produces }) => produces?.[j]));
  }

  /** Whether a species' concentration is a linear function of the fields. */
  follows(k: number): boolean {
    const { components, phases, hasEquilibria } = this;
    const balances = (j: number): boolean => phases.some(({ balancing }) => balancing === j);
    return components.isLinear(k) && !(hasEquilibria && components.partnersOf(k).some(balances));
  }

  /** The same of a rate. */
  isLinear(rate: Dependence): boolean {
    return rate.linear && !this.isKinked(rate);
  }

  /** Whether a rate reads a concentration that may bend sharply where the fields are smooth. */
  isKinked({ bySpecies }: Dependence): boolean {
    return bySpecies.some((slope, k) => slope && !this.follows(k));
  }

  /** Some species, for a message. */
  namesOf(some: readonly number[]): string {
    return some.map((k) => `"${this.species[k].name}"`).join(" and ");
  }

  /** The scarcest moiety that holds a species or, if it is in none, the largest scale of the fields that it enters. */
  private bufferOf(k: number): number {
    const amounts = this.components.moietiesOf(k).map((moiety) => dot(moiety, this.given) || this.scales[k]);
    if (amounts.length > 0) return Math.min(...amounts);
    return Math.max(this.scales[k], ...this.fields.map(({ scale = 1 }, f) => (this.counts[f][k] === 0 ? 0 : scale)));
  }

  /** A trace that a surface makes, as it may OH in an acid, can become as plentiful as what it reacts with. */
  private partnerOf(k: number): number {
    const { boundaries, homogeneous } = this.model;
    const isMade = boundaries.some(({ flux }) => flux[k]) || makersOf(this.cell).some(({ produces }) => produces?.[k]);
    const reactions = homogeneous.filter(({ produces, rate }) => isMade && produces[k] !== 0 && !rate.linear);
    return Math.max(0, ...this.given.filter((_, j) => reactions.some(({ produces }) => produces[j] !== 0)));
  }

  private isSteep(rate: Dependence): boolean {
    const [nearer, near] = [1e-40, 1e-20].map((part) => {
      const values = newArguments(this.species.length);
      writeInputs(rate, ...centreOf(this.cell.mesh, 0), values);
      for (const [k, scale] of this.scales.entries()) values[ARGUMENT.SPECIES + k] = part * scale;
      return [rate.value, ...rate.bySpecies].map((evaluator) => Math.abs(evaluator?.(values) ?? 0));
    });
    const vanishes = nearer[0] < 0.5 * near[0];
    return vanishes && nearer.some((slope, k) => k > 0 && slope > 2 * near[k]);
  }
}
