// Which of a field's texts hold in each of its places.

import type { FieldDeclaration, Place } from "../../../../physics/fields/model.ts";
import { placesIn } from "../../../../physics/local/variables.ts";
import type { Reader } from "../../../case/reader.ts";
import { isMap } from "../../../case/schema.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { quote } from "../../../suggest.ts";
import { PlaceReader, type Surroundings } from "./given.ts";
import type { CoefficientSpec, FieldSpec } from "./spec.ts";

export const KEYS = ["storage", "diffusion", "source"] as const;
export type Key = (typeof KEYS)[number];
const OTHERS = "*";

/** The texts that hold in one place, each with its reader. */
export interface Written {
  readonly here: PlaceReader;
  readonly texts: Partial<Record<Key, readonly [Quantity, Reader]>>;
}

function isByName(spec: CoefficientSpec | undefined): spec is Readonly<Record<string, Quantity>> {
  return isMap(spec) && !("formula" in spec);
}

export function writtenOf(
  spec: FieldSpec,
  { on, regions }: FieldDeclaration,
  reader: Reader,
  context: Surroundings,
): Written[] {
  const { cell } = context;
  const parts = on ? on.map((edge) => [edge]) : regions.map((k) => cell.mesh.regionNames[k]);
  const noun = on ? "edge" : "region";
  const entryOf = (key: Key, names: readonly string[]): string | undefined => {
    const given = spec[key];
    if (!isByName(given)) return undefined;
    const entry = [...names, OTHERS].find((name) => Object.hasOwn(given, name));
    if (entry !== undefined || key === "source") return entry;
    throw reader
      .at(key)
      .error(`The ${noun} ${quote(names[0] ?? OTHERS)} has no ${key}. Add it, or "*" for all the others.`);
  };
  for (const key of KEYS) {
    for (const name of isByName(spec[key]) ? Object.keys(spec[key]) : [])
      if (name !== OTHERS) reader.at(key, name).name(name, new Set(parts.flat()), noun);
  }
  const groups = new Map<string, number[]>();
  parts.forEach((names, k) => {
    const entries = JSON.stringify(KEYS.map((key) => entryOf(key, names)));
    groups.set(entries, [...(groups.get(entries) ?? []), k]);
  });
  return [...groups.values()].flatMap((group) => {
    const texts: Written["texts"] = {};
    for (const key of KEYS) {
      const [given, entry] = [spec[key], entryOf(key, parts[group[0]])];
      if (given !== undefined && !isByName(given)) texts[key] = [given, reader.at(key)];
      if (isByName(given) && entry !== undefined) texts[key] = [given[entry], reader.at(key, entry)];
    }
    const places: Place[] = on
      ? group.map((k) => ({ edge: on[k] }))
      : placesIn(
          cell,
          group.map((k) => regions[k]),
        );
    return places.map((place) => ({ here: new PlaceReader(context, place), texts }));
  });
}
