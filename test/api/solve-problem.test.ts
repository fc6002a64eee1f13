import { expect, test } from "vitest";
import { diffusion, field, fixed, integralOf, linearEquation, solveProblem } from "../../api/fem.ts";
import { InputError } from "../../api/index.ts";
import { resolveCell } from "../../io/models/cell/cell.ts";
import { box } from "../physics/species/cells.ts";

const { mesh } = resolveCell({ geometry: box(1, 1), species: { X: { diffusivity: 1 } } }, {});
const u = field("u");
const terms = [diffusion({ field: u, coefficient: 1 }), fixed({ field: u, on: "top", value: 2 })];
const outputs = { total: integralOf(u, "everywhere") };
const storage = { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 };

test("every option that the manual names is taken, and one that is undefined is none", () => {
  const options = { outputs, tolerance: 1e-3, scales: { total: 1 }, method: "fem", onProgress() {}, times: undefined };
  expect(solveProblem({ mesh, terms, depth: 3, varies: false }, options).values.total).toBeCloseTo(6, 9);
});

test.each([
  [{ terms: [...terms, storage] }, {}, /terms\[2\] has a timeOrder.*steady/],
  [{}, { times: [1] }, /solveProblem has no option "times"/],
  [{}, { tolerence: 1e-8 }, /Did you mean "tolerance"/],
  [{}, { tolerance: "1e-8" }, /between 0 and 1/],
  [{}, { method: "fdm" }, /no method "fdm". Did you mean "f/],
  [{}, { scales: { totl: 1 } }, /Did you mean "total"/],
  [{}, { scales: { total: 0 } }, /positive/],
  [{}, { outputs: {} }, /needs outputs/],
  [{}, { outputs: { total: integralOf(field("w"), "everywhere") } }, /"total" reads "w", which no term uses/],
  [{}, { outputs: { u } }, /"u" is not one number/],
  [{ axisymetric: true }, {}, /Did you mean "axisymmetric"/],
  [{ terms: [{ ...terms[0], region: "bath" }, terms[1]] }, {}, /terms\[0\].*Did you mean "regions"/],
  [{ terms: [terms] }, {}, /terms\[0\] is not a term/],
  [{ terms: [...terms, diffusion({ field: u })] }, {}, /coefficient of terms\[2\] must be a finite number/],
  [{ terms: [...terms, linearEquation(u, [[1, u]], 0, "all")] }, {}, /terms\[2\] must be over "everywhere"/],
  [{ terms: [...terms, { ...storage, timeOrder: 0, of: ["u"] }] }, {}, /terms\[2\] must list the fields/],
  [{ start: { u: 1 } }, {}, /"start" must be a Map/],
  [{ start: new Map([["u", 1]]) }, {}, /"start" must be a Map/],
  [
    { terms: [diffusion({ field: field("v", { initial: 1 }), coefficient: 1 })] },
    {},
    /field "v" has no option "initial"/,
  ],
])("what a solve would pass over is refused, %#", (problem, options, message) => {
  const attempt = () => solveProblem({ mesh, terms, ...problem }, { outputs, ...options });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
