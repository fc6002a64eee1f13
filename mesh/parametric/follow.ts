import { LIMITS } from "../../base/limits.ts";
import { peakBetween, rootBetween } from "../../solvers/numerics/search.ts";
import { fitSpan, straightSpan } from "./fit.ts";
import { gapBetween, type Sample, type SampledCurve } from "./sampled.ts";
import { directionAt, type Span, sampleAt, spanAt } from "./span.ts";

/** Besides the samples that a curve has, a part of it is looked at here. Those by the ends find a cusp just inside. */
const LOOKS = [1e-6, 1e-3, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1 - 1e-3, 1 - 1e-6];
/** In units of the drawing's `snap`: a part this short is taken as straight, and one this short is left out. */
const [STRAIGHT_SNAPS, LEAST_SNAPS] = [32, 4];
/** Spans that meet at a smaller angle than this, in radians, make no corner. */
const LEAST_CORNER = 1e-7;
/** The error of a span's polynomial grows by up to this factor in its slope at an end, and in its curvature inside. */
const ERROR_GROWTH = 1e4;

function samplesOf(curve: SampledCurve, first: Sample, last: Sample): Sample[] {
  const sense = Math.sign(last.s - first.s);
  const looks = LOOKS.map((share) => curve.at(first.s + share * (last.s - first.s)));
  const all = [first, ...curve.between(first.s, last.s), ...looks, last].sort((p, q) => sense * (p.s - q.s));
  return all.filter((sample, k) => k === 0 || sample.s !== all[k - 1].s);
}

/**
 * Where to cut a part that is too much for one span: at a point that stands furthest out from its chord, as in the method
 * of Douglas and Peucker. So a cut falls exactly on a kink or a cusp, once the part around it is short.
 */
function cutOf(curve: SampledCurve, known: readonly Sample[], length: number): Sample {
  const [first, last] = [known[0], known[known.length - 1]];
  const chord = gapBetween(first, last);
  // The height above the chord hardly shows a cusp that points along it, but the detour does.
  const reach = (p: Sample): number =>
    length > 1.2 * chord
      ? gapBetween(first, p) + gapBetween(p, last) - chord
      : Math.abs((p.x - first.x) * (last.y - first.y) - (p.y - first.y) * (last.x - first.x)) / chord ||
        gapBetween(first, p) + gapBetween(p, last) - chord;
  const reaches = known.map(reach);
  const middle = known.length >> 1;
  let [highest, central] = [middle, 0];
  for (let k = 1; k < known.length - 1; k++) {
    if (reaches[k] > reaches[highest] + curve.accuracy) highest = k;
    // Among many crests, the one nearest the middle keeps the work in proportion to n log n.
    const isCrest = reaches[k] > Math.max(reaches[k - 1], reaches[k + 1]) + 1e3 * curve.accuracy;
    if (isCrest && Math.abs(k - middle) < Math.abs(central - middle)) central = k;
  }
  const k = central || highest;
  const [before, start, after] = [known[k - 1].s, known[k].s, known[k + 1].s];
  return curve.at(peakBetween((s) => reach(curve.at(s)), before, start, after, curve.accuracy / 4));
}

/** Cuts the part of a curve between two samples until each part is a span. */
function divide(curve: SampledCurve, first: Sample, last: Sample, most: number): Span[] {
  const spans: Span[] = [];
  const ends = [last];
  for (let start = first; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    const known = samplesOf(curve, start, end);
    const length = known.reduce((sum, sample, k) => sum + (k && gapBetween(known[k - 1], sample)), 0);
    const isShort = known.length < 3 || length <= STRAIGHT_SNAPS * curve.snap;
    const span = isShort ? straightSpan(curve, start, end, length) : fitSpan(curve, known);
    if (span) {
      if (spans.push(span) > most) throw tooIntricate(curve, end);
      start = ends.pop() as Sample;
    } else {
      const cut = cutOf(curve, known, length);
      curve.checkContinuous(cut);
      ends.push(cut);
    }
  }
  return spans;
}

