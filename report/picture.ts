import { formatPercent } from "./digits.ts";
import { formatTable } from "./table.ts";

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
