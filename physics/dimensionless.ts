import { coarseMeshOf } from "../mesh/refined/coarse-mesh.ts";
import type { Cell } from "./model.ts";

/** A cell some metres across with a conductivity or diffusivity of exactly 1 is a scaled problem, and gets no warnings. */
export function isDimensionless({ mesh, materials, transport, ohmic }: Cell): boolean {
  const { size } = coarseMeshOf(mesh);
  if (size < 0.5 || size > 120) return false;
  if (transport?.species.some(({ diffusivity }) => diffusivity === 1)) return true;
  return ohmic !== false && materials.some(({ conductivity }) => conductivity === 1);
}
