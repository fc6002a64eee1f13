import { type CasePath, InputError, SolveError } from "../../base/errors.ts";
import type { Quantity } from "../../forms/quantities.ts";
import { isVolume } from "../../forms/selection.ts";
import {
  type Field,
  type Initial,
  type Integrand,
  type Operand,
  type Problem,
  type Scalar,
  type Support,
  startIn,
  type Term,
  unknownOf,
  type WeakForm,
} from "../../forms/terms.ts";
import { heightOf } from "../../mesh/from-layers.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { SingularMatrixError } from "../../solvers/systems/singular.ts";
import type { Lessons } from "./lessons.ts";
import { brokenPromises, type Trial, trialsOf } from "./trials.ts";
import { checkedDiffusion, checkedValue } from "./values.ts";
import { Watched } from "./watched.ts";

const ILL_POSED = "Unless the other terms make up for its sign, the problem is ill posed.";

/** What a user has written. */
export interface Draft extends Pick<Problem, "mesh" | "terms" | "start" | "initial" | "varies"> {
  readonly outputs: Readonly<Record<string, Quantity>>;
  /** These replace the scales of some unknowns. */
  readonly sizes?: ReadonlyMap<Field | Scalar, number>;
  /** The equations are wholly the user's, so one may have all its signs reversed, or a term that corrects another. */
  readonly hasFreeSigns?: boolean;
}

/** Terms and outputs that a user has written, made safe to solve: what they leave out is supplied, and what they promise is checked. */
export class Written {
  readonly terms: readonly Term[];
  readonly outputs: Readonly<Record<string, Quantity>>;
  readonly initial: ReadonlyMap<Field | Scalar, Initial>;
  /** For each weak form, by its place among the terms. */
  readonly forms = new Map<number, { readonly watched: Watched; readonly trials: readonly Trial[] }>();
  /** The names of the outputs whose slopes change with the state. */
  readonly curved = new Set<string>();
  private readonly watched: Watched[] = [];
  private readonly broken: string[] = [];
  /** Says which coefficient of diffusion was first found to be negative. */
  private negative: string | undefined;
  /** Some coefficient or value is a function of position. */
  private readonly hasFunction: boolean;

  /** `isTimed` says that the study steps through time. Errors point at `path`. */
  constructor(
    private readonly draft: Draft,
    readonly lessons: Lessons,
    private readonly isTimed: boolean,
    private readonly path: CasePath = [],
  ) {
    lessons.isReliedOn = false;
    const values = draft.terms.map((term) =>
      term.kind === "fixed" ? term.value : term.kind === "diffusion" && term.coefficient,
    );
    this.hasFunction =
      Boolean(draft.varies) ||
      [...values, ...(draft.initial?.values() ?? [])].some((each) => typeof each === "function");
    this.initial = new Map(
      [...(draft.initial ?? [])].map(([unknown, value]) => [
        unknown,
        checkedValue(value, `The initial value of "${unknown.name}"`, path),
      ]),
    );
    this.terms = draft.terms.map((term, k) => this.term(term, k));
    this.outputs = Object.fromEntries(
      Object.entries(draft.outputs).map(([name, each]) => [name, this.output(each, name)]),
    );
    for (const each of this.watched) each.forget();
    lessons.isReliedOn = true;
  }

  /** Whether anything may vary along x, and whether along y. */
  get reads(): [x: boolean, y: boolean] {
    const [x, y] = (["x", "y"] as const).map((key) => this.hasFunction || this.watched.some((each) => each.reads(key)));
    return [x, y];
  }

  get readsTime(): boolean {
    return [...this.forms.values()].some(({ watched }) => watched.reads("t"));
  }

  /** Some slope of a term was taken by differences that are not exact. */
  get isDifferenced(): boolean {
    return this.watched.some(({ isDifferenced }) => isDifferenced);
  }

  get warnings(): string[] {
    const ofSign = this.negative ? [`${this.negative} ${ILL_POSED}`] : [];
    return [...ofSign, ...this.broken, ...this.watched.flatMap(({ warning }) => warning ?? [])];
  }

  /** If an integrand gave no number before a solve failed, that is the likely cause. `error` is what the solve threw. */
  explain(error: unknown): unknown {
    if (this.negative && (error instanceof SolveError || error instanceof SingularMatrixError))
      return new InputError(`${this.negative} ${ILL_POSED} The solve failed.`, this.path);
    const failure = this.watched.find((each) => each.failure)?.failure;
    const isMissed = error instanceof SolveError && error.reached !== undefined;
    if (!failure || isMissed || !(error instanceof SolveError || error instanceof SingularMatrixError)) return error;
    return new InputError(
      `${failure} Give initial values at which it is defined, or make it finite for all values that the solve may try.`,
      this.path,
    );
  }

