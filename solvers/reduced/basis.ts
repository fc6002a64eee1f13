import { isZero } from "../numerics/dot.ts";
import type { SplitSystem } from "../time/split-system.ts";
import type { InterpolatoryBasis } from "./interpolatory.ts";
import type { Partition } from "./partition.ts";
import { basisOn, gathered, portsOf, ROUNDING } from "./ports.ts";

/** Fields that a reaction joins keep their parts of a vector this many times more closely than others do. */
const TIED = 1e-3;

/** What a reduced model must be able to follow. */
export interface Demands {
  readonly start: Float64Array;
  /** Typical changes of the surface from the start. */
  readonly changes: readonly Float64Array[];
  /** The rates of change that matter, in ascending order. The bulk is factorised at each. */
  readonly shifts: readonly number[];
  /** What is smaller than this part of a field's change is left out. */
  readonly precision: number;
  readonly mostVectors: number;
  /** How many of the vectors that were left out are to be added after all, for each that was not. */
  readonly extraShare: number;
}

/** The part of a basis that lies in one field. */
export interface FieldBasis {
  readonly unknowns: Int32Array;
  readonly basis: InterpolatoryBasis;
}

/** A basis, and the most important of the vectors that it left out. Those are zero on the surface and at its pivots. */
export interface Bases {
  readonly main: readonly FieldBasis[];
  readonly extra: readonly FieldBasis[];
}

/**
 * A block rational Krylov space (Ruhe 1984) of the bulk's response to its ports, laid out as in the method of Craig and
 * Bampton (1968): one vector carries each port into the bulk, and all the others are zero on the surface. Each vector lies
 * in one field, so that the projected equations keep the signs that make the true ones stable.
 */
class KrylovSpace {
  readonly fields: FieldBasis[];
  private count = 0;
  /** The first vector of each sequence that was too small to take. */
  private readonly leftOut: Float64Array[] = [];
  /** Of each field's change. */
  private readonly sizes: Float64Array;
  /** Of the vectors that lie in several fields, before they are divided. */
  private joint: InterpolatoryBasis | undefined;

  constructor(
    private readonly system: SplitSystem,
    private readonly partition: Partition,
    private readonly demands: Demands,
  ) {
    this.fields = partition.fields.map((unknowns) => ({ unknowns, basis: basisOn(system.assembly, unknowns) }));
    this.sizes = new Float64Array(this.fields.length);
  }

  /** False if it would need too many vectors. */
  grow(): boolean {
    const { system, demands } = this;
    const { shifts, mostVectors } = demands;
    const drives = this.addPorts();
    for (const drive of drives) this.note(drive);
    const absorbers = drives.map((drive) => this.absorberFor(drive));
    for (const shift of shifts) {
      const factor = system.interiorAt(shift);
      for (const [k, drive] of drives.entries()) {
        const [vector, stored] = [drive.slice(), new Float64Array(drive.length)];
        do {
          if (this.count > mostVectors) return false;
          system.store(vector, stored);
          for (let i = 0; i < vector.length; i++) vector[i] = shift * stored[i];
          factor.condense(vector);
          for (const i of system.surface) vector[i] = 0;
          factor.expand(vector);
        } while (absorbers[k](vector));
        this.leftOut.push(vector);
      }
    }
    return this.count <= mostVectors;
  }

  /** Chooses the vectors that were left out, at each turn the one that adds most. */
  extra(): FieldBasis[] {
    const { fields, sizes, system } = this;
    const extra = fields.map(({ unknowns }) => ({ unknowns, basis: basisOn(system.assembly, unknowns) }));
    const partsOf = (vector: Float64Array) =>
      fields.flatMap(({ unknowns, basis }, field) => {
        const own = gathered(vector, unknowns);
        return isZero(own) ? [] : { field, own: basis.deflated(own) };
      });
    const wanted = this.demands.extraShare * this.count;
    let waiting = wanted > 0 ? this.leftOut.map(partsOf) : [];
    for (let count = 0; count < wanted && waiting.length > 0; ) {
      const sizeOf = ({ field, own }: (typeof waiting)[0][0]): number =>
        extra[field].basis.sizeOf(extra[field].basis.deflated(own)) / sizes[field] || 0;
      const gains = waiting.map((parts) => Math.max(0, ...parts.map(sizeOf)));
      const most = Math.max(...gains);
      if (!(most > ROUNDING)) break;
      const next = waiting[gains.indexOf(most)];
      for (const { field, own } of next) if (extra[field].basis.absorb(own, TIED * most * sizes[field])) count++;
      waiting = waiting.filter((parts, k) => parts !== next && gains[k] > TIED * most);
    }
    return extra;
  }

