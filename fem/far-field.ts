import { selectRegions } from "../forms/selection.ts";
import { type Problem, type Term, valueAt, weakForm } from "../forms/terms.ts";
import { endCorner, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import { sideFunction } from "./element/basis.ts";
import type { FieldSpace, Space } from "./space.ts";

// Beyond the open boundary the unknown is the field less its uniform gradient, which stays finite at infinity.

/** The flux that each far gradient drives through the open boundary. */
export function farFluxes({ mesh, terms }: Problem): Term[] {
  return terms.flatMap((term) => {
    const gradient = term.kind === "diffusion" ? term.field.farGradient : undefined;
    if (term.kind !== "diffusion" || !gradient) return [];
    const chosen = selectRegions(mesh, term.regions);
    return weakForm({
      over: { edges: (segment) => segment.open },
      of: [term.field],
      linear: true,
      symmetric: true,
      integrand({ x, y, nx, ny, region }, residual) {
        if (chosen[region]) residual[0] = -valueAt(term.coefficient, x, y) * (gradient[0] * nx + gradient[1] * ny);
      },
    });
  });
}

/** Subtracts the field of the uniform gradient from the coefficients that the outer elements have on the arc. */
export function liftFarGradient(space: Space, { layout, lift }: FieldSpace): void {
  const gradient = layout.field.farGradient;
  if (!gradient || !lift) return;
  const { elements, start } = space;
  const atVertex = new Map<number, number>();
  for (const side of space.namedSides) {
    const twin = space.joinedTwin(layout, side);
    if (twin < 0 || !elements.isOuter(triangleOf(twin))) continue;
    const uniform = space.project(side, (x, y) => gradient[0] * x + gradient[1] * y);
    atVertex.set(elements.vertices[startCorner(side)], uniform[0]).set(elements.vertices[endCorner(side)], uniform[1]);
    const first = start[triangleOf(twin)];
    for (let k = 2; k <= space.sideOrder(side); k++) lift[first + sideFunction(twin % 3, k)] -= uniform[k];
  }
  for (let element = 0; element < elements.count; element++) {
    if (!elements.isOuter(element)) continue;
    for (let k = 0; k < 3; k++) lift[start[element] + k] -= atVertex.get(elements.vertices[3 * element + k]) ?? 0;
  }
}
