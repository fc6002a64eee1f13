import { Matrix, solve } from "ml-matrix";
import { gaussLegendre } from "../../maths/quadrature.ts";
import { checked } from "../../maths/range.ts";
import { addBasis, basisPotentials, dot, MEAN_CURRENT, TERMS } from "../disk-series/basis.ts";

export interface TafelDisk {
  /** W: the metal's potential less the overpotential of a uniform current, in I/(4κr0). */
  readonly potential: number;
  /** i/i_avg at r/r0. */
  currentDensity(r: number): number;
}

/**
 * Anodic Tafel kinetics on a disk, with δ = αF r0 i_avg/(RTκ) (Newman 1966). The integral equation
 * ln(i/i_avg) = (πδ/4)(W − φ) is collocated at Gauss points in η and solved for ln(i/i_avg) by Newton's method.
 */
export function tafelDisk(delta: number): TafelDisk {
  const steepness = (Math.PI * checked("δ", delta, 0, 100)) / 4;
  const nodes = gaussLegendre(TERMS);
  const shares = nodes.map(({ x, weight }) => 2 * x * weight);
  const projections = nodes.map(({ x, weight }) => addBasis(new Float64Array(TERMS), x, MEAN_CURRENT * x * weight));
  const influenceAt = (r: number): number[] => {
    const potentials = basisPotentials(r, 0);
    return projections.map((projection) => dot(projection, potentials));
  };
  const influence = nodes.map(({ x, rest }) => influenceAt(Math.sqrt(rest * (1 + x))));

  let logarithms = nodes.map(() => 0);
  let potential = 1;
  for (let iteration = 0; iteration < 50; iteration++) {
    const density = logarithms.map(Math.exp);
    const residual = influence.map((row, p) => logarithms[p] - steepness * (potential - dot(row, density)));
    residual.push(dot(shares, density) - 1);
    if (residual.every((value) => Math.abs(value) < 1e-14 * (1 + steepness))) {
      return {
        potential,
        currentDensity: (r) => Math.exp(steepness * (potential - dot(influenceAt(checked("r", r, 0, 1)), density))),
      };
    }
    const jacobian = influence.map((row, p) => [
      ...row.map((value, q) => steepness * value * density[q] + (p === q ? 1 : 0)),
      -steepness,
    ]);
    jacobian.push([...shares.map((share, q) => share * density[q]), 0]);
    const step = solve(jacobian, Matrix.columnVector(residual)).to1DArray();
    const damping = 1 / Math.max(1, ...step.map(Math.abs));
    logarithms = logarithms.map((value, p) => value - damping * step[p]);
    potential -= damping * step[TERMS];
  }
  throw new RangeError(`The Tafel distribution did not converge at δ = ${delta}.`);
}
