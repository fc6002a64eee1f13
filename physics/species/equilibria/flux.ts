import { type Site, valueAt } from "../../../forms/terms.ts";
import { isZero } from "../../../solvers/numerics/dot.ts";
import type { Mobilities } from "../model.ts";
import type { Solutes } from "../solutes.ts";
import type { Mixture } from "./mixture.ts";

/** The bend of a species below this part of its component's scale is left out of the Jacobian, where it would be rounding. */
const LEAST_BENDING = 1e-12;

/** Where a term has each field, the x-derivative of each, and that of the potential. Each y-derivative follows its x. */
export interface Places {
  readonly values: readonly number[];
  readonly gradients: readonly number[];
  /** Absent if nothing migrates. */
  readonly potential?: number;
}

/** Sums of the diffusion and migration of species under equilibria, with their derivatives. Each term has its own. */
export class FluxSum {
  /** The caller sets these. The sum is Σ (diffusing · ∇c + drifting · c ∇φ). */
  readonly diffusing: Float64Array;
  readonly drifting: Float64Array;
  /** At the point last loaded: each species' diffusivity, and that times zF/RT. */
  readonly diffusivities: Float64Array;
  readonly mobilities: Float64Array;
  /** The concentration with which each species migrates, and its derivative by the true one. */
  readonly drifts: Float64Array;
  private readonly driftSlopes: Float64Array;
  private readonly byField: Float64Array;
  private readonly weighted: readonly Float64Array[];
  private readonly least: readonly number[];

  constructor(
    private readonly solutes: Solutes,
    private readonly mixture: Mixture,
    private readonly places: Places,
    private readonly given: Mobilities,
  ) {
    const { species, solved, components, fields } = solutes;
    const vector = (): Float64Array => new Float64Array(species.length);
    [this.diffusing, this.drifting, this.diffusivities, this.mobilities] = [vector(), vector(), vector(), vector()];
    [this.drifts, this.driftSlopes] = [vector(), vector()];
    this.byField = new Float64Array(solved.length);
    this.weighted = solved.map((primary) => components.weightedCountsOf(primary));
    this.least = species.map((_, k) => {
      const holders = fields.filter((_, f) => this.weighted[f][k] !== 0);
      return LEAST_BENDING * Math.min(solutes.scales[k], ...holders.map(({ scale = 1 }) => scale));
    });
  }

  /** The mixture must be at this site. An ion migrates as |c|, rounded off below the part `floor` of its bulk. */
  load({ x, y, region }: Site, floor?: number): void {
    const { diffusivities, mobilities, drifts, driftSlopes } = this;
    const { species, phases } = this.solutes;
    const thermal = valueAt(this.given.thermal, x, y);
    for (let k = 0; k < species.length; k++) {
      const { charge } = species[k];
      const bulk = phases[region].rest[k];
      const c = this.mixture.concentrations[k];
      diffusivities[k] = valueAt(this.given.diffusivities[region][k], x, y);
      mobilities[k] = (charge * diffusivities[k]) / thermal;
      drifts[k] = floor !== undefined && bulk > 0 ? Math.sqrt(c * c + (floor * bulk) ** 2) : c;
      driftSlopes[k] = drifts[k] === c ? 1 : c / drifts[k];
    }
  }

  /** The sum along a direction. Its derivatives by the operands are added to `gradient`, from `offset` on. */
  along({ value }: Site, dx: number, dy: number, gradient?: Float64Array, offset = 0): number {
    const { diffusing, drifting, drifts, driftSlopes, byField } = this;
    const { values, gradients, potential } = this.places;
    const size = byField.length;
    const field = potential === undefined ? 0 : dx * value[potential] + dy * value[potential + 1];
    let conducting = 0;
    for (let k = 0; k < drifts.length; k++) conducting += drifting[k] * drifts[k];
    let total = conducting * field;
    const diffuses = !isZero(diffusing);
    if (!diffuses && !gradient) return total;
    const { slopes } = this.mixture;
    for (let f = 0; f < size; f++) {
      byField[f] = 0;
      for (let k = 0; k < drifts.length; k++) byField[f] += diffusing[k] * slopes[k * size + f];
      total += byField[f] * (dx * value[gradients[f]] + dy * value[gradients[f] + 1]);
    }
    if (!gradient) return total;
    if (potential !== undefined) {
      gradient[offset + potential] += conducting * dx;
      gradient[offset + potential + 1] += conducting * dy;
    }
    for (let f = 0; f < size; f++) {
      gradient[offset + gradients[f]] += byField[f] * dx;
      gradient[offset + gradients[f] + 1] += byField[f] * dy;
    }
    for (let k = 0; k < drifts.length; k++) {
      const factor = drifting[k] * driftSlopes[k] * field + (diffuses ? this.bendOf(k, value, dx, dy) : 0);
      for (let f = 0; f < size; f++) gradient[offset + values[f]] += factor * slopes[k * size + f];
    }
    return total;
  }

  /**
   * How the diffusion in the sum changes with one species' concentration, at fixed gradients of the fields. Since ln c is
   * linear in the potentials of the components, that is ∇c/c times the part of its weight that the fields do not carry.
   */
  private bendOf(k: number, value: Float64Array, dx: number, dy: number): number {
    const { diffusing, byField, weighted } = this;
    const { gradients } = this.places;
    const { slopes, concentrations, neutralising, bends } = this.mixture;
    if (!bends[k]) return 0;
    let weight = diffusing[k];
    let slope = 0;
    let byCharge = 0;
    for (let f = 0; f < byField.length; f++) {
      weight -= byField[f] * weighted[f][k];
      slope += slopes[k * byField.length + f] * (dx * value[gradients[f]] + dy * value[gradients[f] + 1]);
    }
    for (let l = 0; l < diffusing.length; l++) byCharge += diffusing[l] * neutralising[l];
    return ((weight - byCharge * this.solutes.species[k].charge) * slope) / (concentrations[k] + this.least[k]);
  }
}
