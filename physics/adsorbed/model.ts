import type { CasePath } from "../../base/errors.ts";
import type { Coefficient } from "../../forms/terms.ts";
import type { Given, Place } from "../fields/model.ts";
import type { LocalFormula, Variable } from "../local/model.ts";

/** In mol/m²: about one monolayer. It is the standard state of an adsorbate that has no `sites`. */
export const MONOLAYER = 1e-5;

/** A species that is bound to a surface. Its amount, or coverage, is in mol/m². */
export interface Adsorbate {
  readonly name: string;
  readonly variable: Variable;
  readonly initial: Coefficient;
  /** Its coverage in a full layer. All the adsorbates of a surface that have this compete for the same room. */
  readonly sites?: number;
  /** In elementary charges, if the case gives it. */
  readonly charge?: number;
  /** Each is one edge or one porous region. */
  readonly places: readonly Place[];
}

/** A reaction on a surface that passes no current. */
export interface SurfaceReaction {
  readonly place: Place;
  /** In mol/(m² s). */
  readonly rate: Given;
  /** The moles of each dissolved species that it makes, and of each adsorbate. */
  readonly produces: readonly number[];
  readonly adsorbs: readonly number[];
  readonly path: CasePath;
}

/** The share of a surface that is free: 1 − Σ weight · coverage. It must not be negative. */
export interface Vacancy {
  readonly weights: readonly number[];
  readonly path: CasePath;
}

/** O + n e⁻ ⇌ R, where at least one of the two is adsorbed. */
export interface AdsorbedCouple {
  /** What the rate is proportional to, in mol/m², for O and for R. */
  readonly amounts: readonly [oxidized: LocalFormula, reduced: LocalFormula];
  /** About the part of a full layer that each of those is. It is small for a dilute solute. */
  readonly activities: readonly [oxidized: number, reduced: number];
  readonly electrons: number;
  /** In 1/s. The couple is Nernstian without it. */
  readonly k0?: Coefficient;
  readonly alphaC: Coefficient;
  /** In V. */
  readonly reorganization?: Coefficient;
  /** Its current density, which is an unknown of its own. */
  readonly current: Variable;
}

export interface Adsorption {
  readonly adsorbates: readonly Adsorbate[];
  readonly reactions: readonly SurfaceReaction[];
  readonly vacancies: readonly Vacancy[];
}

export function isSamePlace(a: Place, b: Place): boolean {
  return "edge" in a ? "edge" in b && a.edge === b.edge : "regions" in b && a.regions[0] === b.regions[0];
}

export function livesAt({ places }: Adsorbate, place: Place): boolean {
  if ("edge" in place) return places.some((each) => isSamePlace(each, place));
  return place.regions.every((region) => places.some((each) => isSamePlace(each, { regions: [region] })));
}
