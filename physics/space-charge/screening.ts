import { valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { FARADAY, thermalVoltage, VACUUM_PERMITTIVITY } from "../constants.ts";
import type { Cell } from "../model.ts";

/** In RT/F. No diffuse layer is expected to hold more, since rounding would then leave no digits. */
const HIGHEST_DROP = 30;

/** The flat diffuse layer of Gouy and Chapman, from which the first mesh and the scales are judged. Drops are in RT/F. */
export class Screening {
  readonly thermal: number;
  readonly permittivity: number;

  /** `ions` holds the charge number and the concentration of each species. */
  constructor(
    { materials, temperature }: Cell,
    private readonly ions: readonly (readonly [charge: number, concentration: number])[],
    point: Point,
  ) {
    this.thermal = thermalVoltage(temperature);
    const relative = materials.map(({ permittivity = 1 }) => valueAt(permittivity, ...point));
    this.permittivity = VACUUM_PERMITTIVITY * Math.min(...relative);
  }

  /** The Debye length of the solution at a place where the potential is this far above the bulk's. */
  length(drop = 0): number {
    const strength = this.ions.reduce((sum, [z, c]) => sum + z * z * c * Math.exp(-z * drop), 0);
    return Math.sqrt((this.permittivity * this.thermal) / (FARADAY * strength));
  }

  /** The differential capacitance per area of a layer with no charge. */
  get capacitance(): number {
    return this.permittivity / this.length();
  }

  /** The charge per area on a surface whose layer has this drop (Grahame's equation). */
  charge(drop: number): number {
    const pressure = this.ions.reduce((sum, [z, c]) => sum + c * (Math.expm1(-z * drop) + z * drop), 0);
    return Math.sign(drop) * Math.sqrt(2 * this.permittivity * FARADAY * this.thermal * pressure);
  }

  /** The drop at which some rising function of it reaches a value, by bisection. */
  dropWhere(rising: (drop: number) => number, value: number): number {
    let [low, high] = [-HIGHEST_DROP, HIGHEST_DROP];
    for (let k = 0; k < 30; k++) {
      const middle = (low + high) / 2;
      if (rising(middle) < value) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The charge density of the ions, in C/m³, at a place where the potential is this far above the bulk's. */
  density(drop: number): number {
    return FARADAY * this.ions.reduce((sum, [z, c]) => sum + z * c * Math.expm1(-z * drop), 0);
  }
}
