import type { Problem } from "./terms.ts";

/** A mesh, and how it is swept into a body. */
export type Domain = Pick<Problem, "mesh" | "axisymmetric" | "depth">;

/** What a length or an area in the plane is multiplied by, at a radius. */
export function sweepAt({ mesh, axisymmetric, depth = 1 }: Domain, x: number): number {
  if (axisymmetric) return 2 * Math.PI * x;
  if (mesh.shells === undefined) return depth;
  return mesh.shells === "cylindrical" ? 2 * Math.PI * x * depth : 4 * Math.PI * x * x * depth;
}

/** Whether the field of a source falls as 1/distance. Only then can a steady flux reach infinity. */
export function spreadsInSpace({ mesh, axisymmetric = false }: Domain): boolean {
  return axisymmetric || mesh.shells === "spherical";
}