  /** Throws unless all the values that were found of an output are finite. */
  checkValues(name: string, values: readonly (number | null)[]): void {
    if (values.every(Number.isFinite)) return;
    const failure = this.watched.find(({ label }) => label === `the output "${name}"`)?.failure;
    throw new InputError(`${failure ?? `The output "${name}" is not finite.`} It must be a finite number.`, this.path);
  }

  /** A quantity that a study reads. */
  output(quantity: Quantity, name: string): Quantity {
    if (quantity.kind === "scalar") return quantity;
    const { of, integrand } = quantity;
    const over = this.placed(quantity.over);
    const watched = this.watch(`the output "${name}"`, of, 1, (at, values, gradient) => {
      values[0] = integrand(at, gradient);
    });
    const { linear } = brokenPromises(of, trialsOf(watched, 1, this.draft.mesh, over, this.startsOf(of)));
    if (linear) this.curved.add(name);
    const value = new Float64Array(1);
    const safe: typeof integrand = (at, gradient) => {
      watched.linearise(at, value, gradient, false);
      return value[0];
    };
    return { ...quantity, over, integrand: safe };
  }

  private term(term: Term, k: number): Term {
    if (term.kind === "fixed")
      return { ...term, value: checkedValue(term.value, `The value of terms[${k}]`, this.path) };
    if (term.kind === "form") return this.form(term, k);
    const onNegative = (remark: string): void => {
      this.negative ??= remark;
    };
    return checkedDiffusion(term, k, this.path, this.draft.hasFreeSigns ? onNegative : undefined);
  }

  private form(form: WeakForm, k: number): WeakForm {
    const { of, timeOrder } = form;
    const [label, n, over] = [`terms[${k}]`, of.length, this.placed(form.over)];
    const watched = this.watch(label, of, n, form.integrand);
    const trials = trialsOf(watched, n, this.draft.mesh, over, this.startsOf(of));
    this.forms.set(k, { watched, trials });
    const broken = brokenPromises(of, trials);
    if (timeOrder && broken.linear) {
      throw new InputError(
        `${label} has a timeOrder, so its Jacobian must not change with its operands or the time. Make the stored amount a field of its own.`,
        this.path,
      );
    }
    for (const key of ["linear", "symmetric"] as const)
      if (form[key] && broken[key]) this.broken.push(`${label} is marked ${key} but is not, so that mark was ignored.`);
    const isAffine = Boolean(form.linear) && !broken.linear;
    const integrand: Integrand = (at, residual, jacobian) => {
      if (at.wantsJacobian === false) watched.evaluate(at, residual, jacobian);
      else watched.linearise(at, residual, jacobian, isAffine);
    };
    // Storage is defined by its Jacobian, so its residual is made to agree with that.
    const storage: Integrand = (at, residual, jacobian) => {
      watched.linearise(at, residual, jacobian.fill(0), true, true);
      for (let i = 0; i < n; i++) residual[i] = rowTimes(jacobian, i, at.level) + rowTimes(jacobian, i, at.deviation);
    };
    // A linear term in the volume is assembled once, load and all, so one that reads the time cannot be taken as such.
    const isConstant = !(this.isTimed && watched.reads("t") && isVolume(over));
    const marks = { linear: isAffine && isConstant, symmetric: form.symmetric && !broken.symmetric };
    return { ...form, ...marks, over, integrand: timeOrder ? storage : integrand };
  }

  private watch(label: string, of: readonly Operand[], rows: number, given: Integrand): Watched {
    const { size } = coarseMeshOf(this.draft.mesh);
    const scaleOf = (unknown: Field | Scalar): number => this.draft.sizes?.get(unknown) ?? unknown.scale ?? 1;
    const sizes = of.map((operand) => scaleOf(unknownOf(operand)) / (operand.kind === "derivative" ? size : 1));
    const watched = new Watched(label, of, rows, sizes, given, this.lessons);
    this.watched.push(watched);
    return watched;
  }

  /** The initial value of each of some operands. */
  startsOf(of: readonly Operand[]): Initial[] {
    return of.map((operand) => {
      if (operand.kind === "derivative") return 0;
      const start = this.draft.start?.get(unknownOf(operand)) ?? 0;
      return this.initial.get(unknownOf(operand)) ?? ((_x, _y, region) => startIn(start, region));
    });
  }

  /** In layers only x counts, and a point is moved halfway up their mesh. */
  private placed(over: Support): Support {
    const { mesh } = this.draft;
    if (!mesh.oneDimensional || typeof over !== "object" || !("point" in over)) return over;
    return { ...over, point: [over.point[0], heightOf(mesh) / 2] };
  }
}

function rowTimes(matrix: Float64Array, row: number, vector: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < vector.length; j++) sum += matrix[row * vector.length + j] * vector[j];
  return sum;
}
