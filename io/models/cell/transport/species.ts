import { LIMITS } from "../../../../base/limits.ts";
import type { Species } from "../../../../physics/species/model.ts";
import { NOT_NEGATIVE, POSITION, POSITIVE, type Reader } from "../../../case/reader.ts";
import { named, object, optional } from "../../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../../case/values.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { mayJump } from "../../../quantity/smoothness.ts";
import { quote } from "../../../suggest.ts";
import { withLocals } from "../dependent.ts";
import { names } from "../fields/spec.ts";
import { type Locals, speciesVariables } from "../local.ts";
import { RESERVED } from "./dependence.ts";

export interface SpeciesSpec {
  /** Every dissolved species needs one. */
  readonly diffusivity?: PropertySpec;
  /** The edges or porous regions that it is adsorbed on. Its amounts are then per area. */
  readonly on?: string | readonly string[];
  /** Of an adsorbate: its coverage in a full layer. */
  readonly sites?: Quantity;
  /** 0 by default. */
  readonly bulk?: Quantity;
  /** In elementary charges. Charges turn migration on. */
  readonly charge?: Quantity;
  /** Where a run starts. By default a region is in equilibrium with the bulk, and a surface is bare. */
  readonly initial?: PropertySpec;
  /** Those that it lives in. All of them by default. */
  readonly regions?: string | readonly string[];
}

export const speciesSchema = named(
  object<SpeciesSpec>(
    {
      diffusivity: optional(property),
      on: optional(names),
      initial: optional(property),
      sites: optional(quantity),
      bulk: optional(quantity),
      charge: optional(quantity),
      regions: optional(names),
    },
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
    if (spec.diffusivity === undefined)
      throw here.error(
        'The key "diffusivity" is missing. Add it, or give an adsorbed species the surface that it is "on".',
      );
    here.refuse(spec, ["sites"], 'belongs to an adsorbed species, which has "on"');
    return {
      name,
      bulk: here.at("bulk").number(spec.bulk ?? 0, KINDS.concentration, NOT_NEGATIVE),
      charge: here.at("charge").number(spec.charge ?? 0, KINDS.number),
      ...(spec.initial !== undefined && {
        initial: here.at("initial").property(spec.initial, KINDS.concentration, NOT_NEGATIVE),
        startsSharply:
          typeof spec.initial === "string" &&
          mayJump(here.at("initial").value(spec.initial, KINDS.concentration, POSITION).expression, ["x", "y"]),
      }),
    };
  });
  const coupled = withLocals(reader, { locals: { ...locals, species: speciesVariables(all) } });
  return all.map((each) => ({
    ...each,
    diffusivity: coupled
      .at(each.name, "diffusivity")
      .property(specs[each.name].diffusivity ?? 0, KINDS.diffusivity, POSITIVE),
  }));
}

export function speciesIndex(name: string, reader: Reader, species: readonly Pick<Species, "name">[]): number {
  const all = species.map((each) => each.name);
  if (all.includes(name)) return all.indexOf(name);
  const known = all.length > 0 ? `The case has ${all.map((each) => quote(each)).join(", ")}.` : "The case has none.";
  const message = `There is no species ${quote(name)}. ${known} Use one of those, or add it under "species".`;
  throw reader.path.at(-1) === name ? reader.keyError(message) : reader.error(message);
}

/** Reads a value for some of the species, and lists them in the order of all. */
export function bySpecies<Spec, Value>(
  specs: Readonly<Record<string, Spec>>,
  reader: Reader,
  species: readonly Pick<Species, "name">[],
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
  species: readonly Pick<Species, "name">[],
): number[] {
  return bySpecies(specs, reader, species, (spec, here) => here.number(spec, KINDS.number)).map(
    (amount) => amount ?? 0,
  );
}
