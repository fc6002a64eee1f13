import type { Discretisation } from "../../forms/discretisation.ts";
import type { BaseResult, ScaleTree } from "../result.ts";
import { unhinderedFluxes } from "../transport/readings.ts";
import type { CellEquations } from "./equations.ts";
import { imposedOn } from "./imposed.ts";
import type { Reading } from "./readings.ts";

type Tree = Record<string, unknown>;

/** Puts a value at a path, making objects on the way. Names are any text, even "__proto__". */
export function place(tree: object, path: readonly string[], value: unknown): void {
  let node = tree as Tree;
  path.forEach((key, depth) => {
    const last = depth === path.length - 1;
    if (last || !Object.hasOwn(node, key)) {
      Object.defineProperty(node, key, {
        value: last ? value : {},
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    node = node[key] as Tree;
  });
}

/** The scales of some readings, under the keys of their values. */
export function scaleTree(readings: readonly Reading[], scales: Float64Array): ScaleTree {
  const tree: ScaleTree = {};
  for (const [k, { path }] of readings.entries()) place(tree, path, Number.isFinite(scales[k]) ? scales[k] : null);
  return tree;
}

/** A study's own findings, to which the method adds its estimate. */
export type Findings<Result extends BaseResult> = Omit<Result, "format" | "model" | "unknowns" | "errorEstimate"> & {
  readonly snapshots: () => Snapshot[];
};

/** A whole solution behind a result: the steady state, a moment of a transient, or the change that is a mode. */
export interface Snapshot {
  readonly on: Discretisation;
  readonly x: Float64Array;
  /** On the electrodes only. Absent at a switch. */
  readonly rate?: Float64Array;
  readonly time?: number;
  readonly mode?: number;
}

/** The electrodes and probes of a result, from one number or one series for each reading. */
export function stateOf<Result extends BaseResult>(
  equations: CellEquations,
  readings: readonly Reading[],
  valuesOf: (reading: number) => number | number[],
  rest: Partial<Result>,
  snapshots: () => Snapshot[],
): Findings<Result> {
  const warnings = [...equations.warnings, ...(rest.warnings ?? [])];
  const state = { ...rest, warnings, electrodes: {}, probes: {}, snapshots };
  // A cell at rest is polished toward zero until its numbers underflow.
  const shown = (value: number): number | null => (Number.isNaN(value) ? null : Math.abs(value) < 1e-100 ? 0 : value);
  readings.forEach(({ path, kind, owner }, k) => {
    const values = valuesOf(k);
    if (kind === "anodic" && owner !== undefined)
      place(state, [...path.slice(0, 2), "area"], equations.faces[owner].surface.area);
    place(state, path, typeof values === "number" ? shown(values) : values.map(shown));
    if (kind === "anodic") place(state, [...path.slice(0, 2), "reactions"], {});
    if (typeof values === "number" ? Number.isNaN(values) : values.some(Number.isNaN)) {
      const when = typeof values === "number" || values.every(Number.isNaN) ? "" : " at the moment of a switch";
      const warning =
        kind === "density"
          ? `The current density at "${path[1]}" is infinite${when}, as at any rim or sharp edge of an ideal electrode, so it is given as null.`
          : `Just after a step, transport sets no limit, so the ${kind === "flux" || kind === "potential" ? kind : "current"} at "${path[1]}" is infinite. It is given as null.`;
      if (!warnings.includes(warning)) warnings.push(warning);
    }
  });
  equations.terminals.forEach(({ name }, k) => {
    const imposed = imposedOn(equations, k);
    if (imposed) place(state, ["electrodes", name, "imposed"], imposed);
  });
  for (const { name, species, flux } of equations.transport ? unhinderedFluxes(equations.transport) : []) {
    const values = valuesOf(
      readings.findIndex(({ path, kind }) => kind === "flux" && path[1] === name && path[3] === species),
    );
    place(
      state,
      ["boundaries", name, "effectiveness", species],
      typeof values === "number" ? values / flux : values.map((value) => value / flux),
    );
  }
  return state as object as Findings<Result>;
}
