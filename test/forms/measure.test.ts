import { expect, test } from "vitest";
import { formPart } from "../../forms/form-part.ts";
import { measureOn } from "../../forms/measure.ts";
import { field, weakForm } from "../../forms/terms.ts";
import { gaussRule } from "../../solvers/numerics/gauss.ts";

/** The edge 0 ≤ x ≤ 1, on which u = x₀ + x₁ x + x₂ x². */
const { nodes, weights } = gaussRule(6);
const patch = {
  points: 6,
  sites: Float64Array.from([...nodes].flatMap((x, q) => [x, 0, weights[q], 0, -1])),
  region: 0,
  unknowns: Int32Array.of(0, 1, 2),
  operands: [
    {
      first: 0,
      count: 3,
      table: Float64Array.from([0, 1, 2].flatMap((k) => [...nodes].map((x) => x ** k))),
      lift: null,
    },
  ],
};
const of = [field("u")];

test("a positive part is integrated between its roots", () => {
  const integrand = ({ value }, gradient) => {
    gradient[0] = 1;
    return value[0];
  };
  const gradient = new Float64Array(3);
  // (x − 0.2)(0.7 − x)
  const total = measureOn({ of, integrand, positivePart: true }, [patch])(Float64Array.of(-0.14, 0.9, -1), 0, gradient);
  expect(total).toBeCloseTo(0.5 ** 3 / 6, 12);
  expect(gradient[0]).toBeCloseTo(0.5, 6);
});

test("a form's matrix is the derivative of its residual", () => {
  const integrand = ({ value, x }, residual, jacobian) => {
    residual[0] = x * Math.exp(value[0]);
    jacobian[0] = residual[0];
  };
  const part = formPart(weakForm({ over: { edges: "e" }, of, integrand }), [patch]);
  const x = Float64Array.of(0.1, -0.4, 0.7);
  const matrix = new Float64Array(9);
  part.writeMatrices(x, 0, matrix);
  for (let j = 0; j < 3; j++) {
    const [above, below] = [1e-6, -1e-6].map((step) => {
      const residual = new Float64Array(3);
      part.addResidual(x.with(j, x[j] + step), 0, residual);
      return residual;
    });
    for (let i = 0; i < 3; i++) expect(matrix[3 * i + j]).toBeCloseTo((above[i] - below[i]) / 2e-6, 8);
  }
});
