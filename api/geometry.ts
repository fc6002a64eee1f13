import { extentOf, measureMesh } from "../mesh/measure.ts";
import { type Drawn, drawingOf } from "../physics/detail/drawing.ts";
import type { GeometrySummary } from "../report/inspection.ts";

export interface DrawingOption {
  /** Adds `drawing` to the inspection of a geometry. */
  readonly detail?: boolean;
}

export function describeGeometry(drawn: Drawn, { detail }: DrawingOption): GeometrySummary {
  const { mesh } = drawn;
  const { area, regionAreas, edgeLengths } = measureMesh(mesh);
  const regions = new Map<string, { area: number }>();
  mesh.regionNames.forEach((names, k) => {
    for (const name of names) regions.set(name, { area: (regions.get(name)?.area ?? 0) + regionAreas[k] });
  });
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => extentOf(mesh, axis));
  return {
    area,
    bounds: [
      [left, bottom],
      [right, top],
    ],
    triangles: mesh.triangles.length / 3,
    regions: Object.fromEntries(regions),
    edges: Object.fromEntries([...edgeLengths].map(([name, length]) => [name, { length }])),
    ...(detail && { drawing: drawingOf(drawn) }),
  };
}
