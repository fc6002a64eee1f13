import { InputError } from "../../base/errors.ts";

export interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
/** How the formats begin that are most often given the wrong ending. */
const OTHER_FORMATS = [
  ["\xff\xd8\xff", "a JPEG"],
  ["II*\0", "a TIFF"],
  ["MM\0*", "a TIFF"],
  ["GIF8", "a GIF"],
  ["BM", "a BMP"],
  ["RIFF", "a WebP"],
];
const NEEDED = ["IHDR", "PLTE", "IDAT", "IEND"];

const REMAINDERS = new Int32Array(256).map((_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
  return rest;
});

function crc32(bytes: Uint8Array): number {
  let rest = -1;
  for (let k = 0; k < bytes.length; k++) rest = REMAINDERS[(rest ^ bytes[k]) & 255] ^ (rest >>> 8);
  return ~rest >>> 0;
}

/** The chunks of a PNG that say what its pixels are, each checked against its checksum. */
export function readChunks(bytes: Uint8Array, damaged: (cause: string) => InputError): Chunk[] {
  const textAt = (at: number, length: number): string => String.fromCharCode(...bytes.subarray(at, at + length));
  const start = textAt(0, SIGNATURE.length);
  if (start !== SIGNATURE) {
    if (start.includes("PNG")) throw damaged("it was copied as if it were text");
    const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic))?.[1];
    const what = bytes.length === 0 ? "empty" : `${other ? `${other}, ` : ""}not a PNG`;
    throw new InputError(`The file is ${what}. Save the segmented image as a PNG.`);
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
