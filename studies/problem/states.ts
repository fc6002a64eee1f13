import { cached } from "../../base/cached.ts";
import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import {
  type Field,
  type Initial,
  isStorage,
  type Problem,
  type Scalar,
  startIn,
  unknownsOf,
} from "../../forms/terms.ts";
import { heightOf } from "../../mesh/from-layers.ts";
import type { Snapshot } from "../equations.ts";
import { type Moment, readerIn, type SolvedField, snapshotAt, solvedField } from "../solved-fields.ts";
import type { Maps } from "./types.ts";

const PICTURES = 12;

/** The states behind the solution of a problem. Nothing is worked out from them until it is asked for. */
export class States {
  readonly on: Discretisation;
  readonly snapshots: readonly Snapshot[];
  private readonly fields: readonly Field[];
  private readonly peaks = new Map<Snapshot, number>();

  constructor(
    readonly problem: Problem,
    snapshots: readonly Snapshot[],
  ) {
    this.on = snapshots[0].on;
    this.snapshots = snapshots.map(({ on, x, time, mode, about }) => ({ on, x, time, mode, about }));
    this.fields = unknownsOf(problem.terms).fields;
  }

  /** Every mode, or the first time and about a dozen more. */
  get pictured(): Snapshot[] {
    const { length } = this.snapshots;
    const share = (k: number): number => Math.floor((PICTURES * k) / length);
    return this.snapshots.filter(({ time }, k) => time === undefined || k === 0 || share(k + 1) > share(k));
  }

  maps(): Maps {
    const sampling = this.on.sample();
    const frames = this.pictured.map(({ x, time, mode }) => ({
      ...(time !== undefined && { time }),
      fields: Object.fromEntries(
        this.fields.map((each) => [each.name, sampling.read(each, x, mode !== undefined).values]),
      ),
    }));
    return { points: sampling.points, triangles: sampling.triangles, frames };
  }

  field(wanted: Field | string, moment?: Moment): SolvedField {
    const name = typeof wanted === "string" ? wanted : wanted?.name;
    const field = this.fields.find((each) => each === wanted) ?? this.named(name);
    if (!field) {
      const names = this.fields.map((each) => each.name).join(", ") || "none";
      throw new InputError(`The solution has no field "${name}". Its fields are: ${names}.`);
    }
    const snapshot = snapshotAt(this.snapshots, moment);
    const read = readerIn(this.problem.mesh, snapshot, field);
    const unit = snapshot.mode === undefined ? 1 : this.peakOf(snapshot);
    return solvedField(name, this.problem.mesh, (x, y, along) => read(x, y, along) / unit);
  }

  /** The initial values of a problem that goes on from the last state. Its own serve for whatever that state lacks. */
  initialFor(next: Problem, isTransient: boolean): Map<Field | Scalar, Initial> {
    const { x, time } = snapshotAt(this.snapshots);
    if (time !== undefined && next.terms.some((term) => isStorage(term) && term.timeOrder !== 1)) {
      throw new InputError(
        "A fractional derivative remembers the whole past, which a single state does not hold. Solve both parts as one transient.",
        ["options", "from"],
      );
    }
    if (next.mesh.oneDimensional && !this.problem.mesh.oneDimensional)
      throw new InputError(
        "A solution in the plane cannot start one in layers. Give initial values that read it along a line.",
        ["options", "from"],
      );
    const { fields, scalars } = unknownsOf(next.terms);
    const known = unknownsOf(this.problem.terms).scalars;
    const ofScalars = scalars.flatMap((scalar) => {
      const same = known.includes(scalar) ? [scalar] : known.filter(({ name }) => name === scalar.name);
      return same.length === 1 ? [[scalar, x[this.on.indexOf(same[0])]] as const] : [];
    });
    const shared = fields.filter(({ name }) => this.fields.some((each) => each.name === name));
    if (shared.length + ofScalars.length === 0) {
      throw new InputError(
        "The earlier solution has none of this problem's fields or scalars. They are matched by their names.",
        ["options", "from"],
      );
    }
    const ofFields = shared.map((field) => [field, this.continued(field, next, isTransient)] as const);
    return new Map<Field | Scalar, Initial>([...(next.initial ?? []), ...ofScalars, ...ofFields]);
  }

  private named(name: string): Field | undefined {
    const found = this.fields.filter((each) => each.name === name);
    if (found.length > 1) throw new InputError(`The solution has ${found.length} fields called "${name}". Rename one.`);
    return found[0];
  }

  private continued(field: Field, { initial, start }: Problem, isTransient: boolean): Initial {
    const { mesh } = this.problem;
    const state = snapshotAt(this.snapshots).x;
    // Initial values are read just inside the elements, so a field that lives on edges is read beside those too.
    const read = this.on.reader(this.named(field.name) ?? field);
    const [own, uniform] = [initial?.get(field), start?.get(field)];
    return (x, y, region) => {
      const earlier = read(state, x, mesh.oneDimensional ? heightOf(mesh) / 2 : y, -1, false);
      if (!Number.isNaN(earlier)) return earlier;
      if (own !== undefined) return typeof own === "number" ? own : own(x, y, region);
      if (uniform !== undefined || !isTransient) return startIn(uniform ?? 0, region);
      throw new InputError(
        `The earlier solution has no "${field.name}" at ${formatPoint(x, y)}. Give the problem an initial value for such places.`,
        ["options", "from"],
      );
    };
  }

  /** The value of largest size that any field of a mode has, at the points of a picture. */
  private peakOf(mode: Snapshot): number {
    return cached(this.peaks, mode, () => {
      const sampling = this.on.sample();
      const larger = (most: number, value: number): number => (Math.abs(value) > Math.abs(most) ? value : most);
      return (
        this.fields.map((each) => sampling.read(each, mode.x, true).values.reduce(larger, 0)).reduce(larger, 0) || 1
      );
    });
  }
}

const behind = new WeakMap<object, States>();

export function keepStates(solution: object, states: States): void {
  behind.set(solution, states);
}

/** Undefined for anything but the very object that a solve returned. */
export function statesOf(solution: object): States | undefined {
  return behind.get(solution);
}
