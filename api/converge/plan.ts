import { InputError } from "../../base/errors.ts";
import { MAX_ORDER } from "../../fem/element/basis.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Progress } from "../../physics/result.ts";
import { nameOfSeries, type Scheme } from "../../report/convergence/result.ts";
import { modelOf } from "../models/index.ts";
import type { MeshSeries } from "../models/model.ts";

export interface ConvergeOptions extends ResolveOptions {
  /** Of the elements; 1, 2 and 3 by default. */
  readonly orders?: readonly number[];
  /** How many meshes each series has, each with half the size of the one before; 4 by default. */
  readonly levels?: number;
  /** Elements alone by default. */
  readonly methods?: readonly ("fem" | "fd")[];
  /** Called before each pass of each solve. `stage` names that solve. */
  readonly onProgress?: (progress: Progress & { readonly stage: string }) => void;
}

/** The solves of a study of convergence. */
export interface Plan {
  readonly schemes: readonly Scheme[];
  /** Of each level. */
  readonly sizes: readonly number[];
  readonly meshes: MeshSeries<Case>;
}

function refuse(option: keyof ConvergeOptions, message: string): InputError {
  return new InputError(message, ["options", option]);
}

function readSchemes({ orders = [1, 2, 3], methods = ["fem"] }: ConvergeOptions): Scheme[] {
  const isOrder = (order: number): boolean => Number.isInteger(order) && order >= 1 && order <= MAX_ORDER;
  if (!Array.isArray(orders) || orders.length === 0 || !orders.every(isOrder))
    throw refuse("orders", `Give whole numbers from 1 to ${MAX_ORDER}, such as 1,2,3.`);
  if (!Array.isArray(methods) || methods.length === 0 || !methods.every((name) => name === "fem" || name === "fd"))
    throw refuse("methods", "Give fem, fd or both, as in fem,fd.");
  return [...new Set(methods)].flatMap((method): Scheme[] =>
    method === "fd" ? [{ method, order: 2 }] : [...new Set(orders)].map((order) => ({ method, order })),
  );
}

/** Checks the options, and refuses at once a series whose method does not suit the shape or whose last mesh is too large. */
export function planOf(spec: Case, options: ConvergeOptions): Plan {
  const { levels = 4, set, tolerance, readFile } = options;
  const schemes = readSchemes(options);
  const meshes = modelOf(spec).meshSeries?.(spec, { set, tolerance, readFile });
  if (!meshes)
    throw new InputError(`The model "${spec.model}" has no mesh to fix, so converge cannot take it.`, ["model"]);
  const most = meshes.mostLevels;
  if (!(Number.isInteger(levels) && levels >= 2 && levels <= most))
    throw refuse("levels", `A rate needs two meshes. Give a whole number from 2 to the limit of ${most}.`);
  for (const scheme of schemes) {
    try {
      meshes.check(scheme, levels - 1);
    } catch (error) {
      if (!(error instanceof InputError) || !["mesh", "method"].includes(String(error.path[0]))) throw error;
      // The fix that such an error names is one for a case, and here the options are at fault.
      const cause = error.message.slice(0, error.message.lastIndexOf(". ") + 1);
      if (error.path[0] === "method") throw refuse("methods", `${cause} Leave fd out.`);
      const which = `The last level is too fine for ${nameOfSeries(scheme)}.`;
      throw refuse("levels", `${which} ${cause} Ask for fewer levels, or give the case a larger "mesh.size".`);
    }
  }
  return { schemes, sizes: Array.from({ length: levels }, (_, level) => meshes.size / 2 ** level), meshes };
}
