import { expect, test } from "vitest";
import { diffusion, field, linearEquation, pointValue, solveProblem } from "../../api/fem.ts";
import { meshFromLayers } from "../../mesh/index.ts";

test("a reaction that fills one region makes a thin layer at its border", () => {
  const u = field("u");
  const mesh = meshFromLayers([
    { name: "maker", thickness: 1e-7 },
    { name: "taker", thickness: 1 },
  ]);
  const terms = [
    diffusion({ field: u, coefficient: 1e-18 }),
    linearEquation(u, [[1, u]], 0, { regions: "taker" }),
    linearEquation(u, [], -2e-4, { regions: "maker" }),
  ];
  const { values, errorEstimate } = solveProblem({ mesh, terms }, { outputs: { peak: pointValue(u, [0, 0]) } });
  expect(Math.abs(values.peak / 1.02 - 1)).toBeLessThanOrEqual(errorEstimate);
});
