import { type AnyResult, reportOf } from "../models/index.ts";
import { withFileNames } from "../names.ts";
import { outputFigures } from "../outputs.ts";
import { checkFigures } from "./checks.ts";
import type { Figure } from "./svg.ts";

export { geometryFigure } from "./geometry.ts";
export type { Figure } from "./svg.ts";

/**
 * Every figure of a result, the most telling first. A cell's maps, profiles and geometry need
 * `solve(case, { detail: true })`. `geometryFigure` draws the `drawing` of `inspect(case, { detail: true })`.
 */
export function figuresOf(result: AnyResult): Figure[] {
  return withFileNames([
    ...outputFigures(result),
    ...reportOf(result).figures(result),
    ...checkFigures(result.checks ?? []),
  ]);
}
