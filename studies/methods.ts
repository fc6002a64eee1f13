import { onFixedGrid, planGrid } from "../fdm/fixed.ts";
import { extrapolate } from "../fdm/index.ts";
import { adapt } from "../fem/adaptive/adapt.ts";
import { onFixedElements, planElements } from "../fem/fixed/index.ts";
import type { Method } from "../forms/discretisation.ts";
import type { FixedMesh } from "../forms/fixed-mesh.ts";
import type { Problem } from "../forms/terms.ts";

export type MethodName = "fem" | "fd";

/** The method of a name. It refines to the tolerance unless it is given a mesh. */
export function methodOf(name: MethodName | undefined, fixed?: FixedMesh): Method {
  if (name === "fd") return fixed ? onFixedGrid(fixed) : extrapolate;
  return fixed ? onFixedElements(fixed) : adapt;
}

/** Refuses a fixed mesh that is too large, or a grid that does not suit the shape, without making either. */
export function checkFixedMesh(problem: Problem, name: MethodName | undefined, fixed: FixedMesh): void {
  if (name === "fd") planGrid(problem, fixed);
  else planElements(problem, fixed);
}
