import { resolvePlates } from "../../../io/models/plates/plates.ts";
import type { PlatesCase } from "../../../io/models/plates/spec.ts";
import type { PlatesResult } from "../../../physics/plates/index.ts";
import { type CaseHeading, describeCase, describeShape, type GeometrySummary } from "../../inspection.ts";
import type { ModelReport } from "../model.ts";
import { gridSketch, platesFigures } from "./figures.ts";
import { platesTables, platesVtkFiles } from "./files.ts";
import { gridTables, sheetTables } from "./summary.ts";

/** What a case of plates holds: the size of its grid, or its geometry. */
export type PlatesInspection = CaseHeading<"plates", "transient" | "impedance"> &
  ({ grid: { columns: number; rows: number } } | GeometrySummary);

export const platesReport: ModelReport<PlatesCase, PlatesResult, PlatesInspection> = {
  summary: (result) => ("spread" in result ? sheetTables(result) : gridTables(result)),
  figures: platesFigures,
  tables: platesTables,
  driveColumns: ({ cellCurrent }) => [{ label: "current", unit: "A", values: cellCurrent }],
  vtkFiles: platesVtkFiles,
  describe(found) {
    if (!("grid" in found)) return describeCase(found, ...describeShape(found));
    return describeCase(found, `${found.grid.columns} columns and ${found.grid.rows} rows of nodes.`);
  },
  sketch(spec, options) {
    const plates = resolvePlates(spec, options);
    return "columns" in plates ? gridSketch(plates) : undefined;
  },
};
