import { unlessInvalid } from "../../../../base/errors.ts";
import { ELEMENTARY_CHARGE, FARADAY } from "../../../../physics/constants.ts";
import { combineProperties } from "../../../../physics/local/model.ts";
import type { Property } from "../../../../physics/model.ts";
import type { Range, Reader } from "../../../case/reader.ts";
import type { PropertySpec } from "../../../case/values.ts";
import { dimensionOf, sameDimension } from "../../../quantity/dimension.ts";
import type { Wanted } from "../../../quantity/quantity.ts";

const ENERGY: Wanted = {
  noun: "an energy",
  example: "0.8 eV or 77 kJ/mol",
  dimension: dimensionOf({ kg: 1, m: 2, s: -2 }),
};
const PER_MOLE = dimensionOf({ kg: 1, m: 2, s: -2, mol: -1 });
const MOLAR_ENERGY: Wanted = {
  ...ENERGY,
  dimension: PER_MOLE,
  accepts: ({ dimension }) => sameDimension(dimension, PER_MOLE),
};

/** In eV. Real ones lie near 1, and a bare number, which is in joules, lies far outside. */
const [LEAST, MOST] = [1e-4, 1e6];

interface MarcusSpec {
  readonly k0?: PropertySpec;
  readonly alphaC?: PropertySpec;
  readonly reorganization?: PropertySpec;
}

/** A couple's reorganization energy over the elementary charge, in V, if it has one. */
export function readReorganization(spec: MarcusSpec, reader: Reader): Property | undefined {
  const { reorganization } = spec;
  if (reorganization === undefined) return undefined;
  const here = reader.at("reorganization");
  if (spec.k0 === undefined)
    throw here.keyError(
      'A couple with no "k0" is Nernstian, and has no kinetics to shape. Add "k0", or take this out.',
    );
  reader.refuse(spec, ["alphaC"], 'has no meaning beside "reorganization", which sets the slopes itself');
  const hasUnit = typeof reorganization === "string" || typeof reorganization === "object";
  const isMolar = hasUnit && unlessInvalid(() => [here.property(reorganization, MOLAR_ENERGY)]);
  const charge = isMolar ? FARADAY : ELEMENTARY_CHARGE;
  const range: Range = {
    wanted: `from 0.1 meV to 1 MeV, and written with its unit, as in ${ENERGY.example}`,
    allows: (energy) => energy >= LEAST * charge && energy <= MOST * charge,
  };
  const energy = here.property(reorganization, isMolar ? MOLAR_ENERGY : ENERGY, range);
  return combineProperties([energy], (values) => values[0] / charge);
}
