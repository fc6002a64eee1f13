// The public entry `galvafem/fdm`. ndarray and ndarray-ops generate code, which a strict content security policy
// forbids, so nothing else may import this file.
import ndarray from "ndarray";
import { InputError } from "../base/errors.ts";
import type { Grid } from "../fdm/grid.ts";
import { extrapolate } from "../fdm/index.ts";
import { analyseField, type FieldAnalysis, type GridView, magnitude, view } from "../fdm/views.ts";
import type { Method } from "../forms/discretisation.ts";
import { unknownsOf } from "../forms/terms.ts";
import type { Case } from "../io/case/index.ts";
import { resolveCell } from "../io/models/cell/cell.ts";
import { resolveImage } from "../io/models/image.ts";
import { type ImageResult, solveImage } from "../physics/image/index.ts";
import { solveCell } from "../physics/index.ts";
import type { SteadyResult } from "../physics/result.ts";
import { withCase } from "./case.ts";
import type { SolveOptions } from "./models/model.ts";

export type { FieldAnalysis, GridView };

export interface GridSolution {
  readonly result: SteadyResult;
  /** The centres of the finest grid's columns and rows, in metres. */
  readonly x: GridView;
  readonly y: GridView;
  /** On the finest grid, without extrapolation, and NaN outside the cell. The solution's is named "potential". */
  readonly fields: Readonly<Record<string, GridView>>;
  /** A field's derivatives, its extrapolation, and how much the last halving of the grid changed it. */
  analyse(field: string): FieldAnalysis;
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

/** Solves a steady cell by finite differences, and gives its fields as well as its result. */
export function solveOnGrid(spec: Case, options: GridOptions = {}): GridSolution {
  return withCase(spec, (checked) => {
    if ((checked.model !== undefined && checked.model !== "cell") || (checked.study?.type ?? "steady") !== "steady") {
      throw new InputError("Only a cell with a steady study has fields on a grid. For an image, call solvePixels.");
    }
    if (checked.mesh)
      throw new InputError('solveOnGrid chooses its own grids. Take "mesh" out, or call solve with "method: fd".', [
        "mesh",
      ]);
    /** The fields on each grid, the finest first. */
    const levels: { grid: Grid; fields: Record<string, GridView> }[] = [];
    const method: Method = (problem, study, accuracy) => {
      const isFirstSolve = levels.length === 0;
      return extrapolate(
        problem,
        (on) => {
          const pass = study(on);
          if (!isFirstSolve) return pass;
          const [{ primal }] = pass.samples();
          const { fields } = unknownsOf(problem.terms);
          const views = fields.map((field) => [field.name, view(on.cellValues(field, primal[0]), on.grid.columns)]);
          levels.unshift({ grid: on.grid, fields: Object.fromEntries(views) });
          return pass;
        },
        accuracy,
      );
    };
    const result = solveCell(resolveCell(checked, options), { onProgress: options.onProgress, method }) as SteadyResult;
    const [{ grid, fields }, coarse] = levels;
    const [x, y] = grid.axes.map(({ centre }) => ndarray(centre));
    const widths = grid.axes.map(({ width }) => width);
    const analyse = (name: string): FieldAnalysis => {
      if (Object.hasOwn(fields, name)) return analyseField(fields[name], coarse.fields[name], widths);
      throw new InputError(`There is no field "${name}". Choose from ${Object.keys(fields).join(", ")}.`);
    };
    return { result, x, y, fields, analyse };
  });
}

/** Solves a case with `model: image`, and gives its fields as well as its result. */
export function solvePixels(spec: Case, options: GridOptions = {}): ImageSolution {
  return withCase(spec, (checked) => {
    if (checked.model !== "image") throw new InputError('This is not an image\'s case. Add "model: image".', ["model"]);
    const image = resolveImage(checked, options);
    const { result, fields } = solveImage(image, options.onProgress);
    const [potential, currentX, currentY] = [fields.potential, fields.currentX, fields.currentY].map((values) =>
      view(values, image.raster.columns),
    );
    return { result, potential, currentX, currentY, currentMagnitude: magnitude(currentX, currentY) };
  });
}
