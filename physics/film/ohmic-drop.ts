import { PointwiseList } from "../../forms/pointwise.ts";
import { integral } from "../../forms/quantities.ts";
import { isAlongEdges } from "../../forms/selection.ts";
import { type Operand, type Support, valueAt, type WeakForm, weakForm } from "../../forms/terms.ts";
import { Coupling, type StateVariables } from "../local/coupling.ts";
import { boundTo } from "../local/model.ts";
import type { Property } from "../model.ts";

/**
 * sign · ∫ R j v, where v is the test function of `row`. The first operand only picks the side of an inner edge.
 *
 * Beside a corner, a mesh undershoots the zero at which a film starts. A negative R would draw ever more current there and
 * run away, so it counts as zero. That is decided after R has been differentiated, so that its slope at zero is exact.
 */
export function ohmicDrop(
  resistance: Property,
  over: Support,
  operands: readonly [side: Operand, current: Operand, row: Operand],
  sign: number,
  state: StateVariables,
): WeakForm {
  const coupling = new Coupling(state);
  const bound = boundTo(coupling, resistance);
  const local = coupling.integral(integral({ over, of: [], integrand: ({ x, y }) => valueAt(bound, x, y) }));
  const list = new PointwiseList([local], [...new Set(operands)]);
  const [current, row, n] = [1, list.of.indexOf(operands[2]), list.of.length];
  return weakForm({
    over,
    of: list.of,
    linear: !coupling.isNeeded,
    kinked: coupling.isNeeded && isAlongEdges(over),
    integrand(at, residual, jacobian) {
      const wantsJacobian = at.wantsJacobian !== false;
      list.load(at, wantsJacobian);
      if (list.values[0] < 0) return;
      residual[row] = sign * list.values[0] * at.value[current];
      jacobian[row * n + current] = sign * list.values[0];
      if (wantsJacobian) list.addGradient(0, sign * at.value[current], jacobian, row * n);
    },
  });
}
