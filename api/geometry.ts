import { measureMesh } from "../mesh/index.ts";
import type { Point } from "../mesh/mesh.ts";
import { type Drawn, drawingOf } from "../physics/detail/drawing.ts";
import type { GeometrySummary } from "../report/inspection.ts";

export interface DrawingOption {
  /** Adds `drawing` to the inspection of a geometry. */
  readonly detail?: boolean;
}

function boundsOf(points: Float64Array): [Point, Point] {
  const low: [number, number] = [Infinity, Infinity];
  const high: [number, number] = [-Infinity, -Infinity];
  for (let k = 0; k < points.length; k++) {
    low[k & 1] = Math.min(low[k & 1], points[k]);
    high[k & 1] = Math.max(high[k & 1], points[k]);
  }
  return [low, high];
}

export function describeGeometry(drawn: Drawn, { detail }: DrawingOption): GeometrySummary {
  const { mesh } = drawn;
  const { area, regionAreas, edgeLengths } = measureMesh(mesh);
  const regions = new Map<string, { area: number }>();
  mesh.regionNames.forEach((names, k) => {
    for (const name of names) regions.set(name, { area: (regions.get(name)?.area ?? 0) + regionAreas[k] });
  });
  return {
    area,
    bounds: boundsOf(mesh.points),
    triangles: mesh.triangles.length / 3,
    regions: Object.fromEntries(regions),
    edges: Object.fromEntries([...edgeLengths].map(([name, length]) => [name, { length }])),
    ...(detail && { drawing: drawingOf(drawn) }),
  };
}
