import { inFile } from "../base/errors.ts";
import { isImageFile, readPicture } from "../io/formats/image/index.ts";
import { colourPalette } from "../io/geometry/image/phases.ts";
import type { PictureSummary } from "../report/inspection.ts";

/** What a PNG or a TIFF holds. */
export interface PictureInspection extends PictureSummary {
  format: 1;
  kind: "picture";
  warnings: string[];
}

const MOST_LISTED = 16;
/** A photograph has nearly as many colours as pixels, and counting them all says no more. */
const MOST_COUNTED = 65536;

export function inspectPicture(bytes: Uint8Array, { file = "" }: { file?: string }): PictureInspection | undefined {
  if (!isImageFile(file)) return undefined;
  const picture = inFile(file, () => readPicture(bytes));
  const counts = new Map<number, number>();
  for (const colour of picture.colours) {
    if (counts.size < MOST_COUNTED || counts.has(colour)) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  }
  const { write } = colourPalette(picture);
  const colours = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_LISTED)
    .map(([colour, count]) => ({
      colour: write(colour).replaceAll('"', ""),
      fraction: count / picture.colours.length,
    }));
  const { width, height } = picture;
  return { format: 1, kind: "picture", pixels: [width, height], colourCount: counts.size, colours, warnings: [] };
}
