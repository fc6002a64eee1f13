import { object } from "../../../case/schema.ts";
import { type PropertySpec, property } from "../../../case/values.ts";

export interface SpaceChargeSpec {
  /** Of the solution, relative to the vacuum's. */
  readonly permittivity: PropertySpec;
}

export const spaceChargeSchema = object<SpaceChargeSpec>(
  { permittivity: property },
  "the solution's permittivity, as in { permittivity: 78.5 }",
);
