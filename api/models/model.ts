import type { Memory } from "../../forms/memory.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import type { Progress } from "../../physics/result.ts";
import type { Experiments } from "../fit/experiment.ts";
import type { DrawingOption } from "../geometry.ts";

export interface SolveOptions extends ResolveOptions {
  /** Called before each pass of refinement. */
  readonly onProgress?: (progress: Progress) => void;
  /** Adds `detail` to a cell's result: its fields, the profiles along its electrodes and the engineering numbers. */
  readonly detail?: boolean;
  /** Pass one to a series of solves of the same cell with other values, as from a slider or a fit, and each starts from the last. */
  readonly memory?: Memory;
}

/** Joins one kind of case to its physics. */
export interface Model<Spec, Solved, Inspected> {
  solve(spec: Spec, options: SolveOptions): Solved;
  /** `withLimits` allows the rough solve that finds a limiting current. */
  inspect(spec: Spec, options: ResolveOptions & DrawingOption, withLimits?: boolean): Inspected;
  /** The kinds of measurement that the model can be fitted to. */
  readonly experiments: Experiments<Spec>;
}
