import type { Coefficient } from "../../forms/terms.ts";

/** An insulating edge that carries a charge, in C/m². */
export interface ChargedWall {
  readonly name: string;
  readonly charge: Coefficient;
}

/** Poisson's equation holds in place of electroneutrality. Each material then has a permittivity. */
export interface SpaceCharge {
  readonly walls: readonly ChargedWall[];
  /** The charge of the immobile groups in each region, in C/m³. */
  readonly fixed: readonly number[];
}
