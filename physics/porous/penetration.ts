import { type Layer, valueAt } from "../../forms/terms.ts";
import { measureMesh } from "../../mesh/measure.ts";
import type { Mesh, Segment } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import { longestTime, shortestTime } from "../drives.ts";
import { filmAt } from "../film/surfaces.ts";
import type { Exchange } from "../kinetics/exchange.ts";
import type { Cell } from "../model.ts";

/** The edges across which current enters a region: those of electrodes, and those that it shares with another. */
function facesOf({ mesh, electrodes }: Cell, region: number): Set<Segment> {
  const { sideOf, topology, innerCount } = coarseMeshOf(mesh);
  const driven = new Set(electrodes.map(({ name }) => name));
  const isInside = (side: number): boolean => triangleOf(side) < innerCount && mesh.region[triangleOf(side)] === region;
  return new Set(
    mesh.segments.filter(({ names, open }, k) => {
      const sides = [sideOf[k], topology.twin[sideOf[k]]].filter((side) => side >= 0);
      const inside = sides.filter(isInside).length;
      return !open && inside > 0 && (inside < sides.length || names.some((name) => driven.has(name)));
    }),
  );
}

function lengthOf({ points }: Mesh, segments: Iterable<Segment>): number {
  let length = 0;
  for (const { from, to } of segments)
    length += Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
  return length;
}

/** Current passes between the phases of a porous region within de Levie's penetration depth of its faces. */
export function penetrationLayers(cell: Cell, exchanges: ReadonlyMap<number, Exchange>): Layer[] {
  const areas = measureMesh(cell.mesh).regionAreas;
  return [...exchanges].flatMap(([region, exchange]) => {
    const { conductivity, porous } = cell.materials[region];
    const faces = facesOf(cell, region);
    const [first] = faces;
    if (!porous || !first) return [];
    const [x, y] = segmentAt(cell.mesh, first, 0.5).at;
    const resistivity =
      (cell.ohmic === false ? 0 : 1 / valueAt(conductivity, x, y)) + 1 / valueAt(porous.conductivity, x, y);
    const { value = 0, alpha = 1 } = porous.capacitance ?? {};
    const depthAfter = (time: number): number => {
      const bare = exchange.restConductance(x, y) + (time > 0 ? valueAt(value, x, y) / time ** alpha : 0);
      const admittance = bare / (1 + bare * filmAt(porous, [x, y]));
      return 1 / Math.sqrt(resistivity * valueAt(porous.area, x, y) * admittance);
    };
    const thickness = 1.5 * depthAfter(shortestTime(cell));
    // The estimate misses an exponential tail inside a coarse element, so the layers reach to where it is negligible.
    const reach = (2 - Math.log(cell.tolerance)) * depthAfter(longestTime(cell));
    // An open layer goes on beyond what is drawn of it, so any depth is thin there.
    const room = cell.mesh.oneDimensional ? Number.POSITIVE_INFINITY : areas[region];
    const isThin = thickness > 0 && thickness * lengthOf(cell.mesh, faces) < room;
    return isThin ? [{ edges: (segment) => faces.has(segment), thickness, reach, isExponential: true }] : [];
  });
}
