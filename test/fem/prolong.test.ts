import { expect, test } from "vitest";
import { firstLevels } from "../../fem/adaptive/choose.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { integral } from "../../forms/quantities.ts";
import { derivative, diffusion, field, fixed } from "../../forms/terms.ts";
import { meshRegions } from "../../mesh/index.ts";

const u = field("u");
const outline = [{ to: [0, 0] }, { to: [3, 0], name: "held" }, { to: [3.5, 1] }, { to: [2, 2] }, { to: [0, 1.5] }];
const terms = [diffusion({ field: u, coefficient: 1 }), fixed({ field: u, on: "held", value: (x) => x * x })];

function normOf(on: Discretisation, x: Float64Array): number {
  const of = [u, derivative(u, "x"), derivative(u, "y")];
  const integrand = ({ value }): number => value[0] ** 2 + value[1] ** 2 + value[2] ** 2;
  return on.measure(integral({ over: { regions: () => true }, of, integrand }))(x, 0);
}

test("a state is the same function on a mesh whose elements are halved and raised", () => {
  const [first] = firstLevels({ mesh: meshRegions([{ name: "all", outline }]), terms }, { tolerance: 1e-6 });
  const level = first();
  const coarse = level.discretise();
  // Such rough states ask for every kind of refinement.
  const states = [1, 2].map((k) => new Float64Array(coarse.size).map((_, i) => Math.cos(k * i * i)));
  const found = level.estimate([{ primal: [states[0]], duals: [[states[1]]] }]);
  const fine = found.refine(found.error / 30).discretise();
  expect(fine.space.elements.count).toBeGreaterThan(2 * coarse.space.elements.count);
  for (const [k, carried] of fine.prolong(states).entries())
    expect(normOf(fine, carried) / normOf(coarse, states[k])).toBeCloseTo(1, 6);
});
