import { type Integral, integral } from "../../forms/quantities.ts";
import type { Support } from "../../forms/terms.ts";
import type { CellOutput, CellPhysics, Maker } from "../piece.ts";
import type { Variable } from "./model.ts";
import { localVariablesOf } from "./variables.ts";

/** A variable whose whole field is wanted, with a size that it counts as having even where it is zero. */
export interface Wanted {
  readonly variable: Variable;
  readonly least: number;
}

/** A field that stays at its initial value departs from it by rounding alone, which must not set a scale. */
const LEAST_DEPARTURE = 1e-5;

/**
 * Makes refinement serve some whole fields, by holding the integral of each one's squared departure from its initial value to
 * the tolerance. A cell's own numbers may be exact on any mesh, as a flux is that follows from conservation.
 */
export function squaresOf(wanted: readonly Wanted[]): Maker<CellPhysics> {
  return ({ mesh }, need) => {
    // Beyond an open boundary the integral would not end, so the edges stand for the cell.
    const isOpen = mesh.segments.some(({ open }) => open);
    const over: Support = isOpen ? { edges: ({ open, names }) => !open && names.length > 0 } : "everywhere";
    const squareOf = ({ variable, least }: Wanted): Integral => {
      const { of, integrand } = need(localVariablesOf)({ regions: [] })(variable);
      const base = typeof variable.initial === "number" ? variable.initial : 0;
      const floor = Math.max(least, LEAST_DEPARTURE * Math.abs(base)) ** 2;
      return integral({
        over,
        of,
        integrand(at, gradient) {
          const value = integrand(at, gradient) - base;
          for (let k = 0; k < of.length; k++) gradient[k] *= 2 * value;
          return value * value + floor;
        },
      });
    };
    const outputs = wanted.map((each, k): CellOutput => {
      const square = squareOf(each);
      return { path: [], kind: `square ${k}`, role: "state", curved: true, bind: (on) => on.measure(square) };
    });
    return { terms: () => [], outputs: () => outputs };
  };
}
