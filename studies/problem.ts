import type { Quantity } from "../forms/quantities.ts";
import { isVolume } from "../forms/selection.ts";
import type { Field, Initial, Problem, Scalar } from "../forms/terms.ts";
import { during, isStorage, startIn, unevenStarts, unknownsOf } from "../forms/terms.ts";
import { Equations } from "./equations.ts";
import type { Physics } from "./physics.ts";

/** What the error of each output is relative to, by its name. */
type GivenScales = Readonly<Partial<Record<string, number>>>;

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

/**
 * Any problem as one piece of physics. Nothing is known of it but its terms, which may read the time, so a transient is
 * stepped. `switches` are the times at which they jump or bend, and a transient gives them even if there are none.
 */
export function equationsOf(
  problem: Problem,
  quantities: Readonly<Record<string, Quantity>>,
  { tolerance, scales = {}, switches }: { tolerance: number; scales?: GivenScales; switches?: readonly number[] },
): Equations {
  const { mesh, axisymmetric, depth, terms, ...hints } = problem;
  const storage = terms.filter(isStorage);
  const physics: Physics = {
    ...hints,
    initial: initialOf(problem, switches !== undefined),
    varies: problem.varies || unevenStarts(problem).length > 0,
    keepsToStart: unevenStarts(problem).length > 0,
    terms: () => [...terms.filter((term) => !isStorage(term)), ...during(["dynamic", "relaxed"], storage)],
    outputs: () =>
      Object.entries(quantities).map(([kind, quantity]) => ({
        kind,
        role: "flux",
        bind: (on) => on.measure(quantity),
      })),
    scales: (outputs) => ({
      write(list) {
        for (const [k, { kind }] of outputs.entries()) list[k] = scales[kind] ?? list[k];
      },
    }),
    ...(storage.some(({ over }) => isVolume(over)) && { diffusionRates: () => [] }),
    inTime: { needsSteps: true, timings: [{ switches: switches ?? [], panels: [] }] },
  };
  return new Equations({ mesh, axisymmetric, depth }, [physics], tolerance, switches !== undefined);
}
