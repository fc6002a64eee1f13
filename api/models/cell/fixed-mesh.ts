import { solveCell } from "../../../physics/index.ts";
import type { Cell } from "../../../physics/model.ts";
import { solveWithOutputs } from "../../../physics/outputs/final.ts";
import type { CellResult } from "../../../physics/result.ts";
import { errorOnFixedMesh, NOT_ESTIMATED } from "../../../studies/mesh-error.ts";
import { differenceBetween } from "../../difference.ts";
import type { SolveOptions } from "../model.ts";

/** Adds a fixed mesh to its result, and the error of that mesh to the estimate. */
export function countMeshError(cell: Cell, result: CellResult, { onProgress }: SolveOptions): void {
  // Elements check a grid far more cheaply than finer grids would, except on the many corners of an image.
  const adaptive: Cell = { ...cell, fixedMesh: undefined, method: cell.image ? cell.method : "fem" };
  const error = errorOnFixedMesh(
    result,
    cell.tolerance,
    (asked) =>
      solveWithOutputs(cell.outputs ?? [], asked, (tolerance = asked) =>
        solveCell({ ...adaptive, tolerance }, { onProgress }),
      ),
    (reference) => differenceBetween(result, reference),
  );
  result.errorEstimate = error ?? 1;
  result.mesh = cell.fixedMesh && { ...cell.fixedMesh, ...(cell.method === "fd" && { order: 2 }) };
  if (error === undefined) result.warnings.push(NOT_ESTIMATED);
}
