import type { ImageResult } from "../physics/image/model.ts";
import type { PlatesResult } from "../physics/plates/model.ts";
import type { CellResult } from "../physics/result.ts";
import type { StripLineResult } from "../physics/strip-line/model.ts";

/** The result of any model. */
export type AnyResult = CellResult | PlatesResult | StripLineResult | ImageResult;

/** What to make of each model's result. */
export interface ByModel<Made> {
  cell(result: CellResult): Made;
  plates(result: PlatesResult): Made;
  stripLine(result: StripLineResult): Made;
  image(result: ImageResult): Made;
}

export function byModel<Made>(result: AnyResult, make: ByModel<Made>): Made {
  if ("model" in result) return result.model === "plates" ? make.plates(result) : make.stripLine(result);
  return result.study === "effective" ? make.image(result) : make.cell(result);
}
