import { InputError } from "../../../base/errors.ts";
import { checkDataSize } from "../encoding.ts";
import { binaryFormatOf } from "../signatures.ts";
import type { Picture } from "./picture.ts";
import { readPng } from "./png.ts";
import { readTiff } from "./tiff.ts";

export const IMAGE_EXTENSIONS: readonly string[] = [".png", ".tif", ".tiff"];

export function isImageFile(file: string): boolean {
  return IMAGE_EXTENSIONS.some((extension) => file.toLowerCase().endsWith(extension));
}

/** Reads a PNG or a TIFF, which is told from its content. */
export function readPicture(bytes: Uint8Array): Picture {
  checkDataSize(bytes, undefined);
  const format = binaryFormatOf(bytes);
  if (format?.id === "tiff") return readTiff(bytes);
  if (format && format.id !== "png") {
    throw new InputError(`The file is ${format.name}. Save the segmented image as a PNG or an ordinary TIFF.`);
  }
  return readPng(bytes);
}
