import { decode, type PngDataArray } from "fast-png";
import { unzlibSync, zlibSync } from "fflate/browser";
import { InputError } from "../../../base/errors.ts";
import { crc32 } from "../crc32.ts";
import { checkPixels, type Picture, packColour, packedSample, TRANSPARENT } from "./picture.ts";

const PALETTE = 3;
/** By colour type. */
const LAYOUTS = new Map([
  [0, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [2, { channels: 3, depths: [8, 16] }],
  [PALETTE, { channels: 1, depths: [1, 2, 4, 8] }],
  [4, { channels: 2, depths: [8, 16] }],
  [6, { channels: 4, depths: [8, 16] }],
]);

/** The first column and row of each pass, and its steps. */
const WHOLE = [[0, 0, 1, 1]];
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function damaged(cause: string): InputError {
  return new InputError(`The image is damaged: ${cause}. Save it again as a PNG.`);
}

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const NEEDED = ["IHDR", "PLTE", "IDAT", "IEND"];

/** The chunks of a PNG that say what its pixels are, each checked against its checksum. */
function readChunks(bytes: Uint8Array): Chunk[] {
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

function readHeader({ type: name, data }: Chunk) {
  if (name !== "IHDR" || data.length !== 13) throw damaged("it does not begin with its header");
  const view = new DataView(data.buffer, data.byteOffset);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const [depth, type, compression, filter, interlace] = data.subarray(8);
  const layout = LAYOUTS.get(type);
  if (!layout?.depths.includes(depth) || compression > 0 || filter > 0 || interlace > 1 || width * height === 0) {
    throw damaged("its header describes no kind of PNG");
  }
  checkPixels(width, height);
  return { width, height, depth, type, channels: layout.channels, passes: interlace ? ADAM7 : WHOLE };
}

function inflate(chunks: readonly Chunk[], length: number): Uint8Array {
  const parts = chunks.filter(({ type }) => type === "IDAT").map(({ data }) => data);
  const packed = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let used = 0;
  for (const part of parts) {
    packed.set(part, used);
    used += part.length;
  }
  let data: Uint8Array;
  try {
    // Room for one byte more, which shows data that goes on too long without ever holding it.
    data = unzlibSync(packed, { out: new Uint8Array(length + 1) });
  } catch {
    throw damaged("its pixels cannot be unpacked");
  }
  if (data.length !== length)
    throw damaged(`it holds ${data.length < length ? "fewer" : "more"} pixels than its header says`);
  return data;
}

/**
 * Decodes the unpacked rows of one pass as a PNG of their own, under the file's header. fast-png 8 is not
 * given the whole file, because it unpacks without a limit and misreads interlaced images of fewer than 8 bits.
 */
function decodePass(file: Uint8Array, columns: number, rows: number, unpacked: Uint8Array): PngDataArray {
  const stored = zlibSync(unpacked, { level: 0 });
  const pass = new Uint8Array(57 + stored.length);
  // The header is copied up to its flag for interlacing. Checksums are left at zero, and fast-png ignores them.
  pass.set(file.subarray(0, 28));
  const view = new DataView(pass.buffer);
  view.setUint32(16, columns);
  view.setUint32(20, rows);
  view.setUint32(33, stored.length);
  pass.set(new TextEncoder().encode("IDAT"), 37);
  pass.set(stored, 41);
  pass.set(new TextEncoder().encode("IEND"), 49 + stored.length);
  try {
    return decode(pass).data;
  } catch {
    throw damaged("a row has an unknown filter");
  }
}

/** Returns a function that gives the colour of the pixel at a place in a row. */
function colourReader(
  { depth, type, channels }: ReturnType<typeof readHeader>,
  chunks: readonly Chunk[],
): (row: PngDataArray, k: number) => number {
  const sample = (row: PngDataArray, k: number): number => (depth < 8 ? packedSample(row, k, depth) : row[k]);
  const [palette, clear] = ["PLTE", "tRNS"].map((name) => chunks.find((chunk) => chunk.type === name)?.data);
  if (type === PALETTE) {
    return (row, k) => {
      const entry = sample(row, k);
      if (!palette || 3 * entry + 2 >= palette.length) throw damaged("a pixel is not in its palette");
      return clear?.[entry] === 0
        ? TRANSPARENT
        : packColour(palette[3 * entry], palette[3 * entry + 1], palette[3 * entry + 2]);
    };
  }
  const gain = depth < 8 ? 255 / (2 ** depth - 1) : 1;
  const colourOf = (red: number, green: number, blue: number): number =>
    channels < 3 ? packColour(1, 1, 1) * gain * red : packColour(red, green, blue);
  const key = clear && colourOf(256 * clear[0] + clear[1], 256 * clear[2] + clear[3], 256 * clear[4] + clear[5]);
  return (row, k) => {
    const first = k * channels;
    const colour =
      channels < 3 ? colourOf(sample(row, first), 0, 0) : colourOf(row[first], row[first + 1], row[first + 2]);
    const hidden = channels % 2 === 0 ? row[first + channels - 1] === 0 : colour === key;
    return hidden ? TRANSPARENT : colour;
  };
}

/** Reads any PNG. Colours are taken as stored, with no gamma or profile, because they are labels. */
export function readPng(bytes: Uint8Array): Picture {
  const chunks = readChunks(bytes);
  const header = readHeader(chunks[0]);
  const { width, height, depth, channels } = header;
  const passes = header.passes.map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, stride: Math.ceil((columns * channels * depth) / 8) };
  });
  const data = inflate(
    chunks,
    passes.reduce((sum, { rows, stride }) => sum + rows * (stride + 1), 0),
  );
  const colourAt = colourReader(header, chunks);
  const colours = new Float64Array(width * height);
  let at = 0;
  for (const { left, top, across, down, columns, rows, stride } of passes) {
    if (rows === 0) continue;
    const samples = decodePass(bytes, columns, rows, data.subarray(at, at + rows * (stride + 1)));
    at += rows * (stride + 1);
    for (let j = 0; j < rows; j++) {
      const row = samples.subarray((j * samples.length) / rows);
      for (let i = 0, p = (top + j * down) * width + left; i < columns; i++, p += across) colours[p] = colourAt(row, i);
    }
  }
  const fullStored = header.type === PALETTE ? 255 : 2 ** depth - 1;
  return { width, height, full: Math.max(255, fullStored), fullStored, colours };
}
