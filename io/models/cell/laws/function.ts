import type { Rate } from "../../../../physics/model.ts";
import { ARGUMENT, type Evaluator } from "../../../../physics/species/model.ts";
import type { Reader } from "../../../case/reader.ts";
import { quote, suggest } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";
import { inputsFor } from "../transport/dependence.ts";

/**
 * The anodic current density in A/m², from the overpotential in V and the position in m. A function that declares a fourth
 * parameter also gets each species' concentration and each field there, by name and in SI units. That object is reused.
 */
export type LawFunction = (eta: number, x: number, y: number, here: Readonly<Record<string, number>>) => number;

/** The step of a central difference, as a part of its variable. */
const STEP = 2e-6;
/** In V: about RT/F. */
const LEAST_OVERPOTENTIAL = 0.025;

export function readFunctionLaw(law: LawFunction, reader: Reader, { species, locals }: CellContext): Rate {
  reader.dependsOn();
  const fields = locals.fields.map(({ variable }) => variable);
  const names = [...species, ...fields].map(({ name }) => name);
  const here = Object.fromEntries(names.map((name) => [name, 0]));
  // A name that is not there would give undefined, and with it a failed solve that says nothing of the cause.
  const absent = (_: object, name: string | symbol): undefined => {
    if (typeof name === "symbol" || name in Object.prototype) return undefined;
    throw reader.error(
      `The rate law reads ${quote(name)}, which is no species or field. ${suggest(name, names, "names here")}`,
    );
  };
  Object.setPrototypeOf(here, new Proxy({}, { get: absent }));
  // Overflow is left to the solver, which backs away from it.
  const current = (eta: number, x: number, y: number): number => {
    const value: unknown = law(eta, x, y, here);
    if (typeof value === "number") return value;
    throw reader.error(`The rate law returned ${typeof value}. Return the current density in A/m², as a number.`);
  };
  if (law.length < 4 || names.length === 0) return { kind: "function", current };

  const first = ARGUMENT.SPECIES + species.length;
  const value: Evaluator = (values) => {
    for (let k = 0; k < species.length; k++) here[names[k]] = values[ARGUMENT.SPECIES + k];
    for (let k = 0; k < fields.length; k++) here[fields[k].name] = values[first + 2 * k] + values[first + 2 * k + 1];
    return current(values[ARGUMENT.ETA], values[ARGUMENT.X], values[ARGUMENT.Y]);
  };
  const slopeBy =
    (at: number, least: number): Evaluator =>
    (values) => {
      const middle = values[at];
      const step = STEP * (Math.abs(middle) + least);
      // A law need have no value at a negative concentration.
      const below = at === ARGUMENT.ETA ? middle - step : Math.max(middle - step, middle / 2);
      values[at] = middle + step;
      const upper = value(values);
      values[at] = below;
      const lower = value(values);
      values[at] = middle;
      return (upper - lower) / (middle + step - below);
    };
  const usual = Math.max(0, ...species.map(({ bulk }) => bulk)) || 1;
  return {
    kind: "coupled",
    current: {
      value,
      byEta: slopeBy(ARGUMENT.ETA, LEAST_OVERPOTENTIAL),
      bySpecies: species.map(({ bulk }, k) => slopeBy(ARGUMENT.SPECIES + k, 1e-3 * (bulk || usual))),
      linear: false,
      local: true,
      ...(fields.length > 0 && { inputs: fields.flatMap(inputsFor) }),
    },
  };
}
