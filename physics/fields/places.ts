import { segmentsOf } from "../../forms/selection.ts";
import type { Support } from "../../forms/terms.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { centreOf } from "../surface.ts";
import type { Place } from "./model.ts";

export function supportOf(place: Place): Support {
  return "edge" in place ? { edges: place.edge } : { regions: (region) => place.regions.includes(region) };
}

/** Some point of a place. */
export function pointIn(mesh: Mesh, place: Place): Point {
  if ("edge" in place) return segmentAt(mesh, mesh.segments[segmentsOf(mesh, place.edge)[0]], 0.5).at;
  return centreOf(mesh, mesh.region.indexOf(place.regions[0]));
}

/** The points at which an edge meets the ends of some others. */
export function meetingPoints(mesh: Mesh, edge: string, others: readonly string[]): Point[] {
  const endsOf = (edges: string | readonly string[]): number[] =>
    segmentsOf(mesh, edges).flatMap((k) => [mesh.segments[k].from, mesh.segments[k].to]);
  const own = new Set(endsOf(edge));
  return [...new Set(endsOf(others))]
    .filter((k) => own.has(k))
    .map((k) => [mesh.points[2 * k], mesh.points[2 * k + 1]]);
}
