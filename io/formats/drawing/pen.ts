import { InputError, type Place } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { type Arc, centre, distance, type Stroke, sweep, type Weighted } from "./arcs.ts";
import { followCurve } from "./biarcs.ts";
import { Clipper, type Window } from "./clip.ts";
import { apply, circleSense, compose, direction, IDENTITY, type Transform } from "./transform.ts";

/**
 * How closely arcs follow a curve, relative to the size of each of its spans. Two copies of one curve must stay closer
 * than the distance at which points count as one.
 */
export const ARC_ACCURACY = 2e-7;
/** How far blocks and groups may nest. */
export const DEEPEST_NESTING = 100;
/** Each copied entity counts as this many values against the limit, in addition to the values that it holds. */
const VALUES_PER_COPY = 10;

/** Turns the shapes of a drawing into lines and arcs. */
export class Pen {
  readonly strokes: Stroke[] = [];
  /** From the coordinates of the shapes to metres. */
  transform = IDENTITY;
  place: Place;
  /** The place in the file of the first shapes that a clip hides only in part. */
  cutAt?: Place;
  private readonly clipper = new Clipper();
  private arcCount = 0;
  private copied = 0;

  constructor(file: string | undefined) {
    this.place = { file };
  }

  fail(message: string): never {
    throw new InputError(message, [], this.place);
  }

  /** Moves on to the entity at a line of the file. */
  visit(line: number): void {
    this.place = { file: this.place.file, line };
  }

  /** Counts copies before they are drawn, since those that draw nothing would meet no other limit. */
  copy(entities: number, values: number): void {
    this.copied += VALUES_PER_COPY * entities + values;
    if (!(this.copied <= LIMITS.copiedValues))
      this.fail(`The drawing is past the limit of ${LIMITS.copiedValues} copied values. Save only the cell's outline.`);
  }

  begin(names: readonly string[]): void {
    this.strokes.push({ names, place: this.place, arcs: [] });
  }

  /** Empties strokes that turn out not to be seen, and counts them. */
  erase(strokes: readonly Stroke[], kind: string, skipped: Sheet["skipped"]): void {
    for (const { arcs } of strokes) {
      arcs.length = 0;
      tally(skipped, kind);
    }
  }

  /** Erases what a window hides of the strokes from `first` on. */
  clip(first: number, window: Window, skipped: Sheet["skipped"]): void {
    const strokes = this.strokes.slice(first);
    const { hidden, cut } = this.clipper.clip(strokes, window);
    if (cut) this.cutAt ??= strokes[0].place;
    this.erase(hidden, "clipped", skipped);
  }

  line(from: Point, to: Point): void {
    this.add({ from: apply(this.transform, from), to: apply(this.transform, to), bulge: 0 });
  }

  /** An arc of any sweep. */
  arc(arc: Arc): void {
    const { from, to, bulge } = arc;
    if (Math.abs(bulge) < 1e-9 || distance(from, to) === 0) {
      this.line(from, to);
      return;
    }
    const [x, y] = centre(arc);
    const [u, v] = [from[0] - x, from[1] - y];
    this.ellipse([u, v, -v, u, x, y], 0, (sweep(arc) * 180) / Math.PI, arc);
  }

  /** Part of the image of the unit circle under `shape`. Angles are in degrees. Known `ends` are kept exactly. */
  ellipse(shape: Transform, start: number, angle: number, ends?: Pick<Arc, "from" | "to">): void {
    const map = compose(this.transform, shape);
    const sense = circleSense(map);
    const parts = Math.max(1, Math.ceil(Math.abs(angle) / (sense === 0 ? 90 : 180) - 1e-9));
    const half = (angle / parts / 360) * Math.PI;
    const at = (part: number): Point => {
      if (ends && part % parts === 0) return apply(this.transform, part === 0 ? ends.from : ends.to);
      return apply(map, direction(start + (angle * part) / parts));
    };
    for (let part = 0; part < parts; part++) {
      const [from, to] = [at(part), at(part + 1)];
      if (sense !== 0) {
        this.add({ from, to, bulge: sense * Math.tan(half / 2) });
        continue;
      }
      // A conic is a rational quadratic, whose middle control point is where the end tangents meet.
      const [x, y] = direction(start + (angle * (part + 0.5)) / parts);
      const weight = Math.cos(half);
      const [u, v] = apply(map, [x / weight, y / weight]);
      this.follow([
        [...from, 1],
        [u * weight, v * weight, weight],
        [...to, 1],
      ]);
    }
  }

  bezier(controls: readonly Weighted[]): void {
    const [a, b, c, d, e, f] = this.transform;
    this.follow(controls.map(([x, y, w]) => [a * x + c * y + e * w, b * x + d * y + f * w, w]));
  }

  private follow(controls: readonly Weighted[]): void {
    this.checkRange(controls.flatMap(([x, y, w]) => [x / w, y / w]));
    followCurve(controls, ARC_ACCURACY, (arc) => this.add(arc));
  }

  private checkRange(values: readonly number[]): void {
    if (!values.every((value) => Math.abs(value) < 1e30)) this.fail("This shape is out of range. Check its numbers.");
  }

  private add(arc: Arc): void {
    this.checkRange([...arc.from, ...arc.to, arc.bulge]);
    if (distance(arc.from, arc.to) === 0) return;
    if (++this.arcCount > LIMITS.outlineVertices) {
      this.fail(
        `The drawing is past the limit of ${LIMITS.outlineVertices} lines and arcs. Save only the cell's outline.`,
      );
    }
    this.strokes[this.strokes.length - 1].arcs.push(arc);
  }
}

/** What a format's reader learns besides the shapes. */
export interface Sheet {
  /** Metres in one unit of the file. */
  readonly unit: number;
  /** Whether the file itself gives the unit. */
  readonly declared: boolean;
  /** How many of each kind of thing were passed over. */
  readonly skipped: Map<string, number>;
  readonly warnings: string[];
}

/** What the case says about lengths, in metres for each unit of the file. */
export interface UnitChoice {
  /** For a file that gives no unit. */
  readonly unit?: number;
  /** Overrides the file. */
  readonly fileUnit?: number;
}

export function tally(counts: Map<string, number>, kind: string): void {
  counts.set(kind, (counts.get(kind) ?? 0) + 1);
}
