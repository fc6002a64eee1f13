import type { GeometryInspection, Inspection, InspectOptions } from "../api/index.ts";
import { formatQuantity } from "../base/format.ts";
import { inspectFile } from "../node/cases.ts";
import { describeShape, pictureTables } from "../report/inspection.ts";
import { reportFor } from "../report/models/index.ts";
import { paragraphs, printable } from "../report/table.ts";
import { describeMeasurement } from "./measurement.ts";
import type { CommonOptions } from "./options.ts";
import { printMessage, printResult } from "./output.ts";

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
  if (found.kind === "picture") return pictureTables(found);
  return reportFor(found.kind).describe(found);
}

export async function inspectCommand(file: string, options: CommonOptions & InspectOptions): Promise<void> {
  const { out } = options;
  const found = inspectFile(file, { ...options, detail: out !== undefined });
  if (out !== undefined) (await import("./inspect-out.ts")).drawInspection(out, file, found);
  for (const warning of found.warnings) printMessage(`warning: ${warning}`);
  printResult({ ...found, drawing: undefined }, options, () => paragraphs(describe(found)));
}
