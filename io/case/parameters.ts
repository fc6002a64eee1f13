import { type CasePath, InputError } from "../../base/errors.ts";
import { FARADAY, GAS_CONSTANT } from "../../physics/constants.ts";
import { isDimensionless } from "../quantity/dimension.ts";
import { KINDS, kindOf, siUnit } from "../quantity/kinds.ts";
import type { Scope } from "../quantity/parser.ts";
import { CircularError, type Quantity, readQuantity, type Wanted } from "../quantity/quantity.ts";
import { NAME, NUMBER } from "../quantity/scanner.ts";
import { implied, measured, pure, QuantityError, type Value } from "../quantity/value.ts";
import { quote, suggest } from "../suggest.ts";
import { either, KeyError, named, object, optional } from "./schema.ts";
import { quantity } from "./values.ts";

/** `min` and `max` bound fits and sliders. */
export interface BoundedParameter {
  readonly value: Quantity;
  readonly min?: Quantity;
  readonly max?: Quantity;
}

export type ParameterSpec = Quantity | BoundedParameter;

/** A parameter in SI units. `unit` is empty for a bare number. */
export interface Parameter {
  readonly value: number;
  readonly unit: string;
  readonly min?: number;
  readonly max?: number;
}

const bounded = object<BoundedParameter>({ value: quantity, min: optional(quantity), max: optional(quantity) });

export const parametersSchema = named(
  either<ParameterSpec>("a quantity or { value, min, max }", [quantity, bounded], bounded),
  "a value for each name, such as { r0: 2.5 mm }",
);

const setSchema = named(quantity, "a value for each name");

const ROOM_TEMPERATURE = 298.15;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");
const ANY_NAME = new RegExp(NAME.source, "gu");
const NUMBER_OR_NAME = new RegExp(`${NUMBER.source} *(?:${NAME.source})?|(${NAME.source})`, "gu");
const CONSTANTS = ["pi", "π", "F", "R", "T"];

const VARIABLE_FIXES = new Map([
  ["t", "Only a current, a potential, or a boundary's flux or concentration may depend on t."],
  ["eta", 'Only the "i" of a formula law may depend on eta.'],
  ...["x", "y"].map((name) => [name, "Only materials, kinetics and capacitances may depend on x and y."] as const),
]);

/** Without variables in scope, every expression folds to a number. */
export function numberOf(value: Value): number {
  return Number(value.expression);
}

/** Throws unless a name can stand in an expression. */
export function checkName(name: string, path: CasePath): void {
  if (WHOLE_NAME.test(name)) return;
  const message = `${quote(name)} cannot be used in an expression. Name it with letters, digits and _, starting with a letter.`;
  throw new KeyError(message, path);
}

/** The named values of a case, each worked out once, in whatever order they need one another. */
export class Parameters implements Scope {
  readonly nesting = { depth: 0 };
  /** In the order of the case. */
  readonly resolved = new Map<string, Parameter>();
  private readonly specs = new Map<string, BoundedParameter>();
  private readonly overrides: ReadonlyMap<string, Quantity>;
  private readonly temperatureSpec?: Quantity;
  private readonly fields: readonly string[];
  private readonly values = new Map<string, Value>();
  private readonly reading: string[] = [];

  constructor(
    spec: {
      readonly parameters?: Readonly<Record<string, ParameterSpec>>;
      readonly temperature?: Quantity;
      readonly fields?: object;
    },
    set?: Readonly<Record<string, Quantity>>,
  ) {
    this.temperatureSpec = spec.temperature;
    this.fields = Object.keys(spec.fields ?? {});
    for (const [name, entry] of Object.entries(spec.parameters ?? {})) {
      checkName(name, ["parameters", name]);
      this.specs.set(name, typeof entry === "object" && "value" in entry ? entry : { value: entry });
    }
    this.overrides = new Map(set && Object.entries(setSchema.check(set, ["set"])));
    for (const name of this.overrides.keys()) {
      if (this.specs.has(name)) continue;
      const fix = suggest(name, this.specs.keys(), "parameters");
      throw new InputError(`The case has no parameter ${quote(name)} to set. ${fix}`, ["set", name]);
    }
    for (const [name, entry] of this.specs) this.resolved.set(name, this.describe(name, entry));
  }

  /** The field that the temperature follows, if it does. */
  get temperatureField(): string | undefined {
    if (this.temperatureSpec === undefined || this.fields.length === 0) return undefined;
    return namesIn(this.temperatureSpec).find((name) => this.fields.includes(name));
  }

  /** In kelvin. */
  get temperature(): number {
    if (this.temperatureSpec === undefined) return ROOM_TEMPERATURE;
    const [spec, path] = [this.temperatureSpec, ["temperature"]];
    // This name has a space in it, so it cannot clash with the name of a parameter.
    const read = (): Value => readQuantity(spec, this, path, KINDS.temperature);
    const kelvin = numberOf(this.once("the temperature", path, read));
    if (kelvin > 0) return kelvin;
    throw new InputError(`The temperature is ${kelvin} K. Give one above absolute zero, such as 25 degC.`, path);
  }

