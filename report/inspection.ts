import { formatPoint, formatQuantity } from "../base/format.ts";
import type { Parameter } from "../io/case/parameters.ts";
import type { Point } from "../mesh/mesh.ts";
import type { Drawing } from "../physics/detail/types.ts";
import type { Reduction } from "../physics/outputs/model.ts";
import { formatArea, formatPercent } from "./digits.ts";
import { formatTable, listing, printable } from "./table.ts";

/** Sizes in the plane of the drawing, in metres. */
export interface GeometrySummary {
  area: number;
  /** The lower left and upper right corners of the box around the vertices. */
  bounds: [Point, Point];
  /** Before any refinement. */
  triangles: number;
  regions: Record<string, { area: number }>;
  edges: Record<string, { length: number }>;
  drawing?: Drawing;
}

/** What the inspection of a case holds, whatever its model. */
export interface CaseHeading<Kind, Study> {
  format: 1;
  kind: Kind;
  title?: string;
  study: Study;
  parameters: Record<string, Parameter>;
  /** The case's own. `kind` says which integral, mean or extreme one is, `over` some edges or regions. */
  outputs?: Record<string, { unit: string; kind?: Reduction["kind"]; over?: string[] }>;
  /** What was assumed or mended in the files that the case names, and what is legal but probably wrong. */
  warnings: string[];
}

export function describeShape({ area, bounds: [low, high], triangles, regions, edges }: GeometrySummary): string[] {
  return [
    `Area ${formatArea(area)}, from ${formatPoint(...low)} to ${formatPoint(...high)}, in ${triangles} triangles.`,
    listing(["region", "area"], regions, (region) => [formatArea(region.area)]),
    listing(["edge", "length"], edges, (edge) => [formatQuantity(edge.length, "m")]),
  ];
}

export function describeParameters({ parameters }: CaseHeading<string, string>): string {
  return listing(["parameter", "value"], parameters, ({ value, unit }) => [formatQuantity(value, unit, 6)]);
}

export function describeOutputs({ outputs = {} }: Pick<CaseHeading<string, string>, "outputs">): string {
  return listing(["output", "unit", "taken as"], outputs, ({ unit, kind, over = [] }) => [
    unit || "1",
    kind ? `${kind} over ${over.join(", ")}` : "",
  ]);
}

/** The heading of a case, then the blocks that its model gives, and then its parameters. */
export function describeCase(found: CaseHeading<string, string>, ...blocks: string[]): string[] {
  const { title = "A case", kind, study } = found;
  return [printable(`${title}: ${kind}, ${study} study`), ...blocks, describeParameters(found), describeOutputs(found)];
}

export interface PictureSummary {
  pixels: [columns: number, rows: number];
  colourCount: number;
  /** The commonest first. */
  colours: { colour: string; fraction: number }[];
}

export function pictureTables({ pixels, colourCount, colours }: PictureSummary): string[] {
  const rows = colours.map(({ colour, fraction }) => [colour, formatPercent(fraction)]);
  const count = colourCount > colours.length ? `more than ${colours.length}` : colourCount;
  return [`An image of ${pixels.join(" × ")} pixels in ${count} colours.`, formatTable(["colour", "area"], rows)];
}
