import type { Memory } from "../../forms/discretisation.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Progress } from "../../physics/result.ts";
import { plates, stripLine } from "../further-models.ts";
import type { DrawingOption } from "../geometry.ts";
import { cell } from "./cell/index.ts";
import { image } from "./image.ts";

export interface SolveOptions extends ResolveOptions {
  /** Called before each pass of refinement. */
  readonly onProgress?: (progress: Progress) => void;
  /** Adds `detail` to a cell's result: its fields, the profiles along its electrodes and the engineering numbers. */
  readonly detail?: boolean;
  /** Pass one to a series of solves of the same geometry, as from a slider or a fit, and each starts from the last. */
  readonly memory?: Memory;
}

/** Joins one kind of case to its physics. */
export interface Model<Spec, Solved, Inspected> {
  solve(spec: Spec, options: SolveOptions): Solved;
  /** `withLimits` allows the rough solve that finds a limiting current. */
  inspect(spec: Spec, options: ResolveOptions & DrawingOption, withLimits?: boolean): Inspected;
}

/** One for each model of `io/case/index.ts`. */
const MODELS = {
  cell,
  plates,
  "strip-line": stripLine,
  image,
};

type AnyModel = (typeof MODELS)[keyof typeof MODELS];
export type Result = ReturnType<AnyModel["solve"]>;
export type CaseInspection = ReturnType<AnyModel["inspect"]>;

export function modelOf(spec: Case): Model<Case, Result, CaseInspection> {
  return MODELS[spec.model ?? "cell"];
}
