import { type CasePath, InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Point } from "../mesh.ts";
import type { Loop, OutlineCurve, OutlineEdge } from "../outline.ts";
import { follow, type Stretch } from "../parametric/follow.ts";
import { formatParameter, gapBetween, SampledCurve } from "../parametric/sampled.ts";
import { nearestSpan, type Span, sampleAt, spanExtremes } from "../parametric/span.ts";
import { forContacts } from "./contacts.ts";
import { type Box, boxAround, type Curve, curveAlong, partsOf } from "./curve.ts";

/** An edge of a loop, which may be a smooth stretch of a parametric curve. */
export interface DrawnEdge extends OutlineEdge {
  readonly spans?: readonly Span[];
  /** A closed curve with no corner is halved, so that each edge has two ends. This is the extent of the whole. */
  readonly whole?: Box;
  readonly endsHalfway?: boolean;
}

/** Refuses a curve that crosses itself, or runs over itself. Its stretches may touch each other, as they do at a cusp. */
function checkSimple(curve: SampledCurve, stretches: readonly Stretch[]): void {
  const refuse = (verb: string, [x, y]: Point, parameters: readonly number[]): InputError => {
    const values = parameters
      .toSorted((a, b) => a - b)
      .map(formatParameter)
      .join(" and ");
    const fix =
      "Change it so that it never crosses itself, or shorten the range of s. If it should close, give the end exactly, as in 2*pi.";
    return curve.error(`The curve ${verb} itself at ${curve.formatPoint({ x, y })}, where ${values}. ${fix}`);
  };
  const start = { ...curve.first, id: -1 };
  let a = start;
  const parts = stretches.flatMap((stretch, k): (Curve & { stretch: Stretch })[] => {
    const { first, last, spans } = stretch;
    if (spans.length === 0) return [];
    if (gapBetween(first, last) <= 2 * curve.snap) throw refuse("comes back to", [last.x, last.y], [first.s, last.s]);
    const closes = k === stretches.length - 1 && gapBetween(start, last) <= 2 * curve.snap;
    const b = closes ? start : { ...last, id: -1 };
    const own = partsOf({ ...curveAlong(a, b, spans), spans }).map((part) => ({ ...part, stretch }));
    a = b;
    return own;
  });
  forContacts(parts, curve.snap, (p, q, { kind, at }) => {
    if (p.stretch !== q.stretch && (kind === "touches" || kind === "retraces")) return;
    const parameters = [p, q].map(({ spans = [] }) => sampleAt(spans[nearestSpan(spans, ...at).index], ...at).s);
    throw refuse(kind === "crosses" || kind === "touches" ? kind : "runs over", at, parameters);
  });
}

/** Turns the parametric curves of a drawing into edges. They are all sampled first, since they bear on its size. */
export class ParametricEdges {
  /** Two opposite corners of the box around each curve. */
  readonly corners: Point[] = [];
  private readonly curves = new Map<OutlineEdge, SampledCurve>();
  private room: number = LIMITS.curveSpans;

  /** A loop in which each curve is stood in for by an edge to its start and an edge to its end. */
  sample(loop: readonly (OutlineEdge | OutlineCurve)[], ringPath: CasePath): Loop {
    const isEdge = (entry: OutlineEdge | OutlineCurve): entry is OutlineEdge => !("curve" in entry);
    if (loop.every(isEdge)) return loop;
    return loop.flatMap((entry): OutlineEdge[] => {
      if (isEdge(entry)) return [entry];
      const { name, path = ringPath } = entry;
      if ("open" in entry && entry.open) throw new InputError("A curve cannot be open. Only a circular arc can.", path);
      const curve = new SampledCurve(entry, path);
      const [left, bottom, right, top] = boxAround(curve.samples.map(({ x, y }) => [x, y]));
      this.corners.push([left, bottom], [right, top]);
      const edge: OutlineEdge = { to: [curve.last.x, curve.last.y], name, path };
      this.curves.set(edge, curve);
      return [{ to: [curve.first.x, curve.first.y], path }, edge];
    });
  }

  /** A loop from `sample`, with an edge for each smooth stretch of its curves. */
  follow(loop: Loop, snap: number): readonly DrawnEdge[] {
    if (this.curves.size === 0) return loop;
    return loop.flatMap((edge) => {
      const curve = this.curves.get(edge);
      if (!curve) return [edge];
      curve.snap = snap;
      return this.edgesOf(curve, edge);
    });
  }

  private edgesOf(curve: SampledCurve, edge: OutlineEdge): DrawnEdge[] {
    const { first, last } = curve;
    const breaks = new Set(curve.drawn.breaks);
    const marks = [first, ...curve.between(first.s, last.s).filter(({ s }) => breaks.has(s)), last];
    for (const mark of marks) curve.checkContinuous(mark);
    const between = (ends: typeof marks): Stretch[] =>
      ends.slice(1).flatMap((end, k) => {
        const found = follow(curve, ends[k], end, this.room);
        for (const { spans } of found) this.room -= spans.length;
        return found;
      });
    const { room } = this;
    let stretches = between(marks);
    if (stretches.every(({ spans }) => spans.length === 0)) {
      const fix = "Let its coordinates vary with s, and check their units.";
      throw curve.error(
        `The curve has no length beside the size of the cell. From ${formatParameter(first.s)} on it stays at ${curve.formatPoint(first)}. ${fix}`,
      );
    }
    const isHalved = stretches.length === 1 && gapBetween(first, last) <= 2 * curve.snap;
    if (isHalved) {
      this.room = room;
      stretches = between([first, curve.at((first.s + last.s) / 2), last]);
    }
    checkSimple(curve, stretches);
    const whole = isHalved ? boxAround(stretches.flatMap(({ spans }) => spans.flatMap(spanExtremes))) : undefined;
    return stretches.map(({ last: { x, y }, spans }, k) => ({
      ...edge,
      to: [x, y],
      spans,
      whole,
      endsHalfway: isHalved && k === 0,
    }));
  }
}
