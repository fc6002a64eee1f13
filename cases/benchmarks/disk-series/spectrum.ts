import { EigenvalueDecomposition } from "ml-matrix";
import { dot, MEAN_CURRENT, resistanceMatrix } from "./basis.ts";

/** A way for charge to even out over the disk while no net current flows. */
export interface Mode {
  /** Λ_i. */
  readonly eigenvalue: number;
  /** C_i at J = 0. */
  readonly amplitude: number;
  /** The current density of C_i U_i at J = 0, in the basis. */
  readonly current: readonly number[];
}

export interface Spectrum {
  /** Slowest first. The later ones are not modes of the disk one by one, but together they stand for all the rest. */
  readonly modes: readonly Mode[];
  readonly potentialControl: readonly number[];
  /** D, the mean potential under a uniform current. */
  readonly uniformPotential: number;
}

function computeSpectrum(): Spectrum {
  const resistance = resistanceMatrix();
  // f_0 alone carries a net current, so holding the current leaves the other rows and columns.
  const coupling = resistance[0].slice(1);
  const withoutNetCurrent = resistance.slice(1).map((row) => row.slice(1));
  const held = new EigenvalueDecomposition(withoutNetCurrent, { assumeSymmetric: true });
  const modes = held.realEigenvalues.map((inverse, i): Mode => {
    const shape = held.eigenvectorMatrix.getColumn(i);
    const overlap = dot(coupling, shape);
    const strength = (MEAN_CURRENT * overlap) / inverse;
    return {
      eigenvalue: 1 / inverse,
      amplitude: strength * overlap,
      current: [0, ...shape.map((value) => value * strength * Math.SQRT1_2)],
    };
  });
  const free = new EigenvalueDecomposition(resistance, { assumeSymmetric: true });
  return {
    modes: modes.reverse(),
    potentialControl: free.realEigenvalues.map((inverse) => 1 / inverse).reverse(),
    uniformPotential: MEAN_CURRENT * resistance[0][0],
  };
}

let computed: Spectrum | undefined;

/** The modes do not depend on the kinetics, so one eigenproblem serves every J, time and frequency. */
export function spectrum(): Spectrum {
  computed ??= computeSpectrum();
  return computed;
}
