import { InputError } from "../base/errors.ts";
import { formatPoint, formatQuantity } from "../base/format.ts";
import { selectSegments } from "../forms/selection.ts";
import type { Field } from "../forms/terms.ts";
import { heightOf } from "../mesh/from-layers.ts";
import type { Mesh, Point } from "../mesh/mesh.ts";
import { coarseMeshOf } from "../mesh/refined/coarse-mesh.ts";
import { locateOnSegments } from "../mesh/refined/locate.ts";
import type { Snapshot } from "./equations.ts";

/** Two times that differ by less than this part are the same. */
const SAME_TIME = 1e-12;

/** One field of a solution, as the polynomials or the grid that were solved for. In layers, y may be left out. */
export interface SolvedField {
  /** Throws an InputError for a point where the field does not live. */
  value(x: number, y?: number): number;
  gradient(x: number, y?: number): Point;
  contains(x: number, y?: number): boolean;
}

/** Picks one of a solution's states. By default that is the steady state, or else the one at the last time. */
export interface Moment {
  /** One of the study's times. */
  readonly time?: number;
  /** An index into `rates`. */
  readonly mode?: number;
}

/** @internal The state that a moment stands for. */
export function snapshotAt(snapshots: readonly Snapshot[], moment: Moment = {}): Snapshot {
  if (typeof moment !== "object" || Object.keys(moment).some((key) => key !== "time" && key !== "mode"))
    throw new InputError("Choose a state as { time } or as { mode }.");
  const { time, mode } = moment;
  const last = snapshots[snapshots.length - 1];
  if (mode !== undefined) {
    const found = snapshots.find((each) => each.mode === mode);
    if (found && time === undefined) return found;
    const known = last.mode === undefined ? "This study has none." : `Give a mode alone, from 0 to ${last.mode}.`;
    throw new InputError(`There is no mode ${mode}. ${known}`);
  }
  if (time === undefined) return last.about ? { on: last.on, x: last.about } : last;
  const distance = (each: Snapshot): number => Math.abs((each.time ?? Number.NaN) - time);
  const nearest = snapshots.reduce((best, each) => (distance(each) < distance(best) ? each : best));
  if (distance(nearest) <= SAME_TIME * time) return nearest;
  if (nearest.time === undefined) throw new InputError("This study has no times. Leave the time out.");
  throw new InputError(
    `The fields are not kept at t = ${formatQuantity(time, "s", 6)}, but only at ${snapshots.length} of the study's own times. The nearest is ${nearest.time} s.`,
  );
}

/** Gives a field's value for `along` = −1, or else its derivative along that axis. It is NaN where the field does not live. */
type Read = (x: number, y: number, along: number) => number;

/** @internal */
export function readerIn(mesh: Mesh, { on, x: unknowns, mode }: Snapshot, field: Field): Read {
  const read = on.reader(field);
  const edges = field.on && selectSegments(mesh, field.on);
  const lives = (point: Point): boolean =>
    !edges || locateOnSegments(coarseMeshOf(mesh), point).some(({ segment }) => edges[segment]);
  return (x, y, along) => (lives([x, y]) ? read(unknowns, x, y, along, mode !== undefined) : Number.NaN);
}

export function solvedField(name: string, mesh: Mesh, read: Read): SolvedField {
  const at = (x: number, y: number | undefined, along: number): number => {
    const height = mesh.oneDimensional ? heightOf(mesh) / 2 : y;
    if (height !== undefined && Number.isFinite(x) && Number.isFinite(height)) return read(x, height, along);
    throw new InputError(
      `A point of "${name}" is given as ${mesh.oneDimensional ? "x" : "x and y"} in metres, each a finite number.`,
    );
  };
  const inside = (x: number, y: number | undefined, along: number): number => {
    const found = at(x, y, along);
    if (!Number.isNaN(found)) return found;
    const place = mesh.oneDimensional ? `x = ${formatQuantity(x, "m", 6)}` : formatPoint(x, y ?? 0);
    throw new InputError(
      `The point ${place} lies where "${name}" does not live. Test such a point with contains(x, y) first.`,
    );
  };
  return {
    value: (x, y) => inside(x, y, -1),
    gradient: (x, y) => [inside(x, y, 0), mesh.oneDimensional ? 0 : inside(x, y, 1)],
    contains: (x, y) => !Number.isNaN(at(x, y, -1)),
  };
}

/** Gives a result a method that JSON, spreading and `structuredClone` do not see, so that it stays plain data to them. */
export function withHidden<Result extends object, Key extends string, Value>(
  result: Result,
  key: Key,
  value: Value,
): Result & Record<Key, Value> {
  return Object.defineProperty(result, key, { value }) as Result & Record<Key, Value>;
}
