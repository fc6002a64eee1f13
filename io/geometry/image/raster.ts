import { InputError } from "../../../base/errors.ts";
import type { Raster } from "../../../fdm/raster.ts";
import type { ResolveOptions } from "../../case/common.ts";
import { readNamedFile } from "../../case/files.ts";
import { POSITIVE, type Reader } from "../../case/reader.ts";
import { type Fields, optional, text } from "../../case/schema.ts";
import { quantity } from "../../case/values.ts";
import { isImageFile, readPicture } from "../../formats/image/index.ts";
import type { Picture } from "../../formats/image/picture.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Quantity } from "../../quantity/quantity.ts";
import { quote } from "../../suggest.ts";
import { CHARACTERS, colourPalette, type PhasesSpec, phasesSchema, segment } from "./phases.ts";

/** A segmented image: a PNG or TIFF `file`, or a `picture` typed with one character for each pixel. */
export interface ImageSpec {
  readonly file?: string;
  readonly picture?: string;
  /** The side of one pixel. */
  readonly pixel?: Quantity;
  /** The colour of each phase, by its name. */
  readonly phases?: PhasesSpec;
}

export const IMAGE_FIELDS: Fields<ImageSpec> = {
  file: optional(text),
  picture: optional(text),
  pixel: optional(quantity),
  phases: optional(phasesSchema),
};

export function isImage({ file = "", picture, pixel, phases }: ImageSpec): boolean {
  return isImageFile(file) || (picture ?? pixel ?? phases) !== undefined;
}

function readTyped(picture: string, reader: Reader): Picture {
  const rows = picture
    .split(/\r?\n/)
    .filter((row) => row !== "")
    .map((row) => Array.from(row, (character) => character.codePointAt(0) ?? 0));
  if (rows.length === 0) throw reader.error("The picture is empty. Write one line for each row of pixels.");
  const width = rows[0].length;
  const ragged = rows.findIndex((row) => row.length !== width);
  if (ragged > 0) {
    throw reader.error(
      `Row ${ragged + 1} has ${rows[ragged].length} pixels and the first has ${width}. Make them alike.`,
    );
  }
  return { width, height: rows.length, full: 0, fullStored: 0, colours: Float64Array.from(rows.flat()) };
}

function readFile(file: string, reader: Reader, options: ResolveOptions): Picture {
  const bytes = readNamedFile(file, reader, options);
  try {
    return readPicture(bytes);
  } catch (error) {
    throw error instanceof InputError ? reader.error(`${quote(file)}: ${error.message}`) : error;
  }
}

/** `reader` is at the geometry. The phases are numbered in the order of `names`. */
export function readRaster(
  spec: ImageSpec,
  reader: Reader,
  options: ResolveOptions,
): { raster: Raster; names: string[] } {
  const [key, source] = reader.exactlyOne(spec, ["file", "picture"]);
  const picture = (key === "file" ? readFile : readTyped)(source, reader.at(key), options);
  if (spec.pixel === undefined)
    throw reader.error('An image needs the size of its pixels. Add "pixel", such as 0.1 um.');
  const pixel = reader.at("pixel").number(spec.pixel, KINDS.length, POSITIVE);
  const { phases = {} } = spec;
  const phase = segment(picture, key === "file" ? colourPalette(picture) : CHARACTERS, phases, reader.at("phases"));
  return { raster: { columns: picture.width, rows: picture.height, pixel, phase }, names: Object.keys(phases) };
}

/** For each phase, the key of its entry in `materials`. `reader` is at the materials. */
export function materialKeys(names: readonly string[], materials: object, reader: Reader): string[] {
  for (const key of Object.keys(materials)) if (key !== "*") reader.at(key).name(key, new Set(names), "phase");
  return names.map((name) => {
    const key = [name, "*"].find((each) => Object.hasOwn(materials, each));
    if (key !== undefined) return key;
    const entry = `${quote(name)}: { conductivity: 1 S/m }, or 0 for an insulator`;
    throw reader.error(`The phase ${quote(name)} has no material. Under "materials", add one such as ${entry}.`);
  });
}
