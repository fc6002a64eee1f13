import { InputError } from "../../base/errors.ts";
import type { FieldSum } from "../../forms/discretisation.ts";
import { type Integral, integral } from "../../forms/quantities.ts";
import { type Edges, type Field, field, type Site, type Support } from "../../forms/terms.ts";
import type { Cell, Rate, Reaction } from "../model.ts";
import { rangeOf } from "../waveform.ts";
import { endsAtArc } from "./flow.ts";
import { ARGUMENT, type Dependence, type Species, type Transport } from "./model.ts";

/** Below this part of its scale a nonlinear rate goes on along its tangent, so that an undershoot does no harm. */
const TRACE = 1e-12;

/** This part of its scale stands for none of a species, where a rate may take its logarithm. */
const NEXT_TO_NOTHING = 1e-100;

export function reactionsOf({ electrodes, interfaces = [], materials }: Cell): Reaction[] {
  return [...electrodes, ...interfaces, ...materials.flatMap(({ porous }) => porous ?? [])].flatMap(
    ({ reactions }) => reactions,
  );
}

/** The ion whose concentration electroneutrality decides: the most plentiful one that no surface makes or takes. */
function balancingIon(cell: Cell, { species, boundaries }: Transport): number {
  if (species.every(({ charge }) => charge === 0)) return -1;
  const reactions = reactionsOf(cell);
  const weight = (k: number): number => {
    const busy = reactions.some(({ produces }) => produces?.[k]) || boundaries.some(({ flux }) => flux[k]);
    return busy || species[k].charge === 0 ? -1 : Math.abs(species[k].charge) * species[k].bulk;
  };
  const best = species.reduce((most, _, k) => (weight(k) > weight(most) ? k : most), 0);
  if (weight(best) >= 0) return best;
  throw new InputError(
    "Every ion here reacts at a surface. Add the counter-ion that does not, with its charge and bulk.",
    ["species"],
  );
}

/**
 * The species as unknowns. Each field is a departure from the bulk, so that a drop of one part in 1e7 keeps its
 * digits. It also holds the concentrations at the point in hand, which rate laws read.
 */
export class Solutes {
  readonly species: readonly Species[];
  readonly fields: readonly Field[];
  /** The species of each field. */
  readonly solved: readonly number[];
  /** The species that has no field, or −1. */
  readonly balancing: number;
  /** A fast flow ends the fields at the open arcs. */
  readonly bounded: boolean;
  /** A typical concentration of each species. */
  readonly scales: readonly number[];
  readonly concentrations: Float64Array;
  /** The derivatives of the last rate, by species. */
  readonly slopes: Float64Array;
  /** The derivative of the last dependence by η. */
  etaSlope = 0;
  /** No rate constant counts for more than this, in m/s. Transport is far slower, and rounding stays harmless. */
  ceiling = Number.POSITIVE_INFINITY;
  /** The same for a couple with a k0. At the start of a run nothing is depleted yet, and it is lifted. */
  kineticCeiling = Number.POSITIVE_INFINITY;
  /** Couples that pass no current at the moment. */
  idle: readonly Rate[] = [];
  /** The ceiling is divided by the first, and the floors under concentrations are multiplied by the second. */
  readonly coarseness = { ceiling: 1, floors: 1 };
  /** Set to read the rates with no floor, so as to find what the floors cost. */
  floorless = false;
  /** Set where rounding or time steps leave a fast couple's law too few digits, so that its current is read from its supply. */
  readsSupply: boolean;
  /** About the fastest that transport brings anything to a surface, in m/s. */
  pace = 1;
  /** From 0, for the true equations, to 1, for gentle ones that lead Newton's method there. */
  ease = 0;
  private readonly bulk: Float64Array;
  private readonly values: Float64Array;
  private readonly traces = new Map<Dependence, number>();
  /** How much of each field the balancing ion holds. */
  private readonly shares: Float64Array;

  constructor(cell: Cell, transport: Transport) {
    const { species, boundaries } = transport;
    this.readsSupply = cell.study.type === "transient";
    this.bounded = endsAtArc(cell, transport);
    this.species = species;
    this.bulk = Float64Array.from(species, ({ bulk }) => bulk);
    this.balancing = balancingIon(cell, transport);
    this.solved = species.map((_, k) => k).filter((k) => k !== this.balancing);
    this.shares = Float64Array.from(this.solved, (k) =>
      this.balancing < 0 ? 0 : -species[k].charge / species[this.balancing].charge,
    );
    const end = cell.study.type === "transient" ? (cell.study.times.at(-1) ?? 0) : 0;
    const own = species.map(({ bulk }, k) =>
      Math.max(
        bulk,
        ...boundaries.map(({ concentration, waveforms }) => {
          if (typeof concentration[k] !== "number") return 0;
          return waveforms?.[k] ? rangeOf(waveforms[k], end)[1] : concentration[k];
        }),
      ),
    );
    // A product is about as plentiful as the scarcest thing that it could be made from.
    const fallback = own.some((scale) => scale > 0) ? Math.min(...own.filter((scale) => scale > 0)) : 1;
    this.scales = own.map((scale) => scale || fallback);
    const metals = new Set(cell.interfaces?.flatMap(({ metal }) => metal));
    const cuts: Edges = [...cell.electrodes, ...boundaries].map(({ name }) => name);
    this.fields = this.solved.map((k) =>
      field(species[k].name, {
        regions: (region) => !metals.has(region),
        cuts,
        scale: this.scales[k],
        bounded: this.bounded,
      }),
    );
    this.values = new Float64Array(ARGUMENT.SPECIES + species.length);
    this.concentrations = new Float64Array(species.length);
    this.slopes = new Float64Array(species.length);
    for (const rate of boundaries.flatMap(({ flux }) => flux)) if (rate) this.soften(rate, cell.tolerance);
    this.reset();
  }

