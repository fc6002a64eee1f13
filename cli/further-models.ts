import type { PlatesInspection, StripLineInspection } from "../api/further-models.ts";
import { formatQuantity } from "../base/format.ts";
import { printable } from "../report/table.ts";

const metres = (size?: number): string => (size === undefined ? "endless" : formatQuantity(size, "m"));

export function describeModel(found: PlatesInspection | StripLineInspection): string[] {
  const heading = printable(`${found.title ?? "A case"}: ${found.kind}, ${found.study} study`);
  if (found.kind === "strip-line") {
    return [heading, `Width ${metres(found.width)}, gap ${metres(found.gap)}, length ${metres(found.length)}.`];
  }
  return [heading, "grid" in found ? `${found.grid.columns} columns and ${found.grid.rows} rows of nodes.` : ""];
}
