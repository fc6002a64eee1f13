import { type Integral, integral } from "../../forms/quantities.ts";
import { type Operand, type Site, type Support, valueAt, type WeakForm, weakForm } from "../../forms/terms.ts";
import type { Electrode, Property, Reaction } from "../model.ts";
import type { Clock } from "./clock.ts";
import { type Flow, isLinear, type Law, lawOf, restPotential, sumOfLaws } from "./kinetics.ts";

export type Interface = Pick<Electrode, "reactions" | "capacitance">;

function setCoupling(current: number, slope: number, residual: Float64Array, jacobian: Float64Array): void {
  residual[0] = -current;
  residual[1] = current;
  jacobian[0] = slope;
  jacobian[1] = -slope;
  jacobian[2] = -slope;
  jacobian[3] = slope;
}

/** The current that crosses from a metal into a solution, by reactions and by charging the double layer. */
export class Exchange {
  private readonly law: Law;
  private readonly flow: Flow = { current: 0.5, slope: 0.5 };

  constructor(
    readonly surface: Interface,
    private readonly temperature: number,
    private readonly clock: Clock,
    readonly over: Support,
    /** The potentials of the solution and of the metal. */
    private readonly of: readonly [Operand, Operand],
  ) {
    this.law = sumOfLaws(surface.reactions, temperature);
  }

  /** ∫ i(E − φ) (v_E − v_φ). */
  reaction(): WeakForm[] {
    const { over, of, law, surface } = this;
    if (surface.reactions.length === 0) return [];
    const integrand = (at: Site, residual: Float64Array, jacobian: Float64Array): void => {
      const { current, slope } = this.run(law, at);
      setCoupling(current, slope, residual, jacobian);
    };
    return [weakForm({ over, of, integrand, linear: surface.reactions.every(isLinear), symmetric: true })];
  }

  /** ∫ C ∂(E − φ)/∂t (v_E − v_φ). */
  storage(capacitance = this.surface.capacitance): WeakForm[] {
    if (!capacitance) return [];
    const integrand = ({ x, y, level, deviation }: Site, residual: Float64Array, jacobian: Float64Array): void => {
      const value = valueAt(capacitance.value, x, y);
      setCoupling(value * (level[1] - level[0] + (deviation[1] - deviation[0])), value, residual, jacobian);
    };
    return [weakForm({ over: this.over, of: this.of, integrand, symmetric: true, timeOrder: capacitance.alpha })];
  }

  /** The charge that the double layer holds at rest, beyond what a uniform E − φ would give. */
  restCharge(uniform: number): WeakForm[] {
    const { capacitance } = this.surface;
    if (!capacitance) return [];
    const integrand = ({ x, y }: Site, residual: Float64Array, jacobian: Float64Array): void => {
      setCoupling(valueAt(capacitance.value, x, y) * ((this.rest(x, y) ?? uniform) - uniform), 0, residual, jacobian);
    };
    return [weakForm({ over: this.over, of: this.of, integrand, linear: true, symmetric: true })];
  }

  /** The E − φ at which no current flows; null if the laws have none. */
  rest(x: number, y: number): number | null {
    return this.surface.reactions.length === 0 ? 0 : restPotential(this.law, this.meanEquilibrium(x, y), x, y);
  }

  meanEquilibrium(x: number, y: number): number {
    const { reactions } = this.surface;
    return reactions.reduce((sum, { equilibrium }) => sum + valueAt(equilibrium, x, y) / reactions.length, 0);
  }

  /** The whole current, charging included, times `sign`. */
  current(over: Support, sign = 1): Integral {
    const capacitance: Property = this.surface.capacitance?.value ?? 0;
    return integral({
      over,
      of: this.of,
      integrand: (at, gradient) => {
        const { current, slope } = this.run(this.law, at);
        const stored = valueAt(capacitance, at.x, at.y);
        gradient[1] = sign * (slope + this.clock.shift * stored);
        gradient[0] = -gradient[1];
        return sign * (current + stored * (at.rate[1] - at.rate[0]));
      },
    });
  }

  /** The currents of some reactions, each times a factor. */
  partial(over: Support, reactions: readonly Reaction[], factor: (reaction: Reaction) => number = () => 1): Integral {
    const laws = reactions.map((reaction) => lawOf(reaction, this.temperature));
    const factors = reactions.map(factor);
    return integral({
      over,
      of: this.of,
      integrand: (at, gradient) => {
        let total = 0;
        for (let k = 0; k < laws.length; k++) {
          const { current, slope } = this.run(laws[k], at);
          total += factors[k] * current;
          gradient[1] += factors[k] * slope;
        }
        gradient[0] = -gradient[1];
        return total;
      },
    });
  }

  /** E − φ less an offset, times `sign`. */
  drop(over: Support, sign = 1, offset = 0): Integral {
    return integral({
      over,
      of: this.of,
      integrand({ level, deviation }, gradient) {
        gradient[0] = -sign;
        gradient[1] = sign;
        return sign * (level[1] - level[0] - offset + (deviation[1] - deviation[0]));
      },
    });
  }

  private run(law: Law, { x, y, level, deviation }: Site): Flow {
    const { flow } = this;
    flow.current = 0;
    flow.slope = 0;
    law(level[1] - level[0], deviation[1] - deviation[0], x, y, flow);
    return flow;
  }
}
