import { readFileSync } from "node:fs";

/** Pillow 12 and tifffile wrote these from the levels below, so they do not share the reader's view of the format. */
export const tiff = (name: string): Buffer => readFileSync(`test/io/image/tiff/${name}.tif`);

export const level = (i: number, j: number, channel = 0): number =>
  j === 2 ? 7 : (7 * i * i + 13 * j * j + i * j * (i + 3) + 50 * channel) % 251;

/** A little-endian TIFF with another value for one of its tags. */
export function withTag(bytes: Buffer, tag: number, value: number): Buffer {
  const changed = Buffer.from(bytes);
  let entry = changed.readUInt32LE(4) + 2;
  while (changed.readUInt16LE(entry) !== tag) entry += 12;
  changed.writeUInt16LE(4, entry + 2);
  changed.writeUInt32LE(value, entry + 8);
  return changed;
}
