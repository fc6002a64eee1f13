import { affine, PointwiseList } from "../../forms/pointwise.ts";
import { type Integral, integral } from "../../forms/quantities.ts";
import {
  type Coefficient,
  type Field,
  type Integrand,
  linearEquation,
  type Operand,
  type Scalar,
  type Support,
  unknownOf,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import type { StateVariables } from "../local/coupling.ts";
import { PLACE } from "../local/model.ts";
import { ChargeIntegral } from "./integral.ts";
import { initialArguments, type VaryingCapacitance } from "./model.ts";

/**
 * A double layer whose capacitance varies. What is stored must be linear in the unknowns, so its charge q is a field of its
 * own. The current is ∂q/∂t, which conserves charge whatever makes q change.
 */
export class VaryingLayer {
  readonly charge: Field | Scalar;

  constructor(
    private readonly varying: VaryingCapacitance,
    private readonly state: StateVariables,
    private readonly over: Support,
    /** Of the solution and of the metal. */
    private readonly potentials: readonly [Operand, Operand],
    /** The surface in a unit of the support. */
    private readonly area: Coefficient,
  ) {
    this.charge = unknownOf(state.of(varying.charge).of[0]);
  }

  /** ∫ ∂q/∂t (v_E − v_φ). */
  storage(): WeakForm {
    const integrand: Integrand = ({ x, y, value }, residual, jacobian) => {
      const area = valueAt(this.area, x, y);
      residual[0] = -area * value[2];
      residual[1] = area * value[2];
      jacobian[2] = -area;
      jacobian[5] = area;
    };
    return weakForm({ over: this.over, of: [...this.potentials, this.charge], integrand, timeOrder: 1 });
  }

  /** q = ∫ C d(E − φ). */
  equation(): WeakForm {
    const { varying, state } = this;
    const { variables } = varying.formula;
    const sources = variables.map((each) => (each.kind === "E" ? affine(0, []) : state.of(each)));
    const list = new PointwiseList(sources, [...this.potentials, this.charge]);
    const charge = new ChargeIntegral(varying);
    const values = new Float64Array(PLACE.VARIABLES + variables.length);
    const row = 2 * list.of.length;
    const integrand: Integrand = (at, residual, jacobian) => {
      const { x, y, level, deviation } = at;
      const wantsJacobian = at.wantsJacobian !== false;
      list.load(at, wantsJacobian);
      values[PLACE.X] = x;
      values[PLACE.Y] = y;
      values.set(list.values, PLACE.VARIABLES);
      const area = valueAt(this.area, x, y);
      const drop = level[1] - level[0] + (deviation[1] - deviation[0]);
      residual[2] = area * (at.value[2] - charge.at(drop, values, wantsJacobian));
      const { capacitance } = charge;
      if (!(capacitance > 0 && Number.isFinite(capacitance))) {
        const copy = values.slice();
        state.invalid = () => varying.outOfRange(capacitance, copy);
      }
      if (!wantsJacobian) return;
      jacobian[row] = area * capacitance;
      jacobian[row + 1] = -area * capacitance;
      jacobian[row + 2] = area;
      for (let k = 0; k < variables.length; k++) list.addGradient(k, -area * charge.slopes[k], jacobian, row);
    };
    return weakForm({ over: this.over, of: list.of, integrand, kinked: true });
  }

  /** q in the initial state, at some E − φ. */
  chargeAt(drop: number, x: number, y: number): number {
    return new ChargeIntegral(this.varying).at(drop, initialArguments(this.varying.formula, drop, x, y), false);
  }

  /** Adds the metal's charge on part of the surface, times `sign`, to an equation. */
  total(row: Scalar, sign: number, over: Support): WeakForm {
    return linearEquation(row, [[(x, y) => sign * valueAt(this.area, x, y), this.charge]], 0, over);
  }

  /** The current of some laws, with the charging current times a factor. */
  addedTo(laws: Integral, factor: number): Integral {
    const list = new PointwiseList([laws, affine(0, [[1, this.charge]])]);
    const place = list.of.indexOf(this.charge);
    return integral({
      over: laws.over,
      of: list.of,
      integrand: (at, gradient) => {
        const stored = factor * valueAt(this.area, at.x, at.y);
        list.load(at);
        list.addGradient(0, 1, gradient);
        gradient[place] += (at.shift ?? 0) * stored;
        return list.values[0] + stored * at.rate[place];
      },
    });
  }
}
