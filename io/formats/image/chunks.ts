import { InputError } from "../../../base/errors.ts";
import { crc32 } from "../crc32.ts";

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const NEEDED = ["IHDR", "PLTE", "IDAT", "IEND"];

/** The chunks of a PNG that say what its pixels are, each checked against its checksum. */
export function readChunks(bytes: Uint8Array, damaged: (cause: string) => InputError): Chunk[] {
  const textAt = (at: number, length: number): string => String.fromCharCode(...bytes.subarray(at, at + length));
  const start = textAt(0, SIGNATURE.length);
  if (start !== SIGNATURE) {
    if (start.includes("PNG")) throw damaged("it was copied as if it were text");
    throw new InputError("The file is neither a PNG nor a TIFF. Save the segmented image as one of those.");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 12 > bytes.length ? at + 8 : at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) throw damaged("it ends too soon");
    const type = textAt(at + 4, 4);
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end))
      throw damaged(`the checksum at byte ${end} is wrong`);
    if (NEEDED.includes(type) || type === "tRNS") chunks.push({ type, data: bytes.subarray(at + 8, end) });
    // A capital letter marks a chunk that no reader may pass over.
    else if (/^[A-Z]/.test(type)) throw damaged(`it has a chunk of the unknown kind ${JSON.stringify(type)}`);
    at = end + 4;
  }
  return chunks;
}
