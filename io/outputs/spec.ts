import type { CasePath } from "../../base/errors.ts";
import { either, list, named, object, optional, text } from "../case/schema.ts";
import { quantity } from "../case/values.ts";
import type { Dimension } from "../quantity/dimension.ts";
import type { Quantity } from "../quantity/quantity.ts";

/** One number that is made of an expression over some edges or regions. It has one of the first four keys. */
export interface ReductionSpec {
  readonly integral?: Quantity;
  readonly mean?: Quantity;
  readonly max?: Quantity;
  readonly min?: Quantity;
  readonly over: string | readonly string[];
}

/** An expression of a result's numbers, or an integral, a mean or an extreme. */
export type OutputSpec = Quantity | ReductionSpec;

/** @internal An expression that is worked out and covered by the estimate as an output of the case would be. */
export interface ExtraOutput {
  /** Its key in the result's `outputs`. No expression can read it. */
  readonly name: string;
  readonly expression: Quantity;
  /** Where its faults are said to lie. */
  readonly path: CasePath;
  /** Is told its dimension before the solve. It may return the least that its error is to be relative to. */
  read?(dimension: Dimension): number | "terms" | undefined;
}

const reduction = object<ReductionSpec>(
  {
    integral: optional(quantity),
    mean: optional(quantity),
    max: optional(quantity),
    min: optional(quantity),
    over: either<ReductionSpec["over"]>("the name of an edge or a region, or a list of them", [text, list(text)]),
  },
  "an integral, mean, max or min, such as { max: abs(i), over: cathode }",
);

export const outputsSchema = named(
  either<OutputSpec>(
    "an expression, or a map such as { max: abs(i), over: cathode }",
    [quantity, reduction],
    reduction,
  ),
  "an expression for each name, such as { power: anode.potential*anode.current }",
);

export function isReduction(spec: OutputSpec): spec is ReductionSpec {
  return typeof spec === "object" && "over" in spec;
}
