// Properties that read fields and species.

import { InputError, unlessInvalid } from "../../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../../base/format.ts";
import { type Dependent, dependent, type LocalFormula, PLACE } from "../../../physics/local/model.ts";
import { namesIn } from "../../case/parameters.ts";
import {
  type DependentReader,
  inUnit,
  NOT_NEGATIVE,
  POSITION,
  type Range,
  type Reader,
  toFunction,
} from "../../case/reader.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Wanted } from "../../quantity/quantity.ts";
import { type Locals, localFormulaOf, type Named, readLocal } from "./local.ts";

/** In V: about the change in an equilibrium potential over which a law changes much. */
const POTENTIAL_RANGE = 0.025;
/** A mesh may undershoot zero, so a property counts as negative below this part of its initial value, or else of its largest. */
const UNDERSHOOT = 1e-2;

/** Says where a formula was evaluated, for a message. */
export function whereOf(
  { variables, readsTime, readsPosition }: LocalFormula,
  values: Float64Array,
  known: readonly Named[],
): string {
  if (variables.length === 0 && !readsPosition && !readsTime) return "";
  const states = variables.flatMap((variable, k) => {
    const dimension = known.find((each) => each.variable === variable)?.dimension;
    return dimension ? `${variable.name} is ${inUnit(values[PLACE.VARIABLES + k], dimension)}` : [];
  });
  const when = readsTime ? ` and t = ${formatQuantity(values[PLACE.T], "s")}` : "";
  return ` at ${formatPoint(values[PLACE.X], values[PLACE.Y])}${when}${states.length > 0 ? `, where ${states.join(" and ")}` : ""}`;
}

export function dependentOf(
  formula: LocalFormula,
  known: readonly Named[],
  kind: Wanted,
  range: Range,
  reader: Reader,
): Dependent {
  const { variables } = formula;
  // Terms are linear in a property that may be zero, so its own size sets no limit to a difference.
  const mayVanish = range === NOT_NEGATIVE;
  const property: Dependent = dependent(variables, formula.readsPosition, (state) => {
    const readings = variables.map((each) => state.follow(each));
    const values = new Float64Array(PLACE.VARIABLES + variables.length);
    const slopes = new Float64Array(variables.length);
    let largest = 0;
    const outOfRange = (value: number, at: Float64Array, note = ""): InputError =>
      reader.outOfRange(value, kind, range, whereOf(formula, at, known) + note);
    return (x, y) => {
      values[PLACE.X] = x;
      values[PLACE.Y] = y;
      for (let k = 0; k < readings.length; k++) values[PLACE.VARIABLES + k] = readings[k].at(x, y);
      const value = formula.evaluate(values, state.wantsSlopes ? slopes : undefined);
      if (value > largest) largest = value;
      const slack = mayVanish && value < 0 && state.isLoaded ? UNDERSHOOT * (property(x, y) || largest) : 0;
      if (!(Number.isFinite(value) && range.allows(value + slack))) {
        if (!state.isLoaded) throw outOfRange(value, values, " at first");
        const copy = values.slice();
        state.noteInvalid(() => outOfRange(value, copy));
      }
      if (!state.wantsSlopes) return value;
      const size = kind === KINDS.potential ? POTENTIAL_RANGE : value;
      let shifted = value;
      for (let k = 0; k < readings.length; k++) {
        readings[k].limitShift(Math.max(Math.abs(size / slopes[k]), mayVanish ? readings[k].scale : 0));
        shifted += slopes[k] * readings[k].shift;
      }
      return shifted;
    };
  });
  return property;
}

/** Lets properties read a cell's fields and species. A text that has a meaning without the species keeps it. */
function dependentReader(locals: Locals): DependentReader | undefined {
  const { temperature } = locals;
  const fields = locals.fields.filter(({ variable }) => variable.kind === "field");
  if (locals.fields.length + locals.species.length === 0) return undefined;
  return (spec, kind, range, reader) => {
    const names = new Set(namesIn(spec));
    const isNamed = ({ variable: { name } }: Named): boolean => names.has(name) && !reader.parameters.declares(name);
    const species = [...locals.species, ...locals.fields].filter((each) => isNamed(each) && !fields.includes(each));
    if (species.length === 0 && !fields.some(isNamed) && !(temperature !== undefined && names.has("T")))
      return undefined;
    const read = (known: readonly Named[]): ReturnType<DependentReader> => {
      const { expression } = readLocal(spec, kind, reader, known, locals, POSITION);
      const formula = localFormulaOf(
        expression,
        known.map(({ variable }) => variable),
      );
      if (formula.variables.length > 0) return dependentOf(formula, known, kind, range, reader);
      if (unlessInvalid(() => reader.value(spec, kind, POSITION))) return undefined;
      // A factor of zero has taken the names out, as in rho*h with no resistivity. The text still cannot be read without them.
      return reader.property(
        typeof expression === "number" ? expression : toFunction(expression, POSITION),
        kind,
        range,
      );
    };
    try {
      return read(fields);
    } catch (error) {
      if (species.length === 0 || !(error instanceof InputError)) throw error;
      return read([...fields, ...species]);
    }
  };
}

/** The reader for a part of a case whose properties may read fields and species. */
export function withLocals(reader: Reader, { locals }: { readonly locals: Locals }): Reader {
  return reader.withDependents(dependentReader(locals));
}
