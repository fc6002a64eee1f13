import { expect, test } from "vitest";
import { junctionExponent, wedgeExponent } from "../../fem/corners.ts";
import {
  alongSide,
  functionCount,
  MAX_ORDER,
  projectOnSide,
  sideFunction,
  tabulate,
  tabulateSide,
} from "../../fem/element/basis.ts";
import { lobattoRule, triangleRule } from "../../fem/element/quadrature.ts";
import { slopesAt, writeStiffness } from "../../fem/element/stiffness.ts";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const sum = (values, f) => values.reduce((total, value, k) => total + f(value, k), 0);

test.each([1, 2, 5, 14])("the triangle's rule of side %d is exact to degree 2n − 2", (n) => {
  const { at, weights } = triangleRule(n);
  for (let i = 0, j = 2 * n - 2; j >= 0; i++, j--) {
    const integral = sum(weights, (weight, q) => weight * at[3 * q] ** i * at[3 * q + 1] ** j);
    expect((integral * factorial(2 * n)) / (factorial(i) * factorial(j))).toBeCloseTo(1, 11);
  }
});

test.each([3, 6, 16])("Lobatto's rule of %d points is exact to degree 2n − 3", (n) => {
  const { nodes, weights } = lobattoRule(n);
  for (const degree of [0, 2 * n - 3])
    expect(sum(weights, (weight, q) => weight * nodes[q] ** degree)).toBeCloseTo(1 / (degree + 1), 10);
});

test("the basis is hierarchical, and its slopes are those of its values", () => {
  const at = (u, v, order = MAX_ORDER) => tabulate(order, Float64Array.of(1 - u - v, u, v));
  const [h, here] = [1e-6, at(0.2, 0.3)];
  expect(at(0.2, 0.3, 5).value).toEqual(here.value.slice(0, functionCount(5)));
  here.value.forEach((_, i) => {
    expect(here.du[i]).toBeCloseTo((at(0.2 + h, 0.3).value[i] - at(0.2 - h, 0.3).value[i]) / (2 * h), 7);
    expect(here.dv[i]).toBeCloseTo((at(0.2, 0.3 + h).value[i] - at(0.2, 0.3 - h).value[i]) / (2 * h), 7);
  });
});

test.each([0, 1, 2])("on side %d only that side's functions live, and they match the neighbour's", (side) => {
  const { value } = tabulate(MAX_ORDER, alongSide(side, [0.3]));
  const line = tabulateSide(MAX_ORDER, Float64Array.of(0.3));
  const expected = new Float64Array(value.length);
  for (let degree = 2; degree <= MAX_ORDER; degree++) expected[sideFunction(side, degree)] = line[degree + 1];
  for (let i = 3; i < value.length; i++) expect(value[i]).toBeCloseTo(expected[i], 14);
});

test("projection on a side reproduces a polynomial", () => {
  const f = (s) => s ** 5 - 3 * s * s + 1;
  const coefficients = new Float64Array(6);
  projectOnSide(5, f, coefficients);
  const line = tabulateSide(5, Float64Array.of(0.37));
  expect(sum(coefficients, (c, k) => c * line[k + 1])).toBeCloseTo(f(0.37), 13);
});

test("the kernel's stiffness matrix is the plain sum", () => {
  const slopes = slopesAt(4, 5);
  const { du, dv, points } = tabulate(4, triangleRule(5).at);
  const metric = Float64Array.from({ length: 5 * points }, (_, k) => Math.sin(k));
  const matrix = new Float64Array(1 + 15 * 15);
  writeStiffness(slopes, metric, matrix.subarray(1));
  for (let k = 0; k < 15 * 15; k++) {
    const [i, j] = [Math.floor(k / 15) * points, (k % 15) * points];
    const plain = sum(triangleRule(5).weights, (_, q) => {
      const [ux, uy, vx, vy, weight] = [0, 1, 2, 3, 4].map((row) => metric[row * points + q]);
      const [uu, uv, vv] = [ux * ux + uy * uy, ux * vx + uy * vy, vx * vx + vy * vy].map((entry) => weight * entry);
      return du[i + q] * (uu * du[j + q] + uv * dv[j + q]) + dv[i + q] * (uv * du[j + q] + vv * dv[j + q]);
    });
    expect(matrix[1 + k]).toBeCloseTo(plain, 12);
  }
});

const quarters = (...coefficients) => coefficients.map((coefficient) => ({ angle: Math.PI / 2, coefficient }));

test("corner exponents are those of the textbook", () => {
  expect(wedgeExponent(quarters(1, 1), true, false)).toBeCloseTo(1 / 2, 12);
  expect(wedgeExponent(quarters(1, 1, 1), false, false)).toBeCloseTo(2 / 3, 12);
  expect(wedgeExponent(quarters(1, 1, 1), false, true)).toBeCloseTo(1 / 3, 12);
  // An electrode ends where two media meet: tan²(λπ/2) = k₁/k₂.
  expect(wedgeExponent(quarters(1, 9), true, false)).toBeCloseTo((2 * Math.atan(1 / 3)) / Math.PI, 6);
  // Kellogg's checkerboard.
  expect(junctionExponent(quarters(1, 100, 1, 100))).toBeCloseTo((4 * Math.atan(0.1)) / Math.PI, 2);
  expect(junctionExponent(quarters(1, 1, 100, 100))).toBeGreaterThan(0.95);
});
