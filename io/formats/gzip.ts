import { gunzipSync } from "fflate/browser";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { crc32 } from "./crc32.ts";

/** A gzip file has a header of ten bytes, and ends with the checksum and the length of what it holds. */
const [HEADER, FOOTER] = [10, 8];

/** The contents of a compressed drawing. */
export function unpack(bytes: Uint8Array, file: string | undefined): Uint8Array {
  const damaged = new InputError("The compressed file is damaged or cut off. Save or copy it again.", [], { file });
  if (bytes.length < HEADER + FOOTER) throw damaged;
  const footer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - FOOTER);
  const [checksum, length] = [footer.getUint32(0, true), footer.getUint32(4, true)];
  if (length > LIMITS.unpackedDrawingBytes) {
    const cause = `The file is cut off, or unpacks to more than the limit of ${LIMITS.unpackedDrawingBytes / 2 ** 20} MiB.`;
    throw new InputError(`${cause} Save it again, with only the cell's outline.`, [], { file });
  }
  try {
    // With a buffer of a fixed size, a file that holds more than it says cannot fill the memory.
    const contents = gunzipSync(bytes, { out: new Uint8Array(length + 1) });
    if (contents.length === length && crc32(contents) === checksum) return contents;
  } catch {
    // The library's message says no more than ours.
  }
  throw damaged;
}
