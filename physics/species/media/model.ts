import type { Coefficient } from "../../../forms/terms.ts";
import { combineProperties } from "../../local/model.ts";

/** What one region is to the species. Its lists have an entry for each of them. */
export interface Medium {
  /** The share of the volume that the solution fills. */
  readonly porosity: Coefficient;
  readonly tortuosity: Coefficient;
  /** In the solution of its pores. */
  readonly diffusivities: readonly Coefficient[];
  /** The concentration here over that in free solution at the same potential. It is 0 for a species that is kept out. */
  readonly partitions: readonly number[];
  /** In moles of elementary charges for each m³ of the solution in it. */
  readonly fixedCharge: number;
  /** Its potential above the bulk's when the two are in equilibrium, in units of RT/F. */
  readonly donnan: number;
}

/** The medium that changes nothing. */
export function freeSolution(species: readonly { readonly diffusivity: Coefficient }[]): Medium {
  return {
    porosity: 1,
    tortuosity: 1,
    diffusivities: species.map(({ diffusivity }) => diffusivity),
    partitions: species.map(() => 1),
    fixedCharge: 0,
    donnan: 0,
  };
}

/** A property times a number. */
export function scaled(property: Coefficient, factor: number): Coefficient {
  return factor === 1 ? property : combineProperties([property], (values) => factor * values[0]);
}

/** Each species' D ε/τ, which gives its flux through the whole area. */
export function effectiveDiffusivities({ diffusivities, porosity, tortuosity }: Medium): readonly Coefficient[] {
  if (porosity === 1 && tortuosity === 1) return diffusivities;
  return diffusivities.map((own) =>
    combineProperties([own, porosity, tortuosity], (values) => (values[0] * values[1]) / values[2]),
  );
}

/** Each species' concentration in a medium over that in the bulk, when the two are in equilibrium. */
export function enrichmentsOf(
  { partitions, donnan }: Pick<Medium, "partitions" | "donnan">,
  species: readonly { readonly charge: number }[],
): number[] {
  return species.map(({ charge }, k) => partitions[k] && partitions[k] * Math.exp(-charge * donnan));
}
