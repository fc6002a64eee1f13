import { luFactor } from "../../../solvers/dense/lu.ts";

/** A small dense system. `equations(x, t)` returns F and its Jacobian, row by row. */
export function denseSystem(mass, equations, weights?) {
  const size = Math.sqrt(mass.length);
  return {
    size,
    linear: !weights,
    weights: Float64Array.from(weights ?? new Array(size).fill(0)),
    residual: (x, t, out) => out.set(equations(x, t)[0]),
    store(change, out) {
      for (let i = 0; i < size; i++) out[i] = change.reduce((sum, value, j) => sum + mass[i * size + j] * value, 0);
    },
    factorise: (x, t, shift) =>
      luFactor(
        Float64Array.from(equations(x, t)[1], (value: number, k) => value + shift * mass[k]),
        size,
      ),
  };
}

export const largest = (error) => error.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/**
 * Unknowns: the metal's potential, the electrolyte's and the current. The double layer stores their difference, and
 * the current's row has a zero diagonal under potential control. `law(η)` returns the current and its slope.
 */
export function randles({ capacitance, resistance, law, drive, control = "current", weights = undefined }) {
  const c = capacitance;
  return denseSystem(
    [c, -c, 0, -c, c, 0, 0, 0, 0],
    ([metal, solution, current], t) => {
      const [i, g] = law(metal - solution);
      const held = control === "current";
      return [
        [i - current, solution / resistance - i, (held ? current : metal) - drive(t)],
        [g, -g, -1, -g, g + 1 / resistance, 0, held ? 0 : 1, 0, held ? 1 : 0],
      ];
    },
    weights,
  );
}
