import { expect, test } from "vitest";
import { KINDS, verdictOf } from "./coupled-problems.ts";

const inLayers = KINDS.flatMap((kind) => [0, 2].map((seed) => [kind, seed, false]));
const inThePlane = ["steady", "impedance", "modes"].flatMap((kind) => [[kind, 0, true]]);

test.each([...inLayers, ...inThePlane])("two coupled fields: %s, seed %i, in the plane: %s", (kind, seed, isPlane) => {
  const { about, error, estimate, tolerance } = verdictOf(kind, seed, isPlane);
  expect(error, about).toBeLessThanOrEqual(estimate);
  expect(estimate, about).toBeLessThanOrEqual(tolerance);
});
