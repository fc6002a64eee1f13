import { type Integral, integral } from "../../../forms/quantities.ts";
import { derivative, type Field, type Operand, type Support, type WeakForm, weakForm } from "../../../forms/terms.ts";
import { FARADAY } from "../../constants.ts";
import { Coupling } from "../../local/coupling.ts";
import type { Solutes } from "../solutes.ts";
import { FluxSum } from "./flux.ts";
import { Mixture } from "./mixture.ts";

/** Each field with its gradient, and then the gradient of the potential if there is one. */
function layOut(
  solutes: Solutes,
  potential?: Field,
): { of: Operand[]; mixture: Mixture; sum: FluxSum; coupling: Coupling } {
  const { fields } = solutes;
  const gradient = (of: Field): Operand[] => [derivative(of, "x"), derivative(of, "y")];
  const mixture = new Mixture(solutes);
  const places = {
    values: fields.map((_, f) => 3 * f),
    gradients: fields.map((_, f) => 3 * f + 1),
    potential: potential && 3 * fields.length,
  };
  const of = [...fields.flatMap((each) => [each, ...gradient(each)]), ...(potential ? gradient(potential) : [])];
  const coupling = new Coupling(solutes.state);
  return { of, mixture, sum: new FluxSum(solutes, mixture, places, solutes.mobilities(coupling)), coupling };
}

/** Makes the sum −i times `sign`. */
function weighCharges(
  { diffusing, drifting, diffusivities, mobilities }: FluxSum,
  { species }: Solutes,
  sign: number,
): void {
  for (let k = 0; k < species.length; k++) {
    diffusing[k] = sign * FARADAY * species[k].charge * diffusivities[k];
    drifting[k] = sign * FARADAY * species[k].charge * mobilities[k];
  }
}

/** The current that the ions carry in across an edge, times `sign`. */
export function speciatedCurrent(solutes: Solutes, potential: Field, over: Support, sign: number): Integral {
  const { of, mixture, sum, coupling } = layOut(solutes, potential);
  const current = integral({
    over,
    of,
    integrand(at, gradient) {
      mixture.solve(at.value, 0, 3, at.region);
      sum.load(at);
      weighCharges(sum, solutes, sign);
      return sum.along(at, at.nx, at.ny, gradient);
    },
  });
  return coupling.integral(current);
}

/**
 * What the fluxes of the components and the current have under equilibria, beyond the plain diffusion of each field and
 * the bulk's own conduction. That is migration, and the diffusion of species whose diffusivities vary in different ways.
 * Unless it `diffusesCharge`, the part of the current that diffusion carries is left to another term.
 */
export function speciatedFluxes(
  solutes: Solutes,
  potential: Field | undefined,
  floorOf: () => number,
  diffusesCharge: boolean,
): WeakForm {
  const { solved, counts, species, components } = solutes;
  const { of, mixture, sum, coupling } = layOut(solutes, potential);
  const { diffusing, drifting, diffusivities, mobilities } = sum;
  const weighted = solved.map((primary) => components.weightedCountsOf(primary));
  const varies = species.some((_, k) => solutes.diffusesUnevenly(k));
  const n = of.length;
  const form = weakForm({
    over: "everywhere",
    of,
    kinked: true,
    integrand(at, residual, jacobian) {
      const slopes = at.wantsJacobian === false ? undefined : jacobian;
      mixture.solve(at.value, 0, 3, at.region);
      sum.load(at, floorOf());
      for (let f = 0; f < solved.length; f++) {
        for (let k = 0; k < species.length; k++) {
          diffusing[k] = varies ? counts[f][k] * diffusivities[k] - weighted[f][k] * diffusivities[solved[f]] : 0;
          drifting[k] = counts[f][k] * mobilities[k];
        }
        for (let axis = 0, row = 3 * f + 1; axis < 2; axis++, row++)
          residual[row] = sum.along(at, 1 - axis, axis, slopes, row * n);
      }
      if (!potential) return;
      weighCharges(sum, solutes, 1);
      if (!diffusesCharge) diffusing.fill(0);
      let conductivity = 0;
      for (let k = 0; k < species.length; k++) conductivity += drifting[k] * solutes.phases[at.region].rest[k];
      for (let axis = 0, row = n - 2; axis < 2; axis++, row++) {
        residual[row] = sum.along(at, 1 - axis, axis, slopes, row * n) - conductivity * at.value[row];
        jacobian[row * n + row] -= conductivity;
      }
    },
  });
  return coupling.form(form);
}
