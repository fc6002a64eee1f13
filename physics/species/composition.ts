import type { Site } from "../../forms/terms.ts";
import { Mixture } from "./equilibria/mixture.ts";
import type { SpeciesFields } from "./fields.ts";
import type { Phase } from "./media/phases.ts";
import { ARGUMENT, type Dependence, newArguments, writeInputs } from "./model.ts";
import type { Regularisation } from "./regularisation.ts";

/** Below this part of its scale a nonlinear rate goes on along its tangent, so that an undershoot does no harm. */
const FLOOR_SHARE = 1e-12;

/** This part of its scale stands for none of a species, where a rate may take its logarithm. */
const LEAST_CONCENTRATION = 1e-100;
/** In V: the step of a difference by η. */
const ETA_STEP = 1e-9;

type Floors = { readonly now: Pick<Regularisation["now"], "floors" | "floorless"> };

/** The concentrations at one point, and the rates that they give. Each term or output has its own, which it reuses. */
export class Composition {
  readonly concentrations: Float64Array;
  /** The derivatives of the last rate, by species and by η. */
  readonly slopes: Float64Array;
  etaSlope = 0;
  /** Under equilibria, it finds the concentrations from the fields. */
  readonly mixture: Mixture | undefined;
  /** That of the place where it was last loaded. */
  phase: Phase;
  private readonly values: Float64Array;

  constructor(
    private readonly unknowns: SpeciesFields,
    private readonly regularisation: Floors = { now: { floors: 1, floorless: false } },
  ) {
    this.phase = unknowns.free;
    this.concentrations = this.phase.rest.slice();
    this.slopes = new Float64Array(unknowns.species.length);
    this.mixture = unknowns.hasEquilibria ? new Mixture(unknowns) : undefined;
    this.values = newArguments(unknowns.species.length);
  }

  /** Takes some concentrations, which are those at rest by default, the time at which rates are read, and a region or else the bulk. */
  set(concentrations?: ArrayLike<number>, t = 0, region = -1): this {
    this.phase = this.unknowns.phases[region] ?? this.unknowns.free;
    this.concentrations.set(concentrations ?? this.phase.rest);
    this.mixture?.rest(region);
    this.values[ARGUMENT.T] = t;
    return this;
  }

  /** Takes the concentrations that a place has at t = 0. */
  startAt(x: number, y: number, region: number): this {
    return this.set(this.unknowns.start.at(x, y, region), 0, region);
  }

  /** Takes the concentrations from a site whose operands, from `first` on and `stride` apart, are the fields. Clears the slopes. */
  load(at: Site, first: number, stride = 1, region = at.region): void {
    const { concentrations, slopes, mixture } = this;
    const { solved, phases } = this.unknowns;
    const { value } = at;
    this.phase = phases[region];
    const { rest, balancing, weights, shares } = this.phase;
    mixture?.solve(value, first, stride, region);
    const known = mixture ? mixture.concentrations : rest;
    for (let k = 0; k < known.length; k++) {
      concentrations[k] = known[k];
      slopes[k] = 0;
    }
    this.values[ARGUMENT.T] = at.t;
    if (mixture) return;
    for (let f = 0; f < shares.length; f++) {
      if (f < solved.length) concentrations[solved[f]] += weights[f] * value[first + stride * f];
      if (balancing >= 0) concentrations[balancing] += shares[f] * value[first + stride * f];
    }
  }

  /** The derivative of the last rate by one field. */
  slopeBy(f: number): number {
    const { solved } = this.unknowns;
    const { slopes, mixture } = this;
    const { balancing, weights, shares } = this.phase;
    if (f === solved.length) return shares[f] * slopes[balancing];
    if (!mixture) return weights[f] * slopes[solved[f]] + (balancing < 0 ? 0 : shares[f] * slopes[balancing]);
    const byField = mixture.slopes;
    let sum = 0;
    for (let k = 0; k < slopes.length; k++) sum += slopes[k] * byField[k * solved.length + f];
    return sum;
  }

  /** Returns a rate, and leaves its derivatives in `slopes` and `etaSlope`. */
  evaluate(rate: Dependence, eta: number, x: number, y: number): number {
    const { value, byEta, bySpecies, linear, signed } = rate;
    const { values, concentrations, slopes } = this;
    const { floors, floorless } = this.regularisation.now;
    const { scales, steep, cell } = this.unknowns;
    // A rate that is infinitely steep at zero gets a higher floor, at a concentration too small to affect the tolerance.
    const trace =
      floors *
      (steep.size > 0 && steep.has(rate.unbound ?? rate) ? Math.max(FLOOR_SHARE, 0.01 * cell.tolerance) : FLOOR_SHARE);
    values[ARGUMENT.ETA] = eta;
    values[ARGUMENT.X] = x;
    values[ARGUMENT.Y] = y;
    writeInputs(rate, x, y, values);
    for (let k = 0; k < slopes.length; k++) {
      values[ARGUMENT.SPECIES + k] =
        linear || signed ? concentrations[k] : Math.max(concentrations[k], trace * scales[k]);
    }
    let total = value(values);
    this.etaSlope = byEta(values);
    for (let k = 0; k < slopes.length; k++) {
      const slope = bySpecies[k];
      slopes[k] = slope ? slope(values) : 0;
      const below = concentrations[k] - values[ARGUMENT.SPECIES + k];
      if (!slope || below === 0) continue;
      total += slopes[k] * below;
      // The tangent itself turns with η. Newton's method stalls at a depleted surface if it is not told.
      values[ARGUMENT.ETA] = eta + ETA_STEP;
      this.etaSlope += (below * (slope(values) - slopes[k])) / ETA_STEP;
      values[ARGUMENT.ETA] = eta;
    }
    return floorless && !linear && !signed ? this.withoutFloors(rate) : total;
  }

  /** The last rate's own value. Only a negative concentration, which is an error of the mesh, keeps to the tangent. */
  private withoutFloors({ value }: Dependence): number {
    const { values, concentrations, slopes } = this;
    const { scales } = this.unknowns;
    let undershoot = 0;
    for (let k = 0; k < slopes.length; k++) {
      values[ARGUMENT.SPECIES + k] = Math.max(concentrations[k], LEAST_CONCENTRATION * scales[k]);
      undershoot += slopes[k] * Math.min(0, concentrations[k]);
    }
    return value(values) + undershoot;
  }
}
