import type { GeometrySummary } from "../api/geometry.ts";
import type { CellInspection, GeometryInspection, Inspection, InspectOptions } from "../api/index.ts";
import { formatPoint, formatQuantity } from "../base/format.ts";
import { inspectFile } from "../node/cases.ts";
import { formatArea } from "../report/digits.ts";
import { imageTables, pictureTables } from "../report/models/image/summary.ts";
import { formatTable, paragraphs, printable } from "../report/table.ts";
import { describeModel } from "./further-models.ts";
import { describeMeasurement } from "./measurement.ts";
import type { JsonOption, OutOption } from "./options.ts";
import { printMessage, printResult } from "./output.ts";

function listing<Item>(heading: string[], items: Record<string, Item>, cells: (item: Item) => string[]): string {
  const rows = Object.entries(items).map(([name, item]) => [name, ...cells(item)]);
  return formatTable(heading, rows, [...heading.keys()]);
}

function describeShape({ area, bounds: [low, high], triangles, regions, edges }: GeometrySummary): string[] {
  return [
    `Area ${formatArea(area)}, from ${formatPoint(...low)} to ${formatPoint(...high)}, in ${triangles} triangles.`,
    listing(["region", "area"], regions, (region) => [formatArea(region.area)]),
    listing(["edge", "length"], edges, (edge) => [formatQuantity(edge.length, "m")]),
  ];
}

function describeParameters({ parameters }: Pick<CellInspection, "parameters">): string {
  return listing(["parameter", "value"], parameters, ({ value, unit }) => [formatQuantity(value, unit, 6)]);
}

function describeCell(cell: CellInspection): string[] {
  const deep = cell.depth === undefined ? "" : `, ${formatQuantity(cell.depth, "m")} deep`;
  return [
    printable(`${cell.title ?? "A cell"}: ${cell.coordinates}${deep}, ${cell.study} study`),
    ...describeShape(cell),
    describeParameters(cell),
    listing(["electrode", "drive", "surface"], cell.electrodes, ({ drive, surface }) => [drive, surface]),
    listing(["probe", "at"], cell.probes, (at) => [formatPoint(...at)]),
  ];
}

function describeDrawing({ understood }: GeometryInspection): string {
  if (!understood) return "";
  const skipped = understood.skipped.map(({ kind, count }) => `${count} ${kind}`).join(", ");
  return printable(
    `${understood.format} drawing in units of ${formatQuantity(understood.unit, "m")}.${skipped && ` Passed over: ${skipped}.`}`,
  );
}

function describe(found: Inspection): string[] {
  if (found.kind === "measurement") return describeMeasurement(found);
  if (found.kind === "geometry") return [describeDrawing(found), ...describeShape(found)];
  if (found.kind === "image") return imageTables(found);
  if (found.kind === "picture") return pictureTables(found);
  if (found.kind === "cell") return describeCell(found);
  return [...describeModel(found), ...("area" in found ? describeShape(found) : []), describeParameters(found)];
}

export async function inspectCommand(file: string, options: JsonOption & OutOption & InspectOptions): Promise<void> {
  const { out } = options;
  const found = inspectFile(file, { ...options, detail: out !== undefined });
  if (out !== undefined) (await import("./inspect-out.ts")).drawInspection(out, file, found);
  for (const warning of found.warnings) printMessage(`warning: ${warning}`);
  printResult({ ...found, drawing: undefined }, options, () => paragraphs(describe(found)));
}
