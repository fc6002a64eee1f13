import { type Integral, integral } from "../../forms/quantities.ts";
import {
  type Field,
  type FieldOptions,
  field,
  type Integrand,
  type Operand,
  type Support,
  type Term,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import { Coupling, type StateVariables } from "../local/coupling.ts";
import { boundTo } from "../local/model.ts";
import type { Property } from "../model.ts";
import { retested } from "./retested.ts";

/** A constant film that is at least this part of the solution's resistance is a safe pivot. */
const LEAST_PIVOT = 1e-3;

/**
 * Beside a corner, a mesh undershoots the zero at which a film starts. A negative resistance would draw ever more current
 * there and run away, so it counts as none.
 */
function ohmsAt(resistance: Property, x: number, y: number): number {
  return Math.max(0, valueAt(resistance, x, y));
}

/** The surface that a film covers. */
export interface Covered {
  readonly name: string;
  readonly over: Support;
  /** Where the film's unknowns live. */
  readonly place: FieldOptions;
  /** Of the solution and of the metal. */
  readonly potentials: readonly [Operand, Operand];
  /** The surface in a unit of the support: 1 on an edge, the area per volume in a porous region. */
  readonly area?: Property;
  /** E − φ with no current, if the surface has no laws and no capacitance. */
  readonly equilibrium?: Property;
  /** RT/F, and about what the solution and the film resist with at first, in Ω m². */
  readonly thermal: number;
  readonly resistances: readonly [solution: number, film: number];
}

/**
 * A resistance R in series with a surface's laws and double layer. Those see a potential m in place of the metal's E, and
 * their whole current density I is an unknown j of its own:
 *
 *     j = I(m − φ),    m = E − R j.
 *
 * Nothing is divided by R, so it may be zero, and storage stays linear however R changes. With no laws and no double layer, m
 * is φ plus the equilibrium potential, and j is the multiplier of that constraint.
 */
export class Film {
  /** From the metal into the solution, charging included. */
  readonly current: Field;
  /** The potentials between which the laws and the double layer lie. */
  readonly within: readonly [Operand, Operand];
  private readonly inner: Field | undefined;

  constructor(
    readonly resistance: Property,
    readonly surface: Covered,
    private readonly state: StateVariables,
  ) {
    const { name, place, potentials, equilibrium, thermal, resistances } = surface;
    this.current = field(`${name} film current`, { ...place, scale: thermal / (resistances[0] + resistances[1]) });
    this.inner = equilibrium === undefined ? field(`${name} under the film`, { ...place, scale: thermal }) : undefined;
    this.within = [potentials[0], this.inner ?? potentials[1]];
  }

  /** The film's equations, with the terms of the laws and the double layer that it covers. */
  around(covered: readonly Term[]): Term[] {
    const { inner, current } = this;
    if (!inner) return this.constraint();
    // Sparse factors do not pivot. This way each unknown's own equation has it with a factor of 1, whatever R and the laws are.
    return [...covered.map((term) => (term.kind === "form" ? retested(term, inner, current) : term)), this.link(inner)];
  }

  /** The current density times `sign`, per unit of the support. */
  density(over: Support, sign = 1): Integral {
    const { potentials, area = 1 } = this.surface;
    return integral({
      over,
      of: [...potentials, this.current],
      ratesRead: 0,
      integrand({ x, y, value }, gradient) {
        gradient[2] = sign * valueAt(area, x, y);
        return gradient[2] * value[2];
      },
    });
  }

  /** E − φ, across the film and all that it covers. */
  drop(over: Support): Integral {
    return integral({
      over,
      of: this.surface.potentials,
      integrand({ level, deviation }, gradient) {
        gradient[0] = -1;
        gradient[1] = 1;
        return level[1] - level[0] + (deviation[1] - deviation[0]);
      },
    });
  }

  /** ∫ j (v_E − v_j) + (m − E + R j) v_m. */
  private link(inner: Field): WeakForm {
    const { over, potentials, area = 1 } = this.surface;
    const coupling = new Coupling(this.state);
    const resistance = boundTo(coupling, this.resistance);
    const [E, M, J, N] = [1, 2, 3, 4];
    const integrand: Integrand = ({ x, y, value, level, deviation }, residual, jacobian) => {
      const wetted = valueAt(area, x, y);
      const ohms = ohmsAt(resistance, x, y);
      residual[E] = wetted * value[J];
      residual[J] = -residual[E];
      residual[M] = level[M] - level[E] + (deviation[M] - deviation[E]) + ohms * value[J];
      jacobian[E * N + J] = wetted;
      jacobian[J * N + J] = -wetted;
      jacobian[M * N + E] = -1;
      jacobian[M * N + M] = 1;
      jacobian[M * N + J] = ohms;
    };
    return coupling.form(weakForm({ over, of: [...potentials, inner, this.current], integrand, linear: true }));
  }

  /** ∫ j (v_E − v_φ) + (E − φ − equilibrium − R j) v_j. */
  private constraint(): WeakForm[] {
    const { over, potentials, equilibrium = 0, resistances } = this.surface;
    const coupling = new Coupling(this.state);
    const resistance = boundTo(coupling, this.resistance);
    const [PHI, E, J, N] = [0, 1, 2, 3];
    const integrand: Integrand = ({ x, y, value, level, deviation }, residual, jacobian) => {
      const ohms = ohmsAt(resistance, x, y);
      residual[PHI] = -value[J];
      residual[E] = value[J];
      residual[J] =
        level[E] - level[PHI] - valueAt(equilibrium, x, y) + (deviation[E] - deviation[PHI]) - ohms * value[J];
      jacobian[PHI * N + J] = jacobian[J * N + PHI] = -1;
      jacobian[E * N + J] = jacobian[J * N + E] = 1;
      jacobian[J * N + J] = -ohms;
    };
    const form = coupling.form(weakForm({ over, of: [...potentials, this.current], integrand, linear: true }));
    if (typeof resistance === "number" && resistance > LEAST_PIVOT * resistances[0]) return [form];
    return [form, weakForm({ over, of: [this.current], integrand() {}, linear: true, isPivoted: true })];
  }
}