  /** Adds the bulk's response to each port at the lowest shift, and returns its responses to what drives it. */
  private addPorts(): Float64Array[] {
    const { system, partition, demands, fields } = this;
    const { assembly } = system;
    const { start, changes, shifts, precision, mostVectors } = demands;
    const atStart = gathered(start, system.surface);
    const ports = partition.edges.flatMap((edge) => portsOf(assembly, edge, atStart, changes, precision));
    this.count = ports.reduce((sum, { shapes }) => sum + shapes.pivots.length, assembly.borderSize);
    if (this.count > mostVectors) return [];
    const factor = system.interiorAt(shifts[0]);
    const extended = (unknowns: ArrayLike<number>, values: ArrayLike<number>): Float64Array => {
      const vector = new Float64Array(system.size);
      for (let i = 0; i < unknowns.length; i++) vector[unknowns[i]] = values[i];
      factor.expand(vector);
      return vector;
    };
    // What a port does to other fields than its own, and the border to any, takes vectors that are zero on the surface.
    const inner: Float64Array[] = [];
    const drives: Float64Array[] = [];
    for (const { trace, shapes, drives: moves } of ports) {
      const { unknowns, basis } = fields[trace.field];
      shapes.vectors.forEach((shape, k) => {
        const vector = extended(trace.unknowns, shape);
        basis.add(gathered(vector, unknowns), unknowns.indexOf(trace.unknowns[shapes.pivots[k]]));
        for (let i = 0; i < unknowns.length; i++) vector[unknowns[i]] = 0;
        if (!isZero(vector)) inner.push(vector);
      });
      drives.push(...moves.map((move) => extended(trace.unknowns, move)));
    }
    for (const i of system.coupledBorder) {
      const vector = extended([i], [1]);
      const amplitude = Math.max(...changes.map((change) => Math.abs(change[i])));
      if (amplitude > 0) drives.push(vector.map((value) => amplitude * value));
      inner.push(vector);
    }
    const imbalance = new Float64Array(system.size);
    system.bulkResidual(start, imbalance);
    factor.condense(imbalance);
    for (const i of system.surface) imbalance[i] = 0;
    factor.expand(imbalance);
    if (!isZero(imbalance)) inner.push(drives[drives.push(imbalance) - 1].slice());
    for (const vector of inner) this.absorb(vector, (field, own) => 1e3 * ROUNDING * fields[field].basis.sizeOf(own));
    return drives;
  }

  /** Makes the function that takes in the vectors which follow from a drive. It leaves in each what was new, if anything. */
  private absorberFor(drive: Float64Array): (vector: Float64Array) => boolean {
    const { fields, sizes, system } = this;
    const { precision } = this.demands;
    if (fields.filter(({ unknowns }) => !isZero(gathered(drive, unknowns))).length < 2)
      return (vector) => this.absorb(vector, (field) => precision * sizes[field]);
    // A fast reaction ties its species together at every point, so their parts of a vector are taken all or not at all.
    this.joint ??= basisOn(
      system.assembly,
      this.partition.fieldOf.map((_, i) => i),
      (i) => 1 / (sizes[this.partition.fieldOf[i]] || Number.POSITIVE_INFINITY),
    );
    const { joint } = this;
    return (vector) => {
      if (!joint.absorb(vector, precision)) return false;
      this.absorb(vector.slice(), (field) => TIED * precision * sizes[field]);
      return true;
    };
  }

  private note(drive: Float64Array): void {
    for (const [field, { unknowns, basis }] of this.fields.entries())
      this.sizes[field] = Math.max(this.sizes[field], basis.sizeOf(gathered(drive, unknowns)));
  }

  /** Lets each field take in its part of a vector, and leaves there what it lacked. False if none took any. */
  private absorb(vector: Float64Array, least: (field: number, own: Float64Array) => number): boolean {
    const before = this.count;
    for (const [field, { unknowns, basis }] of this.fields.entries()) {
      const own = gathered(vector, unknowns);
      if (isZero(own)) continue;
      if (basis.absorb(own, least(field, own))) this.count++;
      for (let i = 0; i < own.length; i++) vector[unknowns[i]] = own[i];
    }
    return this.count > before;
  }
}

/** Leaves out the fields that never move. Undefined if it would need too many vectors. */
export function krylovBasis(system: SplitSystem, partition: Partition, demands: Demands): Bases | undefined {
  const space = new KrylovSpace(system, partition, demands);
  if (!space.grow()) return undefined;
  const [main, extra] = [space.fields, space.extra()].map((all) => all.filter(({ basis }) => basis.pivots.length > 0));
  return { main, extra };
}
