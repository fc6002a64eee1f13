import { type AnyResult, reportOf } from "./models/index.ts";
import { outputTables } from "./outputs.ts";
import { paragraphs, printable } from "./table.ts";
import { checkTable } from "./verification.ts";

/** A result as plain tables in readable units, with only the digits that its error estimate supports. */
export function summarise(result: AnyResult, title?: string): string {
  const size = result.unknowns > 0 ? `, with ${result.unknowns} unknowns` : "";
  const footer = `Estimated relative error ${result.errorEstimate.toExponential(1)}${size}.`;
  return paragraphs([
    title && printable(title),
    ...reportOf(result).summary(result),
    ...outputTables(result),
    checkTable(result.checks ?? []),
    footer,
  ]);
}
