import type { Discretisation } from "../../forms/discretisation.ts";
import type { OwnScales } from "../../studies/scales.ts";
import type { Face } from "../kinetics/face.ts";
import type { CellOutput } from "../piece.ts";
import type { Setting } from "./balance.ts";
import { CHARGE_PASSED, coverageKind } from "./outputs.ts";

/** What rounding leaves unknown of a coverage, as a part of what its surface holds. */
const ROUNDING = 1e-13;
const CURRENTS = ["current", "anodic", "partial"];

/** Each adsorbate's errors are relative to its largest coverage. */
export class CoverageScales implements OwnScales {
  private readonly largest: Float64Array;
  /** For each output: the place of its adsorbate, or −1. */
  private readonly owners: number[];

  /** `charge` is about what the adsorbates hold in all, in C, and `turnover` how fast they may trade it, in 1/s. */
  constructor(
    private readonly setting: Setting,
    private readonly outputs: readonly CellOutput[],
    private readonly faces: readonly Face[],
    private readonly charge: number,
    private readonly turnover: number,
  ) {
    this.largest = new Float64Array(setting.adsorbates.length);
    this.owners = outputs.map(({ kind }) => setting.adsorbates.findIndex(({ name }) => coverageKind(name) === kind));
  }

  add(values: Float64Array): void {
    const { owners, largest } = this;
    for (let k = 0; k < owners.length; k++) if (values[k] > largest[owners[k]]) largest[owners[k]] = values[k];
  }

  addField(on: Discretisation, x: Float64Array): void {
    for (const [k, field] of this.setting.fields.entries())
      this.largest[k] = Math.max(this.largest[k], ...on.range(field, x));
  }

  write(scales: Float64Array): void {
    const { cell, fields } = this.setting;
    const least = Math.min(1, ROUNDING / cell.tolerance);
    // At equilibrium a current is only the rounding of rates that cancel.
    const noise = ROUNDING * this.charge * this.turnover;
    for (const [k, { kind, owner = 0 }] of this.outputs.entries()) {
      const adsorbate = this.owners[k];
      if (adsorbate >= 0) scales[k] = Math.max(this.largest[adsorbate], least * (fields[adsorbate].scale ?? 0));
      if (kind === CHARGE_PASSED && Number.isFinite(scales[k])) scales[k] = Math.max(scales[k], least * this.charge);
      const area = kind === "density" ? this.faces[owner].surface.area : CURRENTS.includes(kind) ? 1 : Number.NaN;
      if (scales[k] * area < noise) scales[k] = Number.POSITIVE_INFINITY;
    }
  }
}
