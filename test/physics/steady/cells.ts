import { expect } from "vitest";
import { InputError, type SteadyResult, solve } from "../../../api/index.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import { imbalance } from "./random-cells.ts";

export const THERMAL = (8.314462618 * 298.15) / 96485.33212;

/** A rectangle's outline, with names for its bottom, right, top and left. */
export function box(x0, y0, x1, y1, [bottom, right, top, left] = []) {
  return [
    [x0, y0],
    { to: [x1, y0], name: bottom },
    { to: [x1, y1], name: right },
    { to: [x0, y1], name: top },
    { to: [x0, y0], name: left },
  ];
}

export const ENDS = [undefined, "right", undefined, "left"];

export function cellOf(outline, electrodes, more = {}, geometry = {}): CellCase<"steady"> {
  const materials = { "*": { conductivity: 1 } };
  return { tolerance: 1e-6, geometry: { regions: { bath: { outline } }, ...geometry }, materials, electrodes, ...more };
}

/** Two ohms between two electrodes of 1 m². */
export const slab = (left, right, more = {}) => cellOf(box(0, 0, 2, 1, ENDS), { left, right }, more);

/** A disk of radius 1 m in an insulating plane: a quarter of an ohm. */
export function disk(electrode, more = {}) {
  const outline = [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
  return cellOf(outline, { disk: electrode }, more, { coordinates: "axisymmetric" });
}

export const linear = (resistance, equilibrium = 0) => ({ law: "linear", resistance, equilibrium });
export const butlerVolmer = (i0, more = {}) => ({ law: "butler-volmer", i0, alphaA: 0.5, alphaC: 0.5, ...more });

/** Solves, and checks what must hold of every result. */
export function solved(cell: CellCase<"steady">, options = {}): SteadyResult {
  const result = solve(cell, options);
  expect(result.errorEstimate).toBeLessThanOrEqual(options.tolerance ?? cell.tolerance ?? 1e-4);
  expect(imbalance(result)).toBeLessThan(1e-10);
  return result;
}

export function expectNear(value, exact, tolerance = 1e-6, scale = Math.abs(exact)) {
  expect(Math.abs(value - exact) / scale, `${value} against ${exact}`).toBeLessThanOrEqual(tolerance);
}

export function expectRefusal(cell, message, path) {
  expect(() => solve(cell)).toThrow(InputError);
  expect(() => solve(cell)).toThrow(expect.objectContaining({ message: expect.stringMatching(message) }));
  expect(() => solve(cell)).toThrow(expect.objectContaining({ path: expect.arrayContaining(path) }));
}

/** The zero of a function that changes sign between two points. */
export function root(f, low, high) {
  let [a, b] = [low, high];
  for (let step = 0; step < 200; step++) {
    const middle = (a + b) / 2;
    if (f(middle) > 0 === f(high) > 0) b = middle;
    else a = middle;
  }
  return a;
}
