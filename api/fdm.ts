// The public entry `galvafem/fdm`. ndarray and ndarray-ops generate code, which a strict content security policy
// forbids, so nothing else may import this file.
import ndarray, { type NdArray } from "ndarray";
import ops from "ndarray-ops";
import { InputError } from "../base/errors.ts";
import type { FiniteVolumes } from "../fdm/finite-volumes.ts";
import { extrapolate } from "../fdm/index.ts";
import type { Method, Pass } from "../forms/discretisation.ts";
import { unknownsOf } from "../forms/terms.ts";
import type { Case } from "../io/case/index.ts";
import { resolveCell } from "../io/models/cell/cell.ts";
import { resolveImage } from "../io/models/image.ts";
import { type ImageResult, solveImage } from "../physics/image/index.ts";
import { solveCell } from "../physics/index.ts";
import type { SteadyResult } from "../physics/result.ts";
import { withCase } from "./case.ts";
import type { SolveOptions } from "./models/model.ts";

/** `get(i, j)` is column i and row j, counted from the bottom left. */
export type GridView = NdArray<Float64Array>;

export interface GridSolution {
  readonly result: SteadyResult;
  /** The centres of the finest grid's columns and rows, in metres. */
  readonly x: GridView;
  readonly y: GridView;
  /** On the finest grid, without extrapolation, and NaN outside the cell. The solution's is named "potential". */
  readonly fields: Readonly<Record<string, GridView>>;
}

/** One value for each pixel, with 1 V between the plates. */
export interface ImageSolution {
  readonly result: ImageResult;
  /** NaN where no current can flow. */
  readonly potential: GridView;
  /** In A/m². */
  readonly currentX: GridView;
  readonly currentY: GridView;
  readonly currentMagnitude: GridView;
}

type GridOptions = Omit<SolveOptions, "detail" | "memory">;

function view(values: Float64Array, columns: number): GridView {
  return ndarray(values, [columns, values.length / columns], [1, columns]);
}

/** Solves a steady cell by finite differences, and gives its fields as well as its result. */
export function solveOnGrid(spec: Case, options: GridOptions = {}): GridSolution {
  return withCase(spec, (checked) => {
    if ((checked.model !== undefined && checked.model !== "cell") || (checked.study?.type ?? "steady") !== "steady") {
      throw new InputError("Only a cell with a steady study has fields on a grid. For an image, call solvePixels.");
    }
    const found: Omit<GridSolution, "result">[] = [];
    const method: Method = (problem, study, accuracy) => {
      let last: { grid: FiniteVolumes; pass: Pass<unknown> } | undefined;
      const converged = extrapolate(
        problem,
        (grid) => {
          const pass = study(grid);
          last = { grid, pass };
          return pass;
        },
        accuracy,
      );
      if (!last) return converged;
      const { grid, pass } = last;
      const [{ primal }] = pass.samples();
      const [x, y] = grid.grid.axes.map(({ centre }) => ndarray(centre));
      const { fields } = unknownsOf(problem.terms);
      const views = fields.map((field) => [field.name, view(grid.cellValues(field, primal[0]), x.size)]);
      found.push({ x, y, fields: Object.fromEntries(views) });
      return converged;
    };
    const result = solveCell(resolveCell(checked, options), { onProgress: options.onProgress, method }) as SteadyResult;
    return { result, ...found[0] };
  });
}

/** Solves a case with `model: image`, and gives its fields as well as its result. */
export function solvePixels(spec: Case, options: GridOptions = {}): ImageSolution {
  return withCase(spec, (checked) => {
    if (checked.model !== "image") throw new InputError('This is not an image\'s case. Add "model: image".', ["model"]);
    const image = resolveImage(checked, options);
    const { result, fields } = solveImage(image, options.onProgress);
    const { length } = fields.potential;
    const [potential, currentX, currentY, currentMagnitude, square] = [
      ...[fields.potential, fields.currentX, fields.currentY],
      ...[new Float64Array(length), new Float64Array(length)],
    ].map((values) => view(values, image.raster.columns));
    ops.mul(currentMagnitude, currentX, currentX);
    ops.mul(square, currentY, currentY);
    ops.addeq(currentMagnitude, square);
    ops.sqrteq(currentMagnitude);
    return { result, potential, currentX, currentY, currentMagnitude };
  });
}
