import { formatPoint, formatQuantity } from "../../../base/format.ts";
import type { Point } from "../../../mesh/mesh.ts";
import type { Drive } from "../../../physics/model.ts";
import type { StudyType } from "../../../physics/study-keys.ts";
import { type CaseHeading, describeParameters, describeShape, type GeometrySummary } from "../../inspection.ts";
import { listing, printable } from "../../table.ts";

export interface ElectrodeSummary {
  /** What the source holds. "none" is a floating or a counter electrode. */
  drive: Drive["kind"] | "none";
  surface: "ideal" | "uniform" | "blocking" | "kinetics";
}

/** What a cell's case holds, in SI units. */
export interface CellInspection extends CaseHeading<"cell", StudyType>, GeometrySummary {
  coordinates: "planar" | "axisymmetric";
  /** Of a planar cell. */
  depth?: number;
  electrodes: Record<string, ElectrodeSummary>;
  probes: Record<string, Point>;
}

export function describeCell(cell: CellInspection): string[] {
  const deep = cell.depth === undefined ? "" : `, ${formatQuantity(cell.depth, "m")} deep`;
  return [
    printable(`${cell.title ?? "A cell"}: ${cell.coordinates}${deep}, ${cell.study} study`),
    ...describeShape(cell),
    describeParameters(cell),
    listing(["electrode", "drive", "surface"], cell.electrodes, ({ drive, surface }) => [drive, surface]),
    listing(["probe", "at"], cell.probes, (at) => [formatPoint(...at)]),
  ];
}
