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
  wantsSlopes = false;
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
    const scratch = new Float64Array(n * n);
    const evaluate = (at: Site, out: Float64Array): void => {
      for (let i = 0; i < n; i++) out[i] = 0;
      form.integrand(at, out, scratch);
    };
    const linearise = (at: Site, jacobian: Float64Array): void => {
      for (let k = 0; k < n * n; k++) scratch[k] = 0;
      evaluate(at, own);
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) jacobian[i * all + j] = scratch[i * n + j];
      const { wantsJacobian } = at;
      at.wantsJacobian = false;
      for (let k = 0; k < readings.length; k++) {
        const step = SHIFT * readings[k].range;
        readings[k].shift = step;
        evaluate(at, up);
        readings[k].shift = -step;
        evaluate(at, down);
        readings[k].shift = 0;
        for (let i = 0; i < n; i++) list.addGradient(k, (up[i] - down[i]) / (2 * step), jacobian, i * all);
      }
      at.wantsJacobian = wantsJacobian;
    };
    const integrand: Integrand = (at, residual, jacobian) => {
      try {
        this.load(at, readings, list, at.wantsJacobian !== false);
        if (this.wantsSlopes) linearise(at, jacobian);
        else evaluate(at, own);
        for (let i = 0; i < n; i++) residual[i] = own[i];
      } finally {
        this.isLoaded = this.wantsSlopes = false;
      }
    };
    const { kind, over, regimes } = form;
    return { kind, over, regimes, of: list.of, integrand, kinked: form.kinked || isAlongEdges(over) };
  }

  integral(quantity: Integral): Integral {
    if (!this.isNeeded) return quantity;
    const { readings, list } = this.listFor(quantity);
    const own = new Float64Array(quantity.of.length);
    const evaluate = (at: Site): number => {
      for (let j = 0; j < own.length; j++) own[j] = 0;
      return quantity.integrand(at, own);
    };
    const integrand: Integral["integrand"] = (at, gradient) => {
      try {
        this.load(at, readings, list, at.wantsGradient !== false);
        const value = evaluate(at);
        for (let j = 0; j < list.of.length; j++) gradient[j] = j < own.length ? own[j] : 0;
        for (let k = 0; k < readings.length && this.wantsSlopes; k++) {
          const step = SHIFT * readings[k].range;
          readings[k].shift = step;
          const up = evaluate(at);
          readings[k].shift = -step;
          const down = evaluate(at);
          readings[k].shift = 0;
          list.addGradient(k, (up - down) / (2 * step), gradient);
        }
        return value;
      } finally {
        this.isLoaded = this.wantsSlopes = false;
      }
    };
    return { ...quantity, of: list.of, integrand };
  }

  private listFor({ of }: Pick<Pointwise, "of">): { readings: Followed[]; list: PointwiseList } {
    const readings = [...this.followed.values()];
    const sources = readings.map(({ source }) => source);
    return { readings, list: new PointwiseList(sources, of) };
  }

  private load(at: Site, readings: readonly Followed[], list: PointwiseList, wantsSlopes: boolean): void {
    list.load(at, wantsSlopes);
    this.wantsSlopes = wantsSlopes;
    for (let k = 0; k < readings.length; k++) {
      readings[k].value = list.values[k];
      readings[k].shift = 0;
      readings[k].range = Math.max(readings[k].scale, Math.abs(list.values[k]));
    }
    this.isLoaded = true;
  }
}
