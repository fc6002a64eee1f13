// How errors name a place on an edge.

import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import type { Point } from "../mesh.ts";
import { formatParameter } from "../parametric/sampled.ts";
import { nearestSpan, type Span, sampleAt } from "../parametric/span.ts";
import { type Curve, pointAt } from "./curve.ts";
import { capitalised, pathOf, type Stroke } from "./loops.ts";

/** The parameter of a point on a parametric curve, to follow that point in a message. */
export function parameterOn(spans: readonly Span[] | undefined, at: Point): string {
  return spans?.length ? ` (${formatParameter(sampleAt(spans[nearestSpan(spans, ...at).index], ...at).s)})` : "";
}

function describe({ source }: Stroke, at: Point): string {
  if (source.spans)
    return `the curve${source.name === undefined ? "" : ` "${source.name}"`}${parameterOn(source.spans, at)}`;
  return `the ${source.arc ? "arc" : "edge"} that ends at ${formatPoint(...source.to)}`;
}

export function crossingError(p: Stroke, q: Stroke, at: Point): InputError {
  const [first, second] = (p.ring.region - q.ring.region || +p.ring.isHole - +q.ring.isHole) > 0 ? [q, p] : [p, q];
  const place = `at ${formatPoint(...at)}, where ${describe(second, at)} crosses ${describe(first, at)}`;
  const title = capitalised(second.ring.title);
  let message = `Regions "${first.ring.regionName}" and "${second.ring.regionName}" overlap ${place}. Make them share an edge, or cut one out of the other as a hole.`;
  if (first.ring === second.ring) {
    const arcs = first.source.arc || second.source.arc ? ", and check which way each arc turns" : "";
    message = `${title} crosses itself ${place}. List the points in order around it${arcs}.`;
  } else if (first.ring.region === second.ring.region) {
    message = `${title} crosses ${first.ring.title} ${place}. Keep each hole inside the outline and clear of the others, or draw a notch in the outline.`;
  }
  return new InputError(message, pathOf(second));
}

/** The middle of an edge, for a message. */
export function middleOf(edge: Curve): string {
  const middle = pointAt(edge, 0.5);
  return formatPoint(...middle) + parameterOn(edge.spans, middle);
}