  /** The time that rates are read at, until a site is loaded. */
  set time(t: number) {
    this.values[ARGUMENT.T] = t;
  }

  /** A flux of fractional order is infinitely steep at zero. Its tangent begins where the tolerance ceases to care. */
  private soften(rate: Dependence, tolerance: number): void {
    const [nearer, near] = [1e-40, 1e-20].map((part) => {
      this.values.set(
        this.scales.map((scale) => part * scale),
        ARGUMENT.SPECIES,
      );
      return [rate.value, ...rate.bySpecies].map((evaluator) => Math.abs(evaluator?.(this.values) ?? 0));
    });
    const vanishes = nearer[0] < 0.5 * near[0];
    if (vanishes && nearer.some((slope, k) => k > 0 && slope > 2 * near[k]))
      this.traces.set(rate, Math.max(TRACE, 0.01 * tolerance));
  }

  /** A species' departure from its bulk, in terms of the fields. */
  departureOf(k: number): FieldSum {
    if (k !== this.balancing) return [[1, this.fields[this.solved.indexOf(k)]]];
    return this.fields.map((each, f) => [this.shares[f], each]);
  }

  /** Goes back to the bulk. */
  reset(): void {
    this.concentrations.set(this.bulk);
  }

  /** Takes the concentrations from a site whose operands, from `first` on and `stride` apart, are the fields. Clears the slopes. */
  load({ value, t }: Site, first: number, stride = 1): void {
    const { concentrations, slopes, bulk, solved, balancing, shares } = this;
    for (let k = 0; k < bulk.length; k++) {
      concentrations[k] = bulk[k];
      slopes[k] = 0;
    }
    this.values[ARGUMENT.T] = t;
    for (let f = 0; f < solved.length; f++) {
      concentrations[solved[f]] += value[first + stride * f];
      if (balancing >= 0) concentrations[balancing] += shares[f] * value[first + stride * f];
    }
  }

  /** The derivative of the last rate by one field. */
  slopeBy(f: number): number {
    return this.slopes[this.solved[f]] + (this.balancing < 0 ? 0 : this.shares[f] * this.slopes[this.balancing]);
  }

  evaluate(rate: Dependence, eta: number, x: number, y: number): number {
    const { value, byEta, bySpecies, linear, signed } = rate;
    const trace = this.coarseness.floors * ((this.traces.size > 0 && this.traces.get(rate)) || TRACE);
    const { values, concentrations, slopes, scales } = this;
    values[ARGUMENT.ETA] = eta;
    values[ARGUMENT.X] = x;
    values[ARGUMENT.Y] = y;
    for (let k = 0; k < slopes.length; k++) {
      values[ARGUMENT.SPECIES + k] =
        linear || signed ? concentrations[k] : Math.max(concentrations[k], trace * scales[k]);
    }
    let total = value(values);
    for (let k = 0; k < slopes.length; k++) {
      slopes[k] = bySpecies[k]?.(values) ?? 0;
      total += slopes[k] * (concentrations[k] - values[ARGUMENT.SPECIES + k]);
    }
    this.etaSlope = byEta(values);
    return this.floorless && !linear && !signed ? this.withoutFloors(rate) : total;
  }

  /** The last rate's own value. Only a negative concentration, which is an error of the mesh, keeps to the tangent. */
  private withoutFloors({ value }: Dependence): number {
    const { values, concentrations, slopes, scales } = this;
    let undershoot = 0;
    for (let k = 0; k < slopes.length; k++) {
      values[ARGUMENT.SPECIES + k] = Math.max(concentrations[k], NEXT_TO_NOTHING * scales[k]);
      undershoot += slopes[k] * Math.min(0, concentrations[k]);
    }
    return value(values) + undershoot;
  }

  /** An integral of anything that reads the concentrations and leaves its derivatives in `slopes`. */
  integral(over: Support, rate: (at: Site) => number): Integral {
    return integral({
      over,
      of: this.fields,
      integrand: (at, gradient) => {
        this.load(at, 0);
        const value = rate(at);
        for (let f = 0; f < gradient.length; f++) gradient[f] = this.slopeBy(f);
        return value;
      },
    });
  }

  /** One species' concentration, times a factor. */
  amount(k: number, over: Support, factor: (at: Site) => number = () => 1): Integral {
    return this.integral(over, (at) => {
      this.slopes[k] = factor(at);
      return this.slopes[k] * this.concentrations[k];
    });
  }
}
