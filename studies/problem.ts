import type { Quantity } from "../forms/quantities.ts";
import { isVolume } from "../forms/selection.ts";
import type { Integrand, Problem, WeakForm } from "../forms/terms.ts";
import { during, isStorage, startIn, unknownOf, weakForm } from "../forms/terms.ts";
import { Equations } from "./equations.ts";
import type { Physics } from "./physics.ts";

/** What the error of each output is relative to, by its name. */
type GivenScales = Readonly<Partial<Record<string, number>>>;

/**
 * A Dirichlet value that varies along its edge is lifted into the elements beside it, so the first state differs there
 * from the problem's start. This term is −M (u − start), with M the storage matrix, and removes that difference.
 */
function initialExcess(storage: WeakForm, { start }: Problem): WeakForm {
  const { over, of } = storage;
  const starts = of.map((operand) => (operand.kind === "derivative" ? 0 : (start?.get(unknownOf(operand)) ?? 0)));
  const n = of.length;
  const integrand: Integrand = (at, residual, jacobian) => {
    storage.integrand(at, residual, jacobian);
    for (let i = 0; i < n; i++) {
      residual[i] = 0;
      for (let j = 0; j < n; j++) residual[i] -= jacobian[i * n + j] * (at.value[j] - startIn(starts[j], at.region));
    }
  };
  return weakForm({ over, of, integrand, regimes: ["initial"] });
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
  const isLifted = switches && terms.some((term) => term.kind === "fixed" && typeof term.value === "function");
  const physics: Physics = {
    ...hints,
    terms: () => [
      ...terms.filter((term) => !isStorage(term)),
      ...during(["dynamic", "relaxed"], storage),
      ...(isLifted ? storage.map((term) => initialExcess(term, problem)) : []),
    ],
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
