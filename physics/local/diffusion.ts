import { type Diffusion, diffusion, diffusionForm, type Term } from "../../forms/terms.ts";
import { Coupling, type StateVariables } from "./coupling.ts";
import { isDependent } from "./model.ts";

/**
 * ∫ k ∇u·∇v, for a k that may read fields and species. The plain term with the initial k stays, since the strengths of
 * corners and the stabilisation of a flow are found from it. A second term adds what k has changed by.
 */
export function dependentDiffusion(term: Omit<Diffusion, "kind">, state: StateVariables): Term[] {
  const { coefficient } = term;
  if (!isDependent(coefficient)) return [diffusion(term)];
  const coupling = new Coupling(state);
  const present = coefficient.boundTo(coupling);
  const change = diffusion({ ...term, coefficient: (x, y) => present(x, y) - coefficient(x, y) });
  return [
    diffusion({ ...term, coefficient: coefficient.uniform ?? coefficient }),
    coupling.form(diffusionForm(change)),
  ];
}
