import { expect, it } from "vitest";
import { solve } from "../../api/index.ts";
import { checkAgainst, randomCase } from "./tighter-solve.ts";

it.each([
  [8992, "a floating electrode's law is too steep for its quadrature"],
  [8019, "the slowest mode is far below the others"],
  [7638, "a fast law carries a hundred-billionth of its exchange current"],
  [2808, "a floating electrode touches an ideal one, in nanometres"],
  [1389, "the errors of two touching electrodes' currents are equal and opposite"],
  [7189, "one of two such electrodes is ideal"],
  [1889, "a local charging current is mere rounding in the first short steps"],
])("random cell %d agrees with a tighter solve, though %s", (seed) => {
  const [result, truth] = [1e-3, 1e-5].map((tolerance) => solve(randomCase(seed), { tolerance }));
  expect(() => checkAgainst(result, truth)).not.toThrow();
});
