import type { Discretisation } from "../../forms/discretisation.ts";
import type { OwnScales } from "../../studies/scales.ts";
import { FARADAY } from "../constants.ts";
import type { Face } from "../kinetics/face.ts";
import type { CellOutput } from "../piece.ts";
import type { AdsorbentForms, Setting } from "./balance.ts";
import { CHARGE_PASSED, coverageKind } from "./outputs.ts";
import { molesOn, slowestPaceOf } from "./sizes.ts";

/** What rounding leaves unknown of a coverage, as a part of what its surface holds. */
const ROUNDING = 1e-13;
const CURRENTS = ["current", "anodic", "partial"];

/** Each adsorbate's errors are relative to its largest coverage. */
export class CoverageScales implements OwnScales {
  private readonly largest: Float64Array;
  /** For each output: the place of its adsorbate, or −1. */
  private readonly owners: number[];

  /** About what the adsorbates hold in all, in C, and the current at which they trade it either way, in A. */
  private readonly charge: number;
  private exchanged: number;

  constructor(
    private readonly setting: Setting,
    private readonly outputs: readonly CellOutput[],
    private readonly faces: readonly Face[],
    private readonly all: readonly AdsorbentForms[],
  ) {
    const { cell } = setting;
    this.charge = FARADAY * all.reduce((sum, { adsorbent }) => sum + molesOn(cell, adsorbent), 0);
    this.exchanged = this.charge * slowestPaceOf(cell);
    this.largest = new Float64Array(setting.adsorbates.length);
    this.owners = outputs.map(({ kind }) => setting.adsorbates.findIndex(({ name }) => coverageKind(name) === kind));
  }

  add(values: Float64Array): void {
    const { owners, largest } = this;
    for (let k = 0; k < owners.length; k++)
      if (owners[k] >= 0) largest[owners[k]] = Math.max(largest[owners[k]], Math.abs(values[k]) || 0);
  }

  addField(on: Discretisation, x: Float64Array): void {
    for (const [k, field] of this.setting.fields.entries())
      this.largest[k] = Math.max(this.largest[k], ...on.range(field, x).map(Math.abs));
    for (const forms of this.all) this.exchanged = Math.max(this.exchanged, forms.exchanged(on, x));
  }

  write(scales: Float64Array): void {
    const { cell, fields } = this.setting;
    const least = Math.min(1, ROUNDING / cell.tolerance);
    // At equilibrium a current is only the rounding of rates that cancel.
    const noise = ROUNDING * this.exchanged;
    for (const [k, { kind, owner = 0 }] of this.outputs.entries()) {
      const adsorbate = this.owners[k];
      if (adsorbate >= 0) scales[k] = Math.max(this.largest[adsorbate], least * (fields[adsorbate].scale ?? 0));
      if (kind === CHARGE_PASSED && Number.isFinite(scales[k])) scales[k] = Math.max(scales[k], least * this.charge);
      const area = kind === "density" ? this.faces[owner].surface.area : CURRENTS.includes(kind) ? 1 : Number.NaN;
      if (scales[k] * area < noise) scales[k] = Number.POSITIVE_INFINITY;
    }
  }
}
