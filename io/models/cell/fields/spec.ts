import { either, flag, list, named, object, optional, type Schema, text } from "../../../case/schema.ts";
import { type PropertySpec, property, quantity } from "../../../case/values.ts";
import type { Quantity } from "../../../quantity/quantity.ts";

/** One expression, or one for each region or edge by its name. "*" stands for all others. */
export type CoefficientSpec = Quantity | Readonly<Record<string, Quantity>>;

/** An equation of one's own: storage · (∂u/∂t + v·∇u) = ∇·(diffusion ∇u) + source. */
export interface FieldSpec {
  /** It gives the field's dimension. The field is a pure number by default. */
  readonly unit?: string;
  /** Where a transient starts, and the first guess at a steady state. 0 by default. */
  readonly initial?: PropertySpec;
  /** 1 by default. */
  readonly storage?: CoefficientSpec;
  /** Without it, the field is a local state. */
  readonly diffusion?: CoefficientSpec;
  readonly source?: CoefficientSpec;
  /** All of them by default. */
  readonly regions?: string | readonly string[];
  /** The edges that it lives on, in place of regions. */
  readonly on?: string | readonly string[];
  /** The cell's flow carries it. */
  readonly carried?: boolean;
  /** It keeps its initial value in the steady state that a spectrum or a transient starts from. */
  readonly frozen?: boolean;
}

const coefficient = optional(
  either<CoefficientSpec>("an expression, or one for each region", [
    quantity,
    named(quantity, "an expression for each region"),
  ]),
);
export const names: Schema<string | readonly string[]> = either<string | readonly string[]>(
  "a name, or a list of names",
  [text, list(text)],
);

export const fieldsSchema = named(
  object<FieldSpec>(
    {
      unit: optional(text),
      initial: optional(property),
      storage: coefficient,
      diffusion: coefficient,
      source: coefficient,
      regions: optional(names),
      on: optional(names),
      carried: optional(flag),
      frozen: optional(flag),
    },
    "a field, such as { unit: K, diffusion: 0.6 W/(m K), source: joule }",
  ),
  "a field for each name",
);