  /** The text of a quantity and of every parameter behind it, in which to look for a unit that has no dimension. */
  spell(spec: Quantity): string {
    const texts = new Set([textOf(spec)]);
    for (const text of texts) {
      for (const [name] of text.matchAll(ANY_NAME)) {
        const behind = this.overrides.get(name) ?? this.specs.get(name)?.value;
        if (behind !== undefined) texts.add(textOf(behind));
      }
    }
    return [...texts].join("; ");
  }

  declares(name: string): boolean {
    return this.specs.has(name);
  }

  defines(name: string): boolean {
    return this.specs.has(name) || CONSTANTS.includes(name);
  }

  lookUp(name: string): Value {
    const spec = this.specs.get(name);
    if (spec) return this.once(name, ["parameters", name], () => this.read(name, spec));
    const constant = this.constant(name);
    // Marking the unit of R as written makes a radius or resistance R that was never defined a dimension error.
    if (constant) return { ...constant, written: !isDimensionless(constant.dimension) };
    throw this.unknown(name, []);
  }

  /** A constant of nature, or the temperature, with a dimension but no written unit, so it may multiply bare numbers. */
  constant(name: string): Value | undefined {
    if (name === "pi" || name === "π") return pure(Math.PI, true);
    if (name === "F") return implied(FARADAY, KINDS.molarCharge.dimension);
    if (name === "R") return implied(GAS_CONSTANT, KINDS.molarEntropy.dimension);
    if (name !== "T") return undefined;
    const field = this.fields.includes(name) ? name : this.temperatureField;
    if (field === undefined) return implied(this.temperature, KINDS.temperature.dimension);
    throw new QuantityError(
      `T follows the field ${quote(field)}, which this value cannot read. Write a temperature in its place.`,
    );
  }

  unknown(name: string, variables: readonly string[]): QuantityError {
    if (this.fields.includes(name)) {
      return new QuantityError(
        `${quote(name)} is a field, which this value cannot read. Conductivities, diffusivities, rates, laws and the fields' own equations can.`,
      );
    }
    const known = [...this.specs.keys(), ...variables];
    const fix = known.length > 0 ? suggest(name, known, "names here") : 'Add it under "parameters".';
    return new QuantityError(`${quote(name)} is not a parameter. ${VARIABLE_FIXES.get(name) ?? fix}`);
  }

  private once(name: string, path: CasePath, read: () => Value): Value {
    const known = this.values.get(name);
    if (known) return known;
    if (this.reading.includes(name)) {
      const circle = [...this.reading.slice(this.reading.indexOf(name)), name].join(" → ");
      throw new CircularError(`A value depends on itself: ${circle}. Give one of these a value of its own.`, path);
    }
    this.reading.push(name);
    try {
      // A bare number in a parameter is always in SI units, even if a coordinate uses the parameter later.
      const value = { ...read(), mixed: false };
      this.values.set(name, value);
      return value;
    } finally {
      this.reading.pop();
    }
  }

  private read(name: string, spec: BoundedParameter): Value {
    const own = readQuantity(spec.value, this, ["parameters", name]);
    const override = this.overrides.get(name);
    if (override === undefined) return own;
    const value = readQuantity(override, this, ["set", name], likeValue(own));
    // A bare number keeps the parameter's dimension, or it would be taken to be in geometry.unit.
    return own.written ? measured(value.expression, own.dimension) : value;
  }

  private describe(name: string, spec: BoundedParameter): Parameter {
    const own = this.lookUp(name);
    const path = ["parameters", name];
    const bounds: { min?: number; max?: number } = {};
    for (const key of ["min", "max"] as const) {
      const bound = spec[key];
      if (bound !== undefined) bounds[key] = numberOf(readQuantity(bound, this, [...path, key], likeValue(own)));
    }
    const { min = -Infinity, max = Infinity } = bounds;
    const value = numberOf(own);
    if (min > max) throw new InputError("min is above max. Swap them.", [...path, "min"]);
    if (this.overrides.size === 0 && (value < min || value > max)) {
      throw new InputError("The value lies outside its min and max. Move it, or widen them.", [...path, "value"]);
    }
    return { value, unit: siUnit(own.dimension), ...bounds };
  }
}

function textOf(spec: Quantity): string {
  return typeof spec === "object" ? `${spec.formula} ${spec.unit ?? ""}` : String(spec);
}

/** The names in a quantity's text, less the units that follow a number. */
export function namesIn(spec: Quantity): string[] {
  const text = String(typeof spec === "object" ? spec.formula : spec);
  return [...text.matchAll(NUMBER_OR_NAME)].flatMap(([, name]) => name ?? []);
}

function likeValue(value: Value): Wanted | undefined {
  return value.written ? kindOf(value.dimension) : undefined;
}
