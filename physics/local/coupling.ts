import { cached } from "../../base/cached.ts";
import type { InputError } from "../../base/errors.ts";
import { type Pointwise, PointwiseList } from "../../forms/pointwise.ts";
import type { Integral } from "../../forms/quantities.ts";
import { isAlongEdges } from "../../forms/selection.ts";
import { type Integrand, type Site, valueAt, type WeakForm } from "../../forms/terms.ts";
import type { LocalState, Reading, Variable } from "./model.ts";

/** A shift is this part of the range over which the properties change much. It balances rounding against truncation. */
const SHIFT = 2e-6;
/** What those two then leave in a derivative, at most, where a law is as steep as exp(30 η). */
export const DERIVATIVE_ERROR = 1e-8;

/** The fields and species of a cell, as all its couplings share them. */
export interface StateVariables {
  /** One of them at a point, with the change in it over which nonlinear terms bend. */
  of(variable: Variable): Pointwise & { readonly scale: number };
  /** Explains the latest value that a property had outside its range. */
  invalid?: () => InputError;
}

class Followed implements Reading {
  value = 0;
  shift = 0;
  range = 0;

  constructor(
    private readonly state: LocalState,
    private readonly variable: Variable,
    readonly source: ReturnType<StateVariables["of"]>,
  ) {}

  get scale(): number {
    return this.source.scale;
  }

  at(x: number, y: number): number {
    return this.state.isLoaded ? this.value : valueAt(this.variable.initial, x, y);
  }

  limitShift(range: number): void {
    if (range > 0 && range < this.range) this.range = range;
  }
}

/**
 * Lets a term read properties that depend on fields and species, though it was written for properties of position alone.
 * The term first binds its properties to this, and is then wrapped. The wrapper adds the operands that they read, and finds
 * the term's derivatives by those from central differences. In a difference each property moves along its exact tangent, so
 * that only the term's own dependence on the property is approximated, and that is linear or nearly so.
 */
export class Coupling implements LocalState {
  isLoaded = false;
  private readonly followed = new Map<Variable, Followed>();

  constructor(private readonly variables: StateVariables) {}

  get isNeeded(): boolean {
    return this.followed.size > 0;
  }

  follow(variable: Variable): Reading {
    return cached(this.followed, variable, () => new Followed(this, variable, this.variables.of(variable)));
  }

  noteInvalid(explain: () => InputError): void {
    this.variables.invalid = explain;
  }

  form(form: WeakForm): WeakForm {
    if (!this.isNeeded) return form;
    const { readings, list } = this.listFor(form);
    const [n, all] = [form.of.length, list.of.length];
    const [own, up, down] = [0, 1, 2].map(() => new Float64Array(n));
    const [ownJacobian, unused] = [0, 1].map(() => new Float64Array(n * n));
    const shifted = (at: Site, reading: Followed, shift: number, out: Float64Array): void => {
      reading.shift = shift;
      form.integrand(at, out.fill(0), unused);
      reading.shift = 0;
    };
    const integrand: Integrand = (at, residual, jacobian) => {
      const { wantsJacobian } = at;
      this.load(at, readings, list);
      form.integrand(at, own.fill(0), ownJacobian.fill(0));
      for (let i = 0; i < n; i++) residual[i] = own[i];
      if (wantsJacobian !== false) {
        for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) jacobian[i * all + j] = ownJacobian[i * n + j];
        at.wantsJacobian = false;
        for (let k = 0; k < readings.length; k++) {
          const step = SHIFT * readings[k].range;
          shifted(at, readings[k], step, up);
          shifted(at, readings[k], -step, down);
          for (let i = 0; i < n; i++) list.addGradient(k, (up[i] - down[i]) / (2 * step), jacobian, i * all);
        }
        at.wantsJacobian = wantsJacobian;
      }
      this.isLoaded = false;
    };
    const { kind, over, regimes } = form;
    return { kind, over, regimes, of: list.of, integrand, kinked: form.kinked || isAlongEdges(over) };
  }

  integral(quantity: Integral): Integral {
    if (!this.isNeeded) return quantity;
    const { readings, list } = this.listFor(quantity);
    const [own, unused] = [0, 1].map(() => new Float64Array(quantity.of.length));
    const shifted = (at: Site, reading: Followed, shift: number): number => {
      reading.shift = shift;
      const value = quantity.integrand(at, unused.fill(0));
      reading.shift = 0;
      return value;
    };
    const integrand: Integral["integrand"] = (at, gradient) => {
      this.load(at, readings, list);
      const value = quantity.integrand(at, own.fill(0));
      gradient.fill(0).set(own);
      for (let k = 0; k < readings.length; k++) {
        const step = SHIFT * readings[k].range;
        list.addGradient(k, (shifted(at, readings[k], step) - shifted(at, readings[k], -step)) / (2 * step), gradient);
      }
      this.isLoaded = false;
      return value;
    };
    return { ...quantity, of: list.of, integrand };
  }

  private listFor({ of }: Pick<Pointwise, "of">): { readings: Followed[]; list: PointwiseList } {
    const readings = [...this.followed.values()];
    const sources = readings.map(({ source }) => source);
    return { readings, list: new PointwiseList(sources, of) };
  }

  private load(at: Site, readings: readonly Followed[], list: PointwiseList): void {
    list.load(at);
    for (let k = 0; k < readings.length; k++) {
      readings[k].value = list.values[k];
      readings[k].range = Math.max(readings[k].scale, Math.abs(list.values[k]));
    }
    this.isLoaded = true;
  }
}