function tooIntricate(curve: SampledCurve, place: Sample): Error {
  const cause = `The curves pass the limit of ${LIMITS.curveSpans} spans near ${curve.formatSample(place)}`;
  const fix = "Draw fewer waves. If this curve has few, its formula loses too many digits to rounding there.";
  return curve.error(`${cause}; a wave takes from 4 to about 20 spans. ${fix}`);
}

function isCorner(p: Span, q: Span): boolean {
  const doubt = ERROR_GROWTH * (p.error / gapBetween(p.a, p.b) + q.error / gapBetween(q.a, q.b));
  return 2 * Math.abs(Math.sin((directionAt(q, 0) - directionAt(p, 1)) / 2)) > LEAST_CORNER + Math.min(doubt, 1);
}

/** How far a span turns about t, times its chord. The sign is that of its curvature. */
function bendAt(span: Span, t: number): number {
  const [[, , ax, ay], [, , bx, by]] = [spanAt(span, t - 1e-3), spanAt(span, t + 1e-3)];
  return (ax * by - ay * bx) / (2e-3 * gapBetween(span.a, span.b));
}

/** The points at which the curvature of some spans changes sign, but for any that would leave a sliver at an end. */
function inflectionsOf(spans: readonly Span[]): Sample[] {
  const spanOf = (u: number): Span => spans[Math.floor(u)];
  const bend = (u: number): number => bendAt(spanOf(u), u % 1);
  const found: Sample[] = [];
  let before: [number, number] | undefined;
  for (let u = 1 / 16; u < spans.length; u += 1 / 8) {
    const value = bend(u);
    if (Math.abs(value) <= ERROR_GROWTH * spanOf(u).error) continue;
    if (before && before[1] > 0 !== value > 0) {
      const root = rootBetween(bend, before, [u, value], 1e-9 * Math.min(Math.abs(value), Math.abs(before[1])));
      const [x, y] = spanAt(spanOf(root), root % 1);
      found.push(sampleAt(spanOf(root), x, y));
    }
    before = [u, value];
  }
  return found;
}

/** Leaves out the spans that are too short for the drawing, and closes the gaps. */
function withoutSpecks(spans: readonly Span[]): Span[] {
  const kept = spans.filter(({ a, b, curve }) => gapBetween(a, b) > LEAST_SNAPS * curve.snap);
  return kept.map((span, k) => (k === 0 || span.a === kept[k - 1].b ? span : { ...span, a: kept[k - 1].b }));
}

/** A part of a curve that has no corner. */
export interface Stretch {
  readonly first: Sample;
  readonly last: Sample;
  /** Each lies on one side of its chord, as an arc does. There are none if the stretch is too short for the drawing. */
  readonly spans: readonly Span[];
}

/** The part of a curve between two samples, from corner to corner. It may have `most` spans. */
export function follow(curve: SampledCurve, first: Sample, last: Sample, most: number = LIMITS.curveSpans): Stretch[] {
  const rough = withoutSpecks(divide(curve, first, last, most));
  const groups: Span[][] = [[]];
  rough.forEach((span, k) => {
    if (k > 0 && isCorner(rough[k - 1], span)) groups.push([]);
    groups[groups.length - 1].push(span);
  });
  let room = most;
  return groups.map((group, k) => {
    const [start, end] = [k === 0 ? first : group[0].first, groups[k + 1]?.[0].first ?? last];
    const marks = [start, ...inflectionsOf(group), end];
    if (groups.length === 1 && marks.length === 2) return { first, last, spans: rough };
    // With the corners and inflections known, a second division needs none of the short spans that found them.
    const spans = marks.slice(1).flatMap((mark, j) => {
      const convex = divide(curve, marks[j], mark, room);
      room -= convex.length;
      return convex;
    });
    return { first: start, last: end, spans: withoutSpecks(spans) };
  });
}
