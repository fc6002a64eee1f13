import type { Link } from "../../../physics/model.ts";
import { NOT_NEGATIVE, type Reader } from "../../case/reader.ts";
import { list, object, pair, text } from "../../case/schema.ts";
import { quantity } from "../../case/values.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Quantity } from "../../quantity/quantity.ts";
import type { CellContext } from "./context.ts";

/** A resistor between two electrodes; zero shorts them. */
export interface LinkSpec {
  readonly between: readonly [string, string];
  readonly resistance: Quantity;
}

export const circuitSchema = list(
  object<LinkSpec>({ between: pair(text, "two electrodes [a, b]"), resistance: quantity }),
  "a list of { between, resistance }",
);

export function readCircuit(specs: readonly LinkSpec[], reader: Reader, { electrodes }: CellContext): Link[] {
  return specs.map(({ between, resistance }, k) => {
    const [a, b] = between.map((name, end) => reader.at(k, "between", end).name(name, electrodes, "electrode"));
    if (a === b) throw reader.at(k, "between").error("This joins an electrode to itself. Name two different ones.");
    return { between, resistance: reader.at(k, "resistance").number(resistance, KINDS.resistance, NOT_NEGATIVE) };
  });
}
