import { expect, test, vi } from "vitest";
import { adapt } from "../../fem/adaptive/adapt.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { PatchBatch } from "../../forms/patch-batch.ts";
import { integral } from "../../forms/quantities.ts";
import { derivative, diffusion, field, fixed, scalar, type WeakForm, weakForm } from "../../forms/terms.ts";
import { meshRegions } from "../../mesh/index.ts";
import { matricesOf } from "../../solvers/systems/assembly.ts";
import { checkFirstPass } from "../../studies/first-pass.ts";

const [u, v, s] = [field("u"), field("v"), scalar("s")];
const of = [u, v, derivative(u, "x"), s];
/** Two of its rows differ only by a factor, and one operand has no equation. */
const integrand: WeakForm["integrand"] = ({ value, x }, residual, jacobian) => {
  const rate = Math.exp(value[0]) * value[1] + x * value[2] * value[3];
  const slopes = [Math.exp(value[0]) * value[1], Math.exp(value[0]), x * value[3], x * value[2]];
  residual.set([rate, -2 * rate, value[0] ** 2]);
  jacobian.set([...slopes, ...slopes.map((slope) => -2 * slope), 2 * value[0]]);
};
const form = weakForm({ over: { regions: () => true }, of, integrand });
const outline = [{ to: [0, 0] }, { to: [3, 0], name: "held" }, { to: [2, 1] }, { to: [3, 2] }, { to: [0, 1.5] }];
const problem = {
  mesh: meshRegions([{ name: "all", outline }]),
  terms: [
    ...[u, v].map((each) => diffusion({ field: each, coefficient: 1 })),
    fixed({ field: u, on: "held", value: (x) => Math.sin(x) }),
    form,
  ],
};

/** The first call of `read` goes patch by patch, and a later one through a batch. */
function expectSameInBatch(reader: (on: Discretisation, x: Float64Array) => () => Float64Array): void {
  checkFirstPass(problem, adapt, 1e-6, (on) => {
    const made = vi.spyOn(PatchBatch, "of");
    const read = reader(
      on,
      new Float64Array(on.size).map((_, i) => 0.3 * Math.cos(i * i)),
    );
    const first = read();
    expect(made).not.toHaveBeenCalled();
    const [last] = Array.from({ length: 5 }, read).slice(-1);
    expect(made.mock.results[0].value).toBeInstanceOf(PatchBatch);
    const size = Math.max(...first.map(Math.abs));
    expect(Math.max(...last.map((value, i) => Math.abs(value - first[i]))) / size).toBeLessThan(1e-14);
    made.mockRestore();
  });
  expect.assertions(3);
}

test("a batch gives the residual of its patches", () =>
  expectSameInBatch((on, x) => () => {
    const residual = new Float64Array(on.size);
    on.assemble((term) => term === form).parts[0].addResidual(x, 0, residual);
    return residual;
  }));

test("a batch gives the matrices of its patches", () =>
  expectSameInBatch((on, x) => () => matricesOf(on.assemble((term) => term === form).parts[0], x)));

test("a batch gives an integral that reads rates, with its gradient", () =>
  expectSameInBatch((on, x) => {
    const measure = on.measure(
      integral({
        over: form.over,
        of,
        integrand({ value, rate }, gradient) {
          gradient.set([rate[1], 0, 2 * value[2]]);
          return value[0] * rate[1] + value[2] ** 2;
        },
      }),
    );
    return () => {
      const gradient = new Float64Array(on.size);
      const value = measure(x, 0, gradient, x.toReversed());
      return Float64Array.of(value, ...gradient);
    };
  }));
