import { derivative, diffusion, type Field, type Operand, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import { Coupling } from "../local/coupling.ts";
import type { Solutes } from "../species/solutes.ts";

/** So small a coefficient adds nothing to the norm in which errors are measured. */
const NEGLIGIBLE = 1e-100;

/**
 * The flux N = −D(∇c + zc∇φ F/RT) in each species' balance, and the current F Σ z N in that of φ.
 *
 * In a diffuse layer, diffusion and drift may each be 1e12 times their sum. They are therefore added at each point,
 * in one form. As separate terms they would cancel only in the assembled equations, whose rounding would act as a source.
 */
export function nernstPlanck(solutes: Solutes, potential: Field): Term {
  const { fields, solved, species, balancing } = solutes;
  const { shares } = solutes.free;
  const coupling = new Coupling(solutes.state);
  const { diffusivities, thermal } = solutes.mobilities(coupling);
  const gradientOf = (of: Field): Operand[] => [derivative(of, "x"), derivative(of, "y")];
  const of = [...gradientOf(potential), ...fields.flatMap((each) => [each, ...gradientOf(each)])];
  const n = of.length;
  const other = species[balancing];
  const form = weakForm({
    over: "everywhere",
    of,
    integrand({ x, y, region, value, wantsJacobian }, residual, jacobian) {
      const reciprocal = 1 / valueAt(thermal, x, y);
      const carries = FARADAY * other.charge * valueAt(diffusivities[region][balancing], x, y);
      const conducts = carries * other.charge * reciprocal;
      let left = other.bulk;
      for (let f = 0; f < fields.length; f++) left += shares[f] * value[2 + 3 * f];
      for (let axis = 0; axis < 2; axis++) {
        const field = value[axis];
        let current = conducts * left * field;
        let conductivity = conducts * left;
        for (let f = 0, u = 2; f < fields.length; f++, u += 3) {
          const row = u + 1 + axis;
          let byValue = conducts * shares[f] * field;
          let bySlope = carries * shares[f];
          current += bySlope * value[row];
          // The last field is the charge density, which enters only through the balancing ion.
          if (f < solved.length) {
            const { charge, bulk } = species[solved[f]];
            const diffusivity = valueAt(diffusivities[region][solved[f]], x, y);
            const mobility = charge * diffusivity * reciprocal;
            const drift = mobility * (bulk + value[u]);
            residual[row] = diffusivity * value[row] + drift * field;
            current += FARADAY * charge * residual[row];
            if (wantsJacobian === false) continue;
            jacobian[row * n + axis] = drift;
            jacobian[row * n + u] = mobility * field;
            jacobian[row * n + row] = diffusivity;
            conductivity += FARADAY * charge * drift;
            byValue += FARADAY * charge * mobility * field;
            bySlope += FARADAY * charge * diffusivity;
          }
          jacobian[axis * n + u] = byValue;
          jacobian[axis * n + row] = bySlope;
        }
        residual[axis] = current;
        jacobian[axis * n + axis] = conductivity;
      }
    },
  });
  return coupling.form(form);
}

/** Corners are found from the terms of plain diffusion. These say that some fields diffuse, and are in no set of equations. */
export function cornerHints(fields: readonly Field[]): Term[] {
  return fields.map((field) => diffusion({ field, coefficient: NEGLIGIBLE, regimes: [] }));
}
