import type { GeometrySummary } from "../api/geometry.ts";
import type { CellInspection, Inspection } from "../api/index.ts";
import { formatPoint, formatQuantity } from "../base/format.ts";
import { inspectFile } from "../node/cases.ts";
import { formatArea } from "../report/digits.ts";
import { imageTables, pictureTables } from "../report/image.ts";
import { formatTable, paragraphs, printable } from "../report/table.ts";
import type { JsonOption, SetOption } from "./options.ts";
import { printResult } from "./output.ts";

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

function describeCell(cell: CellInspection): string[] {
  return [
    printable(`${cell.title ?? "A cell"}: ${cell.coordinates}, ${cell.study} study`),
    ...describeShape(cell),
    listing(["parameter", "value"], cell.parameters, ({ value, unit }) => [formatQuantity(value, unit, 6)]),
    listing(["electrode", "drive", "surface"], cell.electrodes, ({ drive, surface }) => [drive, surface]),
    listing(["probe", "at"], cell.probes, (at) => [formatPoint(...at)]),
  ];
}

function describe(found: Inspection): string[] {
  if (found.kind === "image") return imageTables(found);
  if (found.kind === "picture") return pictureTables(found);
  return found.kind === "cell" ? describeCell(found) : describeShape(found);
}

export function inspectCommand(file: string, options: JsonOption & SetOption & { unit?: string }): void {
  const found = inspectFile(file, { set: options.set, unit: options.unit });
  printResult(found, options, () => paragraphs(describe(found)));
}
