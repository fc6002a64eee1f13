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
import type { StateVariables } from "../local/coupling.ts";
import type { Property } from "../model.ts";
import { ohmicDrop } from "./ohmic-drop.ts";
import { retested } from "./retested.ts";

/** A constant film that is at least this part of the solution's resistance is a safe pivot. */
const LEAST_PIVOT = 1e-3;

/**
 * In V. All terms are linear in the current density, so it takes the scale of what this would drive. On a smaller one, its
 * rounding in the tiny elements at a bare rim would look to Newton's method like a failure to converge.
 */
const LARGE_VOLTAGE = 1000;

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
    this.current = field(`${name} film current`, {
      ...place,
      scale: LARGE_VOLTAGE / (resistances[0] + resistances[1]),
    });
    this.inner = equilibrium === undefined ? field(`${name} under the film`, { ...place, scale: thermal }) : undefined;
    this.within = [potentials[0], this.inner ?? potentials[1]];
  }

  /** The film's equations, with the terms of the laws and the double layer that it covers. */
  around(covered: readonly Term[]): Term[] {
    const { inner, current } = this;
    if (!inner) return this.constraint();
    // Sparse factors do not pivot. This way each unknown's own equation has it with a factor of 1, whatever R and the laws are.
    return [
      ...covered.map((term) => (term.kind === "form" ? retested(term, inner, current) : term)),
      ...this.link(inner),
    ];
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
  private link(inner: Field): WeakForm[] {
    const { over, potentials, area = 1 } = this.surface;
    const [E, M, J, N] = [1, 2, 3, 4];
    const integrand: Integrand = ({ x, y, value, level, deviation }, residual, jacobian) => {
      const wetted = valueAt(area, x, y);
      residual[E] = wetted * value[J];
      residual[J] = -residual[E];
      residual[M] = level[M] - level[E] + (deviation[M] - deviation[E]);
      jacobian[E * N + J] = wetted;
      jacobian[J * N + J] = -wetted;
      jacobian[M * N + E] = -1;
      jacobian[M * N + M] = 1;
    };
    return [
      weakForm({ over, of: [...potentials, inner, this.current], integrand, linear: true }),
      ohmicDrop(this.resistance, over, [potentials[0], this.current, inner], 1, this.state),
    ];
  }

  /** ∫ j (v_E − v_φ) + (E − φ − equilibrium − R j) v_j. */
  private constraint(): WeakForm[] {
    const { over, potentials, equilibrium = 0, resistances } = this.surface;
    const [PHI, E, J, N] = [0, 1, 2, 3];
    const integrand: Integrand = ({ x, y, value, level, deviation }, residual, jacobian) => {
      residual[PHI] = -value[J];
      residual[E] = value[J];
      residual[J] = level[E] - level[PHI] - valueAt(equilibrium, x, y) + (deviation[E] - deviation[PHI]);
      jacobian[PHI * N + J] = jacobian[J * N + PHI] = -1;
      jacobian[E * N + J] = jacobian[J * N + E] = 1;
    };
    const { resistance, current } = this;
    const forms = [
      weakForm({ over, of: [...potentials, current], integrand, linear: true }),
      ohmicDrop(resistance, over, [potentials[0], current, current], -1, this.state),
    ];
    if (typeof resistance === "number" && resistance > LEAST_PIVOT * resistances[0]) return forms;
    return [...forms, weakForm({ over, of: [current], integrand() {}, linear: true, isPivoted: true })];
  }
}
