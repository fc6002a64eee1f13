import { either, leaf, list, marked, named, object, optional, pair, type Schema, text } from "../case/schema.ts";
import { quantity } from "../case/values.ts";
import type { Quantity } from "../quantity/quantity.ts";

/**
 * It is given what an expression would see, in SI units: the parameters, and `t`, `frequency` and `omega`, `mode`, or `x` and
 * `y`, where those have a meaning. It returns SI units, and both parts for an impedance.
 */
export type ExpectedFunction = (
  at: Readonly<Record<string, number>>,
) => number | { readonly re: number; readonly im: number };

/** In a list, null leaves a time, frequency or mode unchecked, and a pair holds the parts of an impedance. */
export type ListedValue = Quantity | readonly [re: Quantity, im: Quantity] | null;

export type ExpectedValue = Quantity | readonly ListedValue[] | ExpectedFunction;

export interface DetailedExpectation {
  readonly value: ExpectedValue;
  /** The check's name, in place of its key; or one for each time, frequency or mode. */
  readonly label?: string | readonly string[];
  /** What the error is relative to. By default it is the size of the expected value. */
  readonly scale?: Quantity;
  /** The relative error of the expected value itself, which is added to the tolerance. */
  readonly accuracy?: Quantity;
  /** Replaces the case's tolerance in this check. The solve still keeps to the case's. */
  readonly tolerance?: Quantity;
  /** A paper's value, which is shown and not checked. */
  readonly printed?: Quantity;
}

export type ExpectationSpec = ExpectedValue | DetailedExpectation;

const VALUE = "a quantity, or a list of them";

const nothing = leaf("null", { type: "null" }, (value) => value === null);
const listed = either<ListedValue>("a quantity, [re, im] or null", [quantity, pair(quantity, "[re, im]"), nothing]);
const values: Schema<ExpectedValue>[] = [
  quantity,
  list(listed),
  leaf("a function", { not: {} }, (value): value is ExpectedFunction => typeof value === "function"),
];

const detailed = object<DetailedExpectation>({
  value: either(VALUE, values),
  label: optional(either<string | readonly string[]>("text, or a list of texts", [text, list(text)])),
  scale: optional(quantity),
  accuracy: optional(quantity),
  tolerance: optional(quantity),
  printed: optional(quantity),
});

export const expectSchema = named(
  either<ExpectationSpec>(`${VALUE}, or { value, tolerance }`, [...values, marked(["value"], detailed)], detailed),
  "a value for each output expression, such as { disk.current: 1 mA }",
);
