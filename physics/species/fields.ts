import { InputError } from "../../base/errors.ts";
import type { FieldSum } from "../../forms/discretisation.ts";
import { type Edges, type Field, field } from "../../forms/terms.ts";
import { rangeOf } from "../../studies/waveform.ts";
import { thermalVoltage } from "../constants.ts";
import { endOf } from "../drives.ts";
import { type Cell, metalsOf, reactionsOf } from "../model.ts";
import { endsAtArc } from "./flow.ts";
import { ARGUMENT, type Dependence, ratesOf, type Species, type Transport } from "./model.ts";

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

/** The species as unknowns. Each field is a departure from the bulk, so that a drop of one part in 1e7 keeps its digits. */
export class SpeciesFields {
  readonly species: readonly Species[];
  readonly fields: readonly Field[];
  /** The species of each field. */
  readonly solved: readonly number[];
  /** The species that has no field, or −1. */
  readonly balancing: number;
  /** How much of each field the balancing ion holds. */
  readonly shares: Float64Array;
  /** RT/F. */
  readonly thermal: number;
  /** A fast flow ends the fields at the open arcs. */
  readonly bounded: boolean;
  /** A typical concentration of each species. */
  readonly scales: readonly number[];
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
    this.balancing = balancingIon(cell, model);
    this.solved = species.map((_, k) => k).filter((k) => k !== this.balancing);
    this.shares = Float64Array.from(this.solved, (k) =>
      this.balancing < 0 ? 0 : -species[k].charge / species[this.balancing].charge,
    );
    const end = endOf(cell);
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
    const metals = metalsOf(cell);
    const cuts: Edges = [...cell.electrodes, ...boundaries].map(({ name }) => name);
    this.fields = this.solved.map((k) =>
      field(species[k].name, {
        regions: (region) => !metals.has(region),
        cuts,
        scale: this.scales[k],
        bounded: this.bounded,
      }),
    );

    this.steep = new Set(ratesOf(model).filter((rate) => this.isSteep(rate)));
  }

  /** A species' departure from its bulk, in terms of the fields. */
  departureOf(k: number): FieldSum {
    if (k !== this.balancing) return [[1, this.fields[this.solved.indexOf(k)]]];
    return this.fields.map((each, f) => [this.shares[f], each]);
  }

  /** Some species, for a message. */
  namesOf(some: readonly number[]): string {
    return some.map((k) => `"${this.species[k].name}"`).join(" and ");
  }

  private isSteep(rate: Dependence): boolean {
    const [nearer, near] = [1e-40, 1e-20].map((part) => {
      const values = new Float64Array(ARGUMENT.SPECIES + this.species.length);
      for (const [k, scale] of this.scales.entries()) values[ARGUMENT.SPECIES + k] = part * scale;
      return [rate.value, ...rate.bySpecies].map((evaluator) => Math.abs(evaluator?.(values) ?? 0));
    });
    const vanishes = nearer[0] < 0.5 * near[0];
    return vanishes && nearer.some((slope, k) => k > 0 && slope > 2 * near[k]);
  }
}
