import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { isAlongEdges } from "../../../forms/selection.ts";
import { type Field, field, type Scalar, scalar, unknownOf, unknownsOf } from "../../../forms/terms.ts";
import type { Added, AddedTerms, CellUnknowns, Dimensioned, Meaning } from "../../../physics/added/model.ts";
import type { Cell } from "../../../physics/model.ts";
import { Lessons } from "../../../studies/written/lessons.ts";
import type { Reader } from "../../case/reader.ts";
import { checkKeys, checkTerms, type Keys } from "../../check-terms.ts";
import { parseUnit } from "../../quantity/unit-parser.ts";
import { scale } from "../../quantity/units.ts";
import { QuantityError } from "../../quantity/value.ts";
import { quote, suggest } from "../../suggest.ts";
import type { CellCase } from "./spec.ts";

const KEYS: Keys<AddedTerms> = {
  terms: true,
  outputs: true,
  units: true,
  scales: true,
  initial: true,
  layers: true,
  switches: true,
};

/** A record that names its own keys when it is asked for another, where a plain one would give undefined. */
function strict<Value>(entries: readonly (readonly [string, Value])[], noun: string): Readonly<Record<string, Value>> {
  return new Proxy(Object.fromEntries(entries), {
    get(target, key) {
      if (typeof key !== "string" || key in target || key === "toJSON") return Reflect.get(target, key);
      throw new InputError(`${quote(key)} is not among the cell's ${noun}. ${suggest(key, Object.keys(target), noun)}`);
    },
  });
}

/** The stand-ins are added to `standIns`. */
function unknownsFor(cell: Cell, { parameters }: Reader, standIns: Map<Field | Scalar, Meaning>): CellUnknowns {
  const standIn = <Unknown extends Field | Scalar>(unknown: Unknown, kind: Meaning["kind"], index = 0): Unknown => {
    standIns.set(unknown, { kind, index });
    return unknown;
  };
  const fieldsOf = (list: readonly { name: string }[] = [], kind: Meaning["kind"]): [string, Field][] =>
    list.map(({ name }, k) => [name, standIn(field(name), kind, k)]);
  const electrodes = cell.electrodes.map(({ name }, k) => {
    const potential = standIn(scalar(`${name}.potential`), "metal", k);
    return [name, { potential, current: standIn(scalar(`${name}.current`), "current", k) }] as const;
  });
  return {
    potential: standIn(field("potential"), "potential"),
    matrixPotential: standIn(field("matrix potential"), "matrix"),
    species: strict(fieldsOf(cell.transport?.species, "species"), "species"),
    fields: strict(fieldsOf(cell.fields, "field"), "fields"),
    electrodes: strict(electrodes, "electrodes"),
    parameters: strict(
      [...parameters.resolved].map(([name, { value }]) => [name, value]),
      "parameters",
    ),
  };
}

function dimensioned(name: string, unit = ""): Dimensioned {
  try {
    const found = parseUnit(String(unit) || "1");
    if (scale(1, found) === 1) return { name, unit, dimension: found.dimension };
  } catch (error) {
    if (!(error instanceof QuantityError)) throw error;
  }
  throw new InputError(
    `The unit of ${quote(name)} is ${quote(String(unit))}. Give an SI unit with no prefix, such as "W" or "mol/m2".`,
  );
}

function checkSwitches(switches: readonly number[], { study }: Cell): void {
  const last = study.type === "periodic" && study.period > 0 ? study.period : Number.MAX_VALUE;
  const isSound = (t: number, k: number): boolean => t >= 0 && t <= last && !(t <= switches[k - 1]);
  if (Array.isArray(switches) && switches.length <= LIMITS.switches && switches.every(isSound)) return;
  throw new InputError(
    `"switches" must list up to ${LIMITS.switches} ascending times in s, within the period if there is one.`,
  );
}

function readAdded(spec: CellCase, write: NonNullable<CellCase["terms"]>, cell: Cell, reader: Reader): Added {
  const standIns = new Map<Field | Scalar, Meaning>();
  const written = write(unknownsFor(cell, reader, standIns));
  const given: AddedTerms = Array.isArray(written) ? { terms: written } : (written as AddedTerms);
  if (!Array.isArray(given?.terms))
    throw new InputError("The function must return a list of terms, or an object such as { terms, outputs }.");
  checkKeys(given, KEYS, "What the function returns");
  const { terms, outputs = {}, units = {}, switches = [] } = given;
  const names = Object.keys(outputs);
  reader.limit(Math.max(terms.length, names.length), LIMITS.addedTerms, "terms or outputs");
  checkTerms({ ...given, mesh: cell.mesh }, given, { study: cell.study.type, method: cell.method }, [
    ...standIns.keys(),
  ]);
  checkSwitches(switches, cell);
  for (const [k, term] of terms.entries()) {
    const held =
      term.kind === "fixed" && [term.field, term.plus, term.influx].find((each) => each && standIns.has(each));
    if (held)
      throw new InputError(
        `terms[${k}] is fixed and names ${quote(held.name)}, which is the cell's own. Hold that in the case, under "boundaries" or "electrodes".`,
      );
  }
  const twice = names.find((name) => Object.hasOwn(spec.outputs ?? {}, name));
  if (twice !== undefined) throw new InputError(`The case has an output called ${quote(twice)} too. Rename one.`);
  const stray = Object.keys(units).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError(`"units" names ${quote(stray)}, which is no output. ${suggest(stray, names, "outputs")}`);
  const own = unknownsOf(terms).fields.filter((each) => !standIns.has(each));
  const isSpecies = (unknown: Field | Scalar): boolean => standIns.get(unknown)?.kind === "species";
  return {
    ...given,
    standIns,
    ownFields: own.map((each) => ({ ...dimensioned(each.name, each.unit), field: each })),
    ownOutputs: names.map((name) => dimensioned(name, Object.hasOwn(units, name) ? units[name] : "")),
    linesEdges: terms.some(
      (term) => term.kind === "form" && isAlongEdges(term.over) && term.of.map(unknownOf).some(isSpecies),
    ),
    lessons: new Lessons(),
  };
}

/** Adds to a cell the terms that its case's function writes. `reader` is at the top of the case. */
export function withTerms<Own extends Cell>(cell: Own, spec: CellCase, reader: Reader): Own {
  if (!spec.terms) return cell;
  try {
    return { ...cell, added: readAdded(spec, spec.terms, cell, reader.at("terms")) };
  } catch (error) {
    throw error instanceof InputError ? reader.at("terms").error(error.message) : error;
  }
}
