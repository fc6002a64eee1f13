import { LIMITS } from "../../../../base/limits.ts";
import type { Species } from "../../../../physics/species/model.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../../../case/reader.ts";
import { named, object, optional } from "../../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { quote } from "../../../suggest.ts";
import { withLocals } from "../dependent.ts";
import { type Locals, speciesVariables } from "../local.ts";
import { RESERVED } from "./dependence.ts";

export interface SpeciesSpec {
  readonly diffusivity: PropertySpec;
  /** 0 by default. */
  readonly bulk?: Quantity;
  /** In elementary charges. Charges turn migration on. */
  readonly charge?: Quantity;
}

export const speciesSchema = named(
  object<SpeciesSpec>(
    { diffusivity: property, bulk: optional(quantity), charge: optional(quantity) },
    "a species, such as { diffusivity: 1e-5 cm2/s, bulk: 1 mM }",
  ),
  "a species for each name",
);

/** A diffusivity may read the fields in `locals`, and the species themselves. */
export function readSpecies(
  specs: Readonly<Record<string, SpeciesSpec>>,
  reader: Reader,
  locals: Omit<Locals, "species">,
): Species[] {
  reader.limit(Object.keys(specs).length, LIMITS.species, "species");
  const all = Object.entries(specs).map(([name, spec]) => {
    const here = reader.at(name);
    if (RESERVED.includes(name))
      throw here.keyError(`${quote(name)} is a variable in expressions, so it cannot be a species. Rename it.`);
    return {
      name,
      bulk: here.at("bulk").number(spec.bulk ?? 0, KINDS.concentration, NOT_NEGATIVE),
      charge: here.at("charge").number(spec.charge ?? 0, KINDS.number),
    };
  });
  const coupled = withLocals(reader, { locals: { ...locals, species: speciesVariables(all) } });
  return all.map((each) => ({
    ...each,
    diffusivity: coupled
      .at(each.name, "diffusivity")
      .property(specs[each.name].diffusivity, KINDS.diffusivity, POSITIVE),
  }));
}

export function speciesIndex(name: string, reader: Reader, species: readonly Species[]): number {
  const names = species.map((each) => each.name);
  if (names.includes(name)) return names.indexOf(name);
  const known =
    names.length > 0 ? `The case has ${names.map((each) => quote(each)).join(", ")}.` : "The case has none.";
  const message = `There is no species ${quote(name)}. ${known} Use one of those, or add it under "species".`;
  throw reader.path.at(-1) === name ? reader.keyError(message) : reader.error(message);
}

/** Reads a value for some of the species, and lists them in the order of all. */
export function bySpecies<Spec, Value>(
  specs: Readonly<Record<string, Spec>>,
  reader: Reader,
  species: readonly Species[],
  read: (spec: Spec, here: Reader) => Value,
): (Value | undefined)[] {
  const values: (Value | undefined)[] = species.map(() => undefined);
  for (const [name, spec] of Object.entries(specs))
    values[speciesIndex(name, reader.at(name), species)] = read(spec, reader.at(name));
  return values;
}

export function readAmounts(
  specs: Readonly<Record<string, Quantity>>,
  reader: Reader,
  species: readonly Species[],
): number[] {
  return bySpecies(specs, reader, species, (spec, here) => here.number(spec, KINDS.number)).map(
    (amount) => amount ?? 0,
  );
}
