import {
  type Coefficient,
  derivative,
  type Operand,
  type Site,
  type Support,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import { justBefore } from "../../solvers/time/index.ts";
import type { StateVariables } from "../local/coupling.ts";
import { FormulasAtPoint } from "../local/formula.ts";
import { type LocalFormula, PLACE, type Variable } from "../local/model.ts";
import type { LocalVariables } from "../local/variables.ts";
import type { Cell } from "../model.ts";
import type { Balance, Given, Place } from "./model.ts";
import { supportOf } from "./places.ts";
import { type FieldUnknown, seenAt } from "./unknowns.ts";

/** A mesh may undershoot zero, so a diffusion counts as negative below this part of its initial value, or else of its largest. */
const UNDERSHOOT = 1e-3;

/** What the terms of every field share. */
export interface Setting {
  readonly cell: Cell;
  readonly variables: LocalVariables;
  readonly state: StateVariables;
  /** Whether a variable is an affine function of the unknowns. */
  isAffine(variable: Variable): boolean;
}

/** The same formula, which notes or throws if it leaves its range. A diffusion comes with its `initial` value. */
export function checked(state: StateVariables, given: Given, initial?: Coefficient): LocalFormula {
  let largest = 0;
  const evaluate: Given["evaluate"] = (values, slopes) => {
    const value = given.evaluate(values, slopes);
    if (value > largest) largest = value;
    const isNegative =
      initial !== undefined &&
      value < 0 &&
      value < -UNDERSHOOT * (valueAt(initial, values[PLACE.X], values[PLACE.Y]) || largest);
    if (Number.isFinite(value) && !isNegative) return value;
    if (given.variables.length === 0) throw given.outOfRange(value, values);
    const copy = values.slice();
    state.invalid = () => given.outOfRange(value, copy);
    return value;
  };
  return { ...given, evaluate };
}

/** Makes the weak forms that one field's equation is a sum of. */
export class FieldForms {
  constructor(
    readonly setting: Setting,
    readonly unknown: FieldUnknown,
  ) {}

  seenAt(place: Place): Operand {
    return seenAt(this.setting.cell, this.unknown, place);
  }

  /** ∫ (factor · u + load) v. */
  multiple(place: Place, factor: Balance["storage"], load?: (at: Site) => number): WeakForm {
    return weakForm({
      over: supportOf(place),
      of: [this.seenAt(place)],
      linear: true,
      symmetric: true,
      integrand(at, residual, jacobian) {
        jacobian[0] = valueAt(factor, at.x, at.y);
        residual[0] = jacobian[0] * at.value[0] + (load ? load(at) : 0);
      },
    });
  }

  /** ∫ (diffusion − taken) ∇u·∇v. On an edge, only the slopes along it count. */
  gradientTerm({ place, diffusion, varyingDiffusion }: Balance, taken: Balance["diffusion"]): WeakForm {
    const { field } = this.unknown;
    const leading = [this.seenAt(place), derivative(field, "x"), derivative(field, "y")];
    const formulas = varyingDiffusion ? [checked(this.setting.state, varyingDiffusion, diffusion)] : [];
    const here = new FormulasAtPoint(formulas, this.setting.variables(place), leading);
    const n = here.of.length;
    const slopes = new Float64Array(n);
    const isOnEdge = "edge" in place;
    return weakForm({
      over: supportOf(place),
      of: here.of,
      linear: !varyingDiffusion,
      symmetric: formulas.every(({ variables }) => variables.length === 0),
      kinked: varyingDiffusion?.isKinked,
      integrand(at, residual, jacobian) {
        const { x, y, value } = at;
        const nx = isOnEdge ? at.nx : 0;
        const ny = isOnEdge ? at.ny : 0;
        const wanted = at.wantsJacobian === false ? 0 : n;
        for (let j = 0; j < wanted; j++) slopes[j] = 0;
        here.load(at);
        const whole = varyingDiffusion ? here.evaluate(0, slopes) : valueAt(diffusion, x, y);
        const coefficient = whole - valueAt(taken, x, y);
        const across = nx * value[1] + ny * value[2];
        for (let row = 1; row <= 2; row++) {
          const normal = row === 1 ? nx : ny;
          const slope = value[row] - normal * across;
          residual[row] = coefficient * slope;
          for (let j = 0; j < wanted; j++) jacobian[row * n + j] = slopes[j] * slope;
          jacobian[row * n + row] += coefficient;
          jacobian[row * n + 1] -= coefficient * normal * nx;
          jacobian[row * n + 2] -= coefficient * normal * ny;
        }
      },
    });
  }

  /** ∫ factor · given · v. With `isHeld`, the field's own value is first taken from the formula. */
  load(given: Given, place: Place, over: Support, factor: number, isHeld = false): WeakForm {
    const { model } = this.unknown;
    const here = new FormulasAtPoint([checked(this.setting.state, given)], this.setting.variables(place), [
      this.seenAt(place),
    ]);
    const n = here.of.length;
    const linear = given.isLinear && !given.readsTime && given.variables.every(this.setting.isAffine);
    return weakForm({
      over,
      of: here.of,
      linear,
      symmetric: given.variables.every((each) => each === model.variable),
      kinked: !linear && (given.isKinked || "edge" in place),
      integrand(at, residual, jacobian) {
        // A held value changes only after a switch, since no mesh could hold the step that it makes on one.
        here.load(at, isHeld ? justBefore(at.t) : at.t);
        const value = here.evaluate(0, jacobian);
        residual[0] = factor * (isHeld ? value - model.base - at.value[0] : value);
        if (at.wantsJacobian === false) return;
        if (isHeld) jacobian[0] -= 1;
        for (let j = 0; j < n; j++) jacobian[j] *= factor;
      },
    });
  }

  /** A term of zero, which notes where a storage that has been divided out of the equation turns negative. */
  storageCheck(given: Given, place: Place): WeakForm {
    const { state, variables } = this.setting;
    const evaluate: Given["evaluate"] = (values) => {
      const value = given.evaluate(values);
      if (value < 0) {
        const copy = values.slice();
        state.invalid = () => given.outOfRange(value, copy);
      }
      return 0;
    };
    const here = new FormulasAtPoint([{ ...given, evaluate }], variables(place), [this.seenAt(place)]);
    const slopes = new Float64Array(here.of.length);
    return weakForm({
      over: supportOf(place),
      of: here.of,
      symmetric: true,
      integrand(at, residual) {
        here.load(at);
        residual[0] = here.evaluate(0, slopes);
      },
    });
  }
}
