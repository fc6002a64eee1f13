import { derivative, type Field, type Operand, type Site, valueAt } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Reaction } from "../model.ts";
import type { Composition } from "../species/composition.ts";
import { FluxSum } from "../species/equilibria/flux.ts";
import type { Mixture } from "../species/equilibria/mixture.ts";
import type { Mobilities } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import { isCouple } from "./laws/index.ts";

/**
 * A fast couple's current is a large constant times a tiny departure from equilibrium, which a time step or rounding may not
 * hold to many digits. What diffuses to the surface is the same current, and is well known. This blends the two, by
 * how fast each couple is against transport, in a small least-squares problem at each point.
 */
export class Supply {
  /** The gradient of each species, then that of the potential if they migrate. */
  readonly operands: readonly Operand[];
  /** For each reaction, its rate constant at the point in hand. The caller sets these. */
  readonly speeds: Float64Array;
  private readonly couples: number[];
  /** Moles of each field's component for each mole of electrons, by reaction. */
  private readonly yields: Float64Array[];
  private readonly matrix: Float64Array;
  private readonly shares: Float64Array;
  private sum: FluxSum | undefined;

  constructor(
    reactions: readonly Reaction[],
    private readonly solutes: Solutes,
    potential: Field | undefined,
    private readonly mobilities: Mobilities,
  ) {
    const fields = [...solutes.fields, ...(potential && solutes.balancing >= 0 ? [potential] : [])];
    this.operands = fields.flatMap((field) => [derivative(field, "x"), derivative(field, "y")]);
    this.couples = reactions.flatMap((reaction, k) => (isCouple(reaction) ? k : []));
    this.yields = reactions.map(({ produces }) => Float64Array.from(solutes.amountsOf((k) => produces?.[k] ?? 0)));
    this.speeds = new Float64Array(reactions.length);
    this.matrix = new Float64Array(this.couples.length ** 2);
    this.shares = new Float64Array(this.couples.length);
  }

  /**
   * For the sum of the reactions' currents times `factors`: moves part of each factor onto the supply, in place, and
   * returns the supply's part. Its operands begin at `first`.
   */
  blend(at: Site, here: Composition, first: number, factors: Float64Array, gradient: Float64Array): number {
    const { solutes, couples, yields, shares } = this;
    this.solveShares(factors);
    const potential = first + 2 * solutes.fields.length;
    const sum = here.mixture && this.sumAt(at, here.mixture, first);
    let total = 0;
    for (let f = 0; f < solutes.fields.length; f++) {
      let weight = 0;
      for (let r = 0; r < couples.length; r++) weight += shares[r] * yields[couples[r]][f];
      for (let k = 0; k < yields.length; k++) factors[k] -= weight * yields[k][f];
      if (sum) {
        for (let k = 0; k < sum.diffusing.length; k++) {
          sum.diffusing[k] += FARADAY * weight * solutes.counts[f][k] * sum.diffusivities[k];
          sum.drifting[k] += FARADAY * weight * solutes.counts[f][k] * sum.mobilities[k];
        }
        continue;
      }
      const { charge } = solutes.species[solutes.solved[f]];
      const diffusivity = valueAt(this.mobilities.diffusivities[at.region][solutes.solved[f]], at.x, at.y);
      const diffuses = FARADAY * weight * here.phase.weights[f] * diffusivity;
      const thermal = valueAt(this.mobilities.thermal, at.x, at.y);
      const drifts = (diffuses * charge * here.concentrations[solutes.solved[f]]) / thermal;
      for (let axis = 0; axis < 2; axis++) {
        const normal = axis === 0 ? at.nx : at.ny;
        gradient[first + 2 * f + axis] += diffuses * normal;
        total += diffuses * normal * at.value[first + 2 * f + axis];
        if (charge === 0) continue;
        gradient[potential + axis] += drifts * normal;
        gradient[first - solutes.fields.length + f] +=
          (diffuses * charge * normal * at.value[potential + axis]) / thermal;
        total += drifts * normal * at.value[potential + axis];
      }
    }
    return sum ? sum.along(at, at.nx, at.ny, gradient) : total;
  }

  /** Under equilibria, the sum of the species' fluxes at a site, with no weights yet. */
  private sumAt(at: Site, mixture: Mixture, first: number): FluxSum {
    const { fields } = this.solutes;
    if (!this.sum) {
      const places = {
        values: fields.map((_, f) => first - fields.length + f),
        gradients: fields.map((_, f) => first + 2 * f),
        potential: this.operands.length > 2 * fields.length ? first + 2 * fields.length : undefined,
      };
      this.sum = new FluxSum(this.solutes, mixture, places, this.mobilities);
    }
    this.sum.load(at);
    this.sum.diffusing.fill(0);
    this.sum.drifting.fill(0);
    return this.sum;
  }

  private solveShares(factors: Float64Array): void {
    const { couples, yields, matrix, shares, speeds, solutes } = this;
    const { transportSpeed } = solutes.regularisation;
    const n = couples.length;
    for (let r = 0; r < n; r++) {
      shares[r] = factors[couples[r]];
      for (let q = 0; q < n; q++) {
        let sum = 0;
        for (let f = 0; f < solutes.fields.length; f++) sum += yields[couples[r]][f] * yields[couples[q]][f];
        // An error in a concentration enters the law times its rate constant, and the supply times the speed of
        // transport. Each of the two is weighed by the inverse square of its factor.
        matrix[r * n + q] =
          q === r ? sum * (1 + (transportSpeed / (speeds[couples[r]] + 1e-30 * transportSpeed)) ** 2) : sum;
      }
    }
    for (let r = 0; r < n; r++) {
      for (let q = 0; q < n; q++) {
        if (q === r) continue;
        const factor = matrix[q * n + r] / matrix[r * n + r];
        for (let j = r; j < n; j++) matrix[q * n + j] -= factor * matrix[r * n + j];
        shares[q] -= factor * shares[r];
      }
    }
    for (let r = 0; r < n; r++) shares[r] /= matrix[r * n + r];
  }
}
