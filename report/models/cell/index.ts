import { openCase } from "../../../io/case/common.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import { KINDS } from "../../../io/quantity/kinds.ts";
import type { Quantity } from "../../../io/quantity/quantity.ts";
import type { CellResult } from "../../../physics/result.ts";
import type { ModelReport } from "../model.ts";
import { cellFigures } from "./figures.ts";
import { cellTables, cellVtkFiles } from "./files.ts";
import { type CellInspection, describeCell } from "./inspection.ts";
import { drawInvalidCell } from "./invalid-drawing.ts";
import { cellSummary } from "./summary.ts";

/** In metres, and undefined for all but a planar cell. */
function depthOf(spec: CellCase, values: Readonly<Record<string, unknown>>): number | undefined {
  if (!spec.geometry || spec.geometry.coordinates === "axisymmetric") return undefined;
  if (spec.geometry.depth === undefined) return 1;
  const own = Object.entries(values).filter(([name]) => Object.hasOwn(spec.parameters ?? {}, name));
  const reader = openCase(spec, { set: Object.fromEntries(own) as Record<string, Quantity> });
  return reader.number(spec.geometry.depth, KINDS.length);
}

export const cellReport: ModelReport<CellCase, CellResult, CellInspection> = {
  summary: cellSummary,
  figures: cellFigures,
  tables: cellTables,
  vtkFiles: ({ detail }) => (detail ? cellVtkFiles(detail) : []),
  describe: describeCell,
  drawInvalid: drawInvalidCell,
  depth: depthOf,
};
