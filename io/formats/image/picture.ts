import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";

/** The colour of a pixel that is fully transparent, whatever its other channels hold. */
export const TRANSPARENT = -1;

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** The greatest value of a channel: 65535 for 16 bits, and 255 for the rest, to which fewer bits are scaled. */
  readonly full: number;
  /** The greatest value that the file stores for a grey image; 255 for a palette. */
  readonly fullStored: number;
  /** (red · 2¹⁶ + green) · 2¹⁶ + blue, or TRANSPARENT, with the top row first. */
  readonly colours: Float64Array;
}

export function packColour(red: number, green: number, blue: number): number {
  return (red * 65536 + green) * 65536 + blue;
}

export function checkPixels(width: number, height: number): void {
  if (width * height <= LIMITS.imagePixels) return;
  throw new InputError(`The image has ${width} × ${height} pixels, and the limit is ${LIMITS.imagePixels}. Crop it.`);
}

/** Sample k of a row in which samples of up to 8 bits are packed, the highest bits first. */
export function packedSample(row: ArrayLike<number>, k: number, depth: number): number {
  return (row[(k * depth) >> 3] >> (8 - depth - ((k * depth) & 7))) & ((1 << depth) - 1);
}
