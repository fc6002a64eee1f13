import { addMultiple } from "../numerics/dot.ts";
import type { Moment } from "../response/jump.ts";
import type { Assembly, Combinations, Part } from "../systems/assembly.ts";
import { SplitSystem } from "../time/split-system.ts";
import type { Bases, FieldBasis } from "./basis.ts";
import { addCombination, addCoordinates, addTwoCombinations } from "./combinations.ts";
import { densePart } from "./dense-part.ts";
import { gathered } from "./ports.ts";
import { projectedPart } from "./projected-part.ts";

interface PlacedBasis extends FieldBasis {
  /** Its first unknown in the model. */
  readonly first: number;
}

/** The equations in the unknowns of a model. Each matrix is a list of its columns. */
interface Projection {
  readonly stiffness: readonly Float64Array[];
  readonly mass: readonly Float64Array[];
  readonly load: Float64Array;
  readonly active: readonly Part[];
}

/**
 * The Galerkin projection of a system on a basis. Its unknowns are some of the system's own, the border first, and every
 * other unknown is a fixed combination of them. It is split like the system, with the ports for its surface.
 */
export class ReducedModel {
  /** Where each of its unknowns lies in a whole vector. */
  readonly kept: Int32Array;
  readonly system: SplitSystem;
  /** Its unknowns at the start. */
  readonly start: Float64Array;
  private readonly fields: readonly PlacedBasis[];
  /** The whole state when its unknowns are zero, which lets it hold the start exactly. It is zero on the surface. */
  private readonly offset: Float64Array;
  private readonly borderSize: number;
  private readonly moment: Moment;
  private readonly projection: Projection;

  /** A `larger` model with the same main basis lends its matrices. */
  constructor(
    readonly full: SplitSystem,
    private readonly bases: Bases,
    readonly wholeStart: Float64Array,
    larger?: ReducedModel,
  ) {
    const { borderSize, scale } = full.assembly;
    const kept = Array.from({ length: borderSize }, (_, i) => i);
    this.borderSize = borderSize;
    this.moment = { x: new Float64Array(full.size), rate: new Float64Array(full.size) };
    this.fields = [...bases.main, ...bases.extra].map(({ unknowns, basis }) => ({
      unknowns,
      basis,
      first: kept.push(...basis.pivots.map((pivot) => unknowns[pivot])) - basis.pivots.length,
    }));
    this.kept = Int32Array.from(kept);
    // The unknowns of the extra vectors are only what those add at their pivots.
    this.start = gathered(wholeStart, this.kept).fill(0, this.fields[bases.main.length]?.first ?? kept.length);
    this.offset = addMultiple(wholeStart.slice(), -1, this.extendChange(this.start));
    for (const i of full.surface) this.offset[i] = 0;
    this.projection = larger?.projection ?? this.project();
    const { stiffness, mass, load, active } = this.projection;
    const parts = [
      densePart(stiffness.slice(0, kept.length), borderSize, 0, load.subarray(0, kept.length)),
      densePart(mass.slice(0, kept.length), borderSize, 1),
      ...active,
    ];
    this.system = new SplitSystem({ size: kept.length, borderSize, parts, scale: gathered(scale, this.kept) });
  }

  /** The model without its extra vectors. How far its results lie from this one's measures the error. */
  smaller(): ReducedModel {
    return new ReducedModel(this.full, { main: this.bases.main, extra: [] }, this.wholeStart, this);
  }

  /** Of the whole system. */
  get assembly(): Assembly {
    return this.full.assembly;
  }

  /** Writes the whole state. */
  scatter(x: Float64Array, whole: Float64Array): Float64Array {
    whole.set(this.offset);
    return this.addChange(x, whole);
  }

  /** The same for a change or a rate, to which the offset adds nothing. */
  extendChange(change: Float64Array, whole?: Float64Array): Float64Array {
    return this.addChange(change, whole?.fill(0) ?? new Float64Array(this.full.size));
  }

  /** A whole state with its rate, in scratch that the next call overwrites. */
  extended({ x, rate }: Moment): Moment {
    const { moment, borderSize } = this;
    moment.x.set(this.offset);
    moment.rate.fill(0).set(rate.subarray(0, borderSize));
    for (let i = 0; i < borderSize; i++) moment.x[i] += x[i];
    for (const { unknowns, basis, first } of this.fields) {
      const [ofState, ofRate] = [x, rate].map((each) => each.subarray(first, first + basis.pivots.length));
      addTwoCombinations(basis.rows, unknowns, ofState, ofRate, moment.x, moment.rate);
    }
    return moment;
  }

  /** The functional that gives, on a change of the model's unknowns, what `gradient` gives on the whole change. */
  condense(gradient: Float64Array): Float64Array {
    const reduced = new Float64Array(this.kept.length);
    reduced.set(gradient.subarray(0, this.borderSize));
    for (const { unknowns, basis, first } of this.fields)
      addCoordinates(basis.rows, unknowns, gradient, reduced.subarray(first, first + basis.pivots.length));
    return reduced;
  }

  private addChange(change: Float64Array, whole: Float64Array): Float64Array {
    for (let i = 0; i < this.borderSize; i++) whole[i] += change[i];
    for (const { unknowns, basis, first } of this.fields)
      addCombination(basis.rows, unknowns, change.subarray(first, first + basis.pivots.length), whole);
    return whole;
  }

  private onSurface(): Combinations {
    const { full, borderSize } = this;
    const rows = new Map<number, [item: number, factor: number][]>();
    for (const i of full.surface) rows.set(i, i < borderSize ? [[i, 1]] : []);
    for (const { unknowns, basis, first } of this.fields) {
      const { vectors } = basis;
      unknowns.forEach((unknown, i) => {
        const row = rows.get(unknown);
        if (row) for (const [k, vector] of vectors.entries()) if (vector[i] !== 0) row.push([first + k, vector[i]]);
      });
    }
    const start = new Int32Array(full.size + 1);
    for (let i = 0; i < full.size; i++) start[i + 1] = start[i] + (rows.get(i)?.length ?? 0);
    const all = [...rows.values()].flat();
    return {
      start,
      item: Int32Array.from(all, ([item]) => item),
      factor: Float64Array.from(all, ([, value]) => value),
    };
  }

  private project(): Projection {
    const { full, kept, borderSize } = this;
    const [vector, product] = [0, 1].map(() => new Float64Array(full.size));
    const [stiffness, mass]: Float64Array[][] = [[], []];
    const coupled = full.coupledBorder;
    const addColumn = (): void => {
      full.stiffness.multiply(vector, product);
      stiffness.push(this.condense(product));
      full.store(vector, product);
      mass.push(this.condense(product));
    };
    for (let i = 0; i < borderSize; i++) {
      vector[i] = 1;
      if (coupled.includes(i)) addColumn();
      else for (const columns of [stiffness, mass]) columns.push(new Float64Array(kept.length));
      vector[i] = 0;
    }
    for (const { unknowns, basis } of this.fields) {
      for (const own of basis.vectors) {
        for (let i = 0; i < own.length; i++) vector[unknowns[i]] = own[i];
        addColumn();
      }
      vector.fill(0);
    }
    full.bulkResidual(this.offset, product);
    const combinations = this.onSurface();
    const active = full.active.parts.map((part) => part.project?.(combinations) ?? projectedPart(part, combinations));
    return { stiffness, mass, load: this.condense(product), active };
  }
}
