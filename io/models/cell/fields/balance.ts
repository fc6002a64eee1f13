// The storage, diffusion and source of a field in each of its places.

import { type Coefficient, valueAt } from "../../../../forms/terms.ts";
import type { Balance, FieldDeclaration, Given, Place } from "../../../../physics/fields/model.ts";
import { pointIn } from "../../../../physics/fields/places.ts";
import { PLACE } from "../../../../physics/local/model.ts";
import { placesIn } from "../../../../physics/local/variables.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../../../case/reader.ts";
import { isMap } from "../../../case/schema.ts";
import { combine, DIMENSIONLESS, type Dimension } from "../../../quantity/dimension.ts";
import type { Expression } from "../../../quantity/expression.ts";
import { KINDS, type Kind, kindOf, siUnit } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { quote } from "../../../suggest.ts";
import { PlaceReader, type Surroundings } from "./given.ts";
import type { CoefficientSpec, FieldSpec } from "./spec.ts";
import { dividedByStorage, type StorageRatio } from "./storage.ts";

const KEYS = ["storage", "diffusion", "source"] as const;
type Key = (typeof KEYS)[number];
const OTHERS = "*";

/** The texts that hold in one place, each with its reader. */
interface Written {
  readonly here: PlaceReader;
  readonly texts: Partial<Record<Key, readonly [Quantity, Reader]>>;
}

/** The dimension of each term over that of the storage. */
function relativeDimensions({ dimension }: FieldDeclaration): Record<Key | "flux", Dimension> {
  const rate = combine(dimension, KINDS.time.dimension, -1);
  return {
    storage: DIMENSIONLESS,
    diffusion: KINDS.diffusivity.dimension,
    source: rate,
    flux: combine(rate, KINDS.length.dimension),
  };
}

function isByName(spec: CoefficientSpec | undefined): spec is Readonly<Record<string, Quantity>> {
  return isMap(spec) && !("formula" in spec);
}

function writtenOf(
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

/**
 * The dimension of the storage, from the first term that shows one. A bare number shows none. The default storage is the pure
 * number 1, but it plays no part in a steady state, so there the other terms decide.
 */
function storageDimension(
  written: readonly Written[],
  spec: FieldSpec,
  field: FieldDeclaration,
  study: string,
): [Dimension, Key?] {
  if (spec.storage === undefined && (study !== "steady" || spec.diffusion === undefined || spec.carried))
    return [DIMENSIONLESS];
  for (const key of KEYS) {
    for (const { here, texts } of written) {
      const value = texts[key] && here.value(texts[key][0], undefined, texts[key][1]);
      if (value && (value.written || !value.bare))
        return [combine(value.dimension, relativeDimensions(field)[key], -1), key];
    }
  }
  return [DIMENSIONLESS];
}

/** A formula in the initial state, as a function of position. */
function initially(given: Given, point: readonly [number, number], range = NOT_NEGATIVE): Coefficient {
  const { variables } = given;
  const values = new Float64Array(PLACE.VARIABLES + variables.length);
  const at = (x: number, y: number): number => {
    values[PLACE.X] = x;
    values[PLACE.Y] = y;
    for (let k = 0; k < variables.length; k++) values[PLACE.VARIABLES + k] = valueAt(variables[k].initial, x, y);
    const value = given.evaluate(values);
    if (Number.isFinite(value) && range.allows(value)) return value;
    throw given.outOfRange(value, values);
  };
  return given.readsPosition || variables.some(({ initial }) => typeof initial !== "number") ? at : at(...point);
}

export interface Balances {
  readonly balances: Balance[];
  readonly fluxKind: Kind;
  /** What a flux is to be multiplied by, since the whole equation has been. */
  readonly fluxFactor: Expression;
}

export function readBalances(
  spec: FieldSpec,
  field: FieldDeclaration,
  reader: Reader,
  context: Surroundings,
): Balances {
  const { mesh } = context.cell;
  const written = writtenOf(spec, field, reader, context);
  const [stored, decidedBy] = storageDimension(written, spec, field, context.study);
  const kindFor = (key: Key | "flux"): Kind => {
    const dimension = combine(stored, relativeDimensions(field)[key]);
    const reason = decidedBy ? `the ${decidedBy}` : 'a "storage" of 1';
    const noun = `a ${key} in ${siUnit(dimension) || "no unit"}, to match ${reason} and a field in ${field.unit || "no unit"}`;
    return { ...kindOf(dimension), noun };
  };
  let fluxFactor: Expression = 1;
  const balances = written.map(({ here, texts }): Balance => {
    const { place } = here;
    const point = pointIn(mesh, written[0].here.place);
    const readerOf = (key: Key): Reader => texts[key]?.[1] ?? reader.at(key);
    const givenOf = (key: Key, expression: Expression, slopes?: StorageRatio["slopes"]): Given =>
      here.given(expression, kindFor(key), readerOf(key), key === "source" ? undefined : NOT_NEGATIVE, slopes);
    let [storage, diffusion, source] = KEYS.map((key): Expression => {
      const text = texts[key];
      return text ? here.value(text[0], kindFor(key), text[1]).expression : Number(key === "storage");
    });
    const stores = givenOf("storage", storage);
    const own = pointIn(mesh, place);
    let slopes: StorageRatio["slopes"] = [];
    if (stores.readsTime || stores.variables.length > 0) {
      const shared = written.every((each) => each.texts.storage?.[0] === texts.storage?.[0]);
      const first = valueAt(initially(stores, own, POSITIVE), ...(shared ? point : own));
      if (context.study !== "steady" || spec.carried) {
        const spreads = spec.diffusion !== undefined;
        const divided = dividedByStorage(
          { storage, diffusion, source },
          first,
          stores,
          field,
          readerOf("storage"),
          spreads && !shared,
        );
        ({ diffusion, source, slopes } = divided);
        fluxFactor = divided.ratio;
      }
      storage = first;
    }
    const spreads = givenOf("diffusion", diffusion);
    const isVarying = spreads.readsTime || spreads.variables.length > 0;
    return {
      place,
      storage: initially(givenOf("storage", storage), own),
      diffusion: initially(spreads, own),
      ...(isVarying && { varyingDiffusion: spreads }),
      ...(source !== 0 && { source: givenOf("source", source, slopes) }),
    };
  });
  return { balances, fluxKind: kindFor("flux"), fluxFactor };
}
