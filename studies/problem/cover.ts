import type { Discretisation, Measure, Pass } from "../../forms/discretisation.ts";
import { integral } from "../../forms/quantities.ts";
import type { Field } from "../../forms/terms.ts";
import { addMultiple } from "../../solvers/numerics/dot.ts";
import type { Snapshot } from "../equations.ts";
import type { Output } from "../output.ts";

function normOn(on: Discretisation, field: Field): Measure {
  const squared = on.measure(
    integral({
      over: "everywhere",
      of: [field],
      integrand({ value }, gradient) {
        gradient[0] = 2 * value[0];
        return value[0] ** 2;
      },
    }),
  );
  const slopes = new Float64Array(on.size);
  return (x, t, gradient) => {
    const norm = Math.sqrt(squared(x, t, gradient && slopes.fill(0)));
    if (gradient && norm > 0) addMultiple(gradient, 0.5 / norm, slopes);
    return norm;
  };
}

/** The L2 norm of a field. Its scale is that of the field's error, and its adjoint weighs the errors that come from afar. */
export function normOutput(field: Field): Output {
  return { kind: `the norm of "${field.name}"`, role: "state", curved: true, bind: (on) => normOn(on, field) };
}

/** The same pass, which also counts the L2 errors of some fields in all its states. `scaleOf` gives their norms' scales. */
export function covering<Found extends { covered(): readonly Snapshot[] }>(
  pass: Pass<Found>,
  fields: readonly Field[],
  scaleOf: (found: Found, k: number) => number,
): Pass<Found> {
  if (fields.length === 0) return pass;
  return {
    ...pass,
    *samples() {
      yield* pass.samples();
      const found = pass.report(pass.outputs.values);
      for (const { x } of found.covered())
        for (const [k, field] of fields.entries())
          yield { primal: [x], duals: [], whole: { field, scale: scaleOf(found, k) } };
    },
  };
}
