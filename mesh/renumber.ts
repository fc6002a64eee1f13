import { hilbertOrder } from "./hilbert.ts";
import type { Mesh } from "./mesh.ts";

/** Drops the triangles of no region and the vertices left unused. Numbers the rest so that neighbours are close in memory. */
export function renumber(mesh: Mesh): Mesh {
  const { triangles: corners, region: owner } = mesh;
  const number = new Int32Array(mesh.points.length / 2);
  for (let t = 0; t < owner.length; t++) {
    if (owner[t] >= 0) number[corners[3 * t]] = number[corners[3 * t + 1]] = number[corners[3 * t + 2]] = 1;
  }
  const used = new Int32Array(number.length);
  let count = 0;
  for (let vertex = 0; vertex < number.length; vertex++) if (number[vertex]) used[count++] = vertex;
  const points = new Float64Array(2 * count);
  const place = (vertex: number, k: number): void => {
    number[vertex] = k;
    points[2 * k] = mesh.points[2 * vertex];
    points[2 * k + 1] = mesh.points[2 * vertex + 1];
  };
  for (let k = 0; k < count; k++) place(used[k], k);
  const order = hilbertOrder(points);
  for (let k = 0; k < count; k++) place(used[order[k]], k);

  // A counting sort of the triangles by their lowest vertex.
  const lowest = (t: number): number =>
    Math.min(number[corners[3 * t]], number[corners[3 * t + 1]], number[corners[3 * t + 2]]);
  const slot = new Int32Array(count + 1);
  for (let t = 0; t < owner.length; t++) if (owner[t] >= 0) slot[lowest(t) + 1]++;
  for (let k = 0; k < count; k++) slot[k + 1] += slot[k];
  const region = new Int32Array(slot[count]);
  const triangles = new Int32Array(3 * region.length);
  for (let t = 0; t < owner.length; t++) {
    if (owner[t] < 0) continue;
    const at = slot[lowest(t)]++;
    region[at] = owner[t];
    for (let k = 0; k < 3; k++) triangles[3 * at + k] = number[corners[3 * t + k]];
  }
  const segments = mesh.segments.map((segment) => ({ ...segment, from: number[segment.from], to: number[segment.to] }));
  return { points, triangles, region, regionNames: mesh.regionNames, segments };
}
