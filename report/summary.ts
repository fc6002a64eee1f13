import { shownError } from "./digits.ts";
import { type AnyResult, reportOf } from "./models/index.ts";
import { outputTables } from "./outputs.ts";
import { paragraphs, printable } from "./table.ts";
import { checkTable } from "./verification.ts";

/** A result as plain tables in readable units, with only the digits that its error estimate supports. */
export function summarise(result: AnyResult, title?: string): string {
  const size = result.unknowns > 0 ? `, with ${result.unknowns} unknowns` : "";
  const shown = result.mesh ? { ...result, errorEstimate: shownError(result) } : result;
  const caution =
    shown.errorEstimate < result.errorEstimate ? " The mesh is fixed, so not every digit shown is right." : "";
  const footer = `Estimated relative error ${result.errorEstimate.toExponential(1)}${size}.${caution}`;
  return paragraphs([
    title && printable(title),
    ...reportOf(result).summary(shown),
    ...outputTables(shown),
    checkTable(result.checks ?? []),
    footer,
  ]);
}
