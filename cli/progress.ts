import type { SolveProgress } from "../api/index.ts";
import { formatQuantity } from "../base/format.ts";

export function describeProgress({ pass, unknowns, errorEstimate, time }: SolveProgress): string {
  const reached = errorEstimate === undefined ? "" : `, error so far ${errorEstimate.toExponential(1)}`;
  const stepped = time === undefined ? "" : `, at t = ${formatQuantity(time, "s")}`;
  return `pass ${pass}: ${unknowns} unknowns${reached}${stepped}`;
}
