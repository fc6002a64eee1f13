import { describe, expect, test } from "vitest";
import { formPart } from "../../forms/form-part.ts";
import { type Patch, SITE_SIZE } from "../../forms/patches.ts";
import { field, scalar, weakForm } from "../../forms/terms.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { krylovBasis } from "../../solvers/reduced/basis.ts";
import { InterpolatoryBasis } from "../../solvers/reduced/interpolatory.ts";
import { ReducedModel } from "../../solvers/reduced/model.ts";
import { partition } from "../../solvers/reduced/partition.ts";
import { projectedPart } from "../../solvers/reduced/projected-part.ts";
import { addProduct, type Part } from "../../solvers/systems/assembly.ts";
import { SplitSystem } from "../../solvers/time/index.ts";
import { seeded } from "../mesh/random.ts";

const random = seeded(17);
const vectorOf = (length: number): Float64Array => Float64Array.from({ length }, () => random() - 0.5);

test("an interpolatory basis takes only what is new, and its coordinates are entries", () => {
  const basis = new InterpolatoryBasis(new Float64Array(30).fill(1));
  const given = [0, 1, 2, 3, 4].map(() => vectorOf(30));
  const sum = given[0].map((value, i) => value - 3 * given[3][i]);
  const copies = [...given, sum].map((vector) => vector.slice());
  expect(basis.absorbAll(copies, 1e-12)).toHaveLength(5);
  const { vectors, pivots } = basis;
  for (const [k, vector] of vectors.entries())
    expect(pivots.map((pivot) => Math.abs(vector[pivot]))).toEqual(pivots.map((_, j) => Number(j === k)));
  for (const vector of given) expect(basis.sizeOf(basis.deflated(vector))).toBeLessThan(1e-14);
});

describe("a model of diffusion from a point into a long rod", () => {
  /** Linear elements that grow by a tenth each, with unknown 0 at the end where a law acts. */
  const lengths = Array.from({ length: 120 }, (_, k) => 1e-3 * 1.1 ** k);
  const size = lengths.length + 1;
  function partOf(role: Part["role"], timeOrder: number, blocks: number[][], matrices: number[]): Part {
    const start = Int32Array.from({ length: blocks.length + 1 }, (_, k) => k * blocks[0].length);
    const [index, values] = [Int32Array.from(blocks.flat()), Float64Array.from(matrices)];
    return {
      ...{ start, index, role, timeOrder, linear: true, symmetric: true },
      addResidual: (x, _, out) => addProduct({ start, index }, values, x, out),
      writeMatrices: (_x, _t, out) => out.set(values),
    };
  }
  const pairs = lengths.map((_, k) => [k, k + 1]);
  const stiffness = lengths.flatMap((h) => [1 / h, -1 / h, -1 / h, 1 / h]);
  const mass = lengths.flatMap((h) => [h / 3, h / 6, h / 6, h / 3]);
  const parts = [
    partOf("bulk", 0, pairs, stiffness),
    partOf("active", 1, pairs, mass),
    partOf("active", 0, [[0]], [0]),
  ];
  const full = new SplitSystem({ size, borderSize: 0, parts, scale: new Float64Array(size).fill(1) });
  const modelAt = (precision: number, start = new Float64Array(size), mostVectors = 60): ReducedModel | undefined => {
    const demands = { start, changes: [Float64Array.of(1)], shifts: [1, 16, 256], precision, extraShare: 0.25 };
    const bases = krylovBasis(full, partition(full), { ...demands, mostVectors });
    return bases && new ReducedModel(full, bases, start);
  };
  /** The worst relative error of the admittance, which is √s in an endless rod, against that of all the elements. */
  const errorOf = (model?: ReducedModel): number =>
    Math.max(
      ...[0.3, 4, 64, 1000].map((s) =>
        Math.abs((model?.system.interiorAt(s).schur[0] ?? 0) / full.interiorAt(s).schur[0] - 1),
      ),
    );

  test("has the rod's admittance between its shifts, with a tenth of the unknowns", () => {
    const model = modelAt(1e-3);
    expect(full.interiorAt(64).schur[0] / 8).toBeCloseTo(1, 2);
    expect(model?.system.size).toBeLessThan(size / 8);
    expect(errorOf(model)).toBeLessThan(1e-5);
  });

  test("is better than the model that checks it, and errs by less than its precision", () => {
    for (const precision of [1e-1, 1e-2, 1e-3]) {
      const model = modelAt(precision);
      expect(errorOf(model)).toBeLessThan(errorOf(model?.smaller()) / 2);
      expect(errorOf(model)).toBeLessThan(precision);
    }
  });

  test("holds any start exactly, as its check does", () => {
    const start = vectorOf(size);
    const model = modelAt(1e-2, start);
    for (const each of [model, model?.smaller()]) {
      const whole = each?.scatter(each.start, new Float64Array(size)) ?? [];
      expect(Math.max(...start.map((value, i) => Math.abs(value - whole[i])))).toBeLessThan(1e-14);
    }
  });

  test("is refused if it would need too many vectors", () => {
    expect(modelAt(1e-9, undefined, 10)).toBeUndefined();
  });
});

test("a uniform form on a few merged points has the residual and the Jacobian that it has on all", () => {
  // Unknown 0 is a scalar. Each of two fields has three functions on each of four patches, and the second has a lift.
  const points = 5;
  const patches = [0, 1, 2, 3].map((p): Patch => {
    const table = vectorOf(4 * points).fill(1, 0, points);
    const own = (first: number): number[] => [-1, ...[0, 1, 2].map((i) => first + 2 * p + i)];
    return {
      points,
      sites: vectorOf(SITE_SIZE * points).map(Math.abs),
      region: 0,
      unknowns: Int32Array.of(0, ...own(1), ...own(10)),
      operands: [
        { first: 0, count: 1, table: new Float64Array(points).fill(1), lift: null },
        { first: 1, count: 4, table, lift: null },
        { first: 5, count: 4, table, lift: vectorOf(points) },
      ],
    };
  });
  const form = weakForm({
    over: { edges: "e" },
    of: [scalar("E"), field("O"), field("R")],
    isUniform: true,
    integrand({ value: [e, o, r] }, residual, jacobian) {
      const slopes = [Math.exp(e) * r, -1, Math.exp(e)];
      [1, -2, 3].forEach((sign, i) => {
        residual[i] = sign * (Math.exp(e) * r - o - 1);
        for (let j = 0; j < 3; j++) jacobian[3 * i + j] = sign * slopes[j];
      });
    },
  });
  // The scalar stays, and each field has two shapes.
  const items = [[0], ...Array(9).fill([1, 2]), ...Array(9).fill([3, 4])];
  const combinations = {
    start: Int32Array.from({ length: 20 }, (_, i) => Math.max(0, 2 * i - 1)),
    item: Int32Array.from(items.flat()),
    factor: vectorOf(37).fill(1, 0, 1),
  };
  const part = formPart(form, patches);
  const [x, direction, test] = [0, 1, 2].map(() => vectorOf(5));
  const [merged, plain] = [part.project?.(combinations), projectedPart(part, combinations)].map((each) => {
    const [residual, product, matrices] = [5, 5, 100].map((length) => new Float64Array(length));
    each?.addResidual(x, 0, residual);
    each?.writeMatrices(x, 0, matrices);
    if (each) addProduct(each, matrices, direction, product);
    return [dot(test, residual), dot(test, product)];
  });
  for (const k of [0, 1]) expect(merged[k] / plain[k]).toBeCloseTo(1, 11);
});
