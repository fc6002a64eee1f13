import type { WeakForm } from "../../forms/terms.ts";
import { gaussRule } from "../../solvers/numerics/gauss.ts";
import type { Part } from "../../solvers/systems/assembly.ts";
import { constantPart, viscosityOf } from "../stabilisation.ts";
import { lineShapes, slopeEnergy } from "./basis.ts";
import { AXES } from "./blocks.ts";
import { Integrands } from "./integrands.ts";
import { ruleFor } from "./patches.ts";
import type { TensorSpace } from "./space.ts";
import { groupsOf } from "./volume.ts";

/** Local projection stabilisation as on triangles, along each axis by the speed along it. So no layer is smeared across a flow. */
export function stabilisationPart(space: TensorSpace, form: WeakForm): Part {
  const { grid } = space;
  const [{ elements }] = groupsOf(space, [form]);
  const zero = new Float64Array(space.size);
  const [start, index, values]: number[][] = [[0], [], []];
  for (const axis of AXES) {
    const integrands = new Integrands(space, [form], (order, each) => (each === axis ? gaussRule(1) : ruleFor(order)));
    const [field] = integrands.fields;
    for (const element of elements) {
      const [order, across] = [grid.order(element, axis), grid.order(element, 1 - axis)];
      if (order < 2 || !field) continue;
      integrands.evaluate(element, zero, 0, true);
      // The carried field is the first unknown, and its value tests its derivative.
      const at = integrands.pairAt[1 + axis];
      if (at < 0) continue;
      const { value, count, points } = lineShapes(across, ruleFor(across).nodes);
      for (const i of space.functionsWith(element, axis, order)) index.push(field.unknowns[space.start[element] + i]);
      start.push(index.length);
      for (let entry = 0; entry < count * count; entry++) {
        const [a, b] = [Math.floor(entry / count) * points, (entry % count) * points];
        let crossing = 0;
        for (let q = 0; q < points; q++)
          crossing += Math.abs(integrands.jacobians[at + q]) * value[a + q] * value[b + q];
        values.push(viscosityOf(crossing, order) * slopeEnergy(order));
      }
    }
  }
  return constantPart(start, index, values);
}
