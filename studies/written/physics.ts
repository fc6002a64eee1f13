import type { Quantity } from "../../forms/quantities.ts";
import { isVolume } from "../../forms/selection.ts";
import {
  type Field,
  type Initial,
  isStorage,
  type Problem,
  type Scalar,
  startIn,
  unevenStarts,
  unknownsOf,
} from "../../forms/terms.ts";
import { heightOf } from "../../mesh/from-layers.ts";
import type { Output } from "../output.ts";
import { secondPeriodOf } from "../periodic/phases.ts";
import type { Physics } from "../physics.ts";
import type { Written } from "./index.ts";

/** Nothing says where fields fade in an open layer. Its elements are cheap, so they go out this many times its thickness. */
const OPEN_LAYER_REACH = 1e6;

/**
 * A problem's initial values, with those of its `start` that the first state would not hold exactly: a value for each
 * region, and any value beside a Dirichlet value that varies, since that is lifted into the elements along its edge.
 */
function initialOf({ terms, start, initial }: Problem, isTransient: boolean): Map<Field | Scalar, Initial> {
  const all = new Map(initial);
  for (const field of unknownsOf(terms).fields) {
    const given = all.get(field);
    if (typeof given === "function") continue;
    const value = given ?? start?.get(field) ?? 0;
    const isLifted = terms.some(
      (term) => term.kind === "fixed" && term.field === field && typeof term.value !== "number",
    );
    if (typeof value === "function" || (isTransient && isLifted)) all.set(field, (_x, _y, k) => startIn(value, k));
  }
  return all;
}

/** What every study is told of some written terms, beyond the terms themselves. */
export function hintsOf(
  problem: Problem,
  { reads }: Written,
  isTransient: boolean,
): Omit<Physics<never>, "terms" | "outputs" | "scales" | "inTime"> {
  const { mesh, terms } = problem;
  const volumes = terms.filter((term) => term.kind === "diffusion" || (term.kind === "form" && isVolume(term.over)));
  return {
    reads,
    varies: reads.includes(true),
    initial: initialOf(problem, isTransient),
    keepsToStart: unevenStarts(problem).length > 0,
    reach: mesh.oneDimensional && volumes.length > 0 ? OPEN_LAYER_REACH * heightOf(mesh) : 0,
    ...(volumes.some(isStorage) && { diffusionRates: () => [] }),
  };
}

export function kindOf(name: string): string {
  return `the output "${name}"`;
}

/** Each has a scale of its own. Nothing is known of them, so they are taken to magnify the errors of time steps. */
export function writtenOutputs({ outputs, curved }: Written, rewrite = (quantity: Quantity) => quantity): Output[] {
  return Object.entries(outputs).map(([name, quantity]) => ({
    kind: kindOf(name),
    role: "flux",
    curved: curved.has(name),
    bind: (on) => on.measure(rewrite(quantity)),
  }));
}

/** The times at which some terms jump or bend. A periodic study steps through its second period. */
export function switchesOf(switches: readonly number[] = [], period?: number): readonly number[] {
  if (period === undefined) return switches;
  const first = switches.map((t) => t || period).sort((a, b) => a - b);
  return [...first, ...secondPeriodOf(switches, period)];
}
