import { unzlibSync } from "fflate/browser";
import { InputError } from "../../../base/errors.ts";
import { type Chunk, readChunks } from "./chunks.ts";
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

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}

function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw damaged("a row has an unknown filter");
  for (let k = 0; filter > 0 && k < row.length; k++) {
    const left = k < step ? 0 : row[k - step];
    if (filter === 1) row[k] += left;
    else if (filter === 2) row[k] += above[k];
    else if (filter === 3) row[k] += (left + above[k]) >> 1;
    else row[k] += paeth(left, above[k], k < step ? 0 : above[k - step]);
  }
}

function sample(row: Uint8Array, k: number, depth: number): number {
  if (depth === 8) return row[k];
  if (depth === 16) return 256 * row[2 * k] + row[2 * k + 1];
  return packedSample(row, k, depth);
}

/** Returns a function that gives the colour of the pixel at a place in a row. */
function colourReader(
  { depth, type, channels }: ReturnType<typeof readHeader>,
  chunks: readonly Chunk[],
): (row: Uint8Array, k: number) => number {
  const [palette, clear] = ["PLTE", "tRNS"].map((name) => chunks.find((chunk) => chunk.type === name)?.data);
  if (type === PALETTE) {
    return (row, k) => {
      const entry = sample(row, k, depth);
      if (!palette || 3 * entry + 2 >= palette.length) throw damaged("a pixel is not in its palette");
      return clear?.[entry] === 0
        ? TRANSPARENT
        : packColour(palette[3 * entry], palette[3 * entry + 1], palette[3 * entry + 2]);
    };
  }
  const gain = depth < 8 ? 255 / (2 ** depth - 1) : 1;
  const colourAt = (row: Uint8Array, first: number, bits: number): number =>
    channels < 3
      ? packColour(1, 1, 1) * gain * sample(row, first, bits)
      : packColour(sample(row, first, bits), sample(row, first + 1, bits), sample(row, first + 2, bits));
  const key = clear && colourAt(clear, 0, 16);
  return (row, k) => {
    const colour = colourAt(row, k * channels, depth);
    const hidden = channels % 2 === 0 ? sample(row, (k + 1) * channels - 1, depth) === 0 : colour === key;
    return hidden ? TRANSPARENT : colour;
  };
}

/** Reads any PNG. Colours are taken as stored, with no gamma or profile, because they are labels. */
export function readPng(bytes: Uint8Array): Picture {
  const chunks = readChunks(bytes, damaged);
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
    let above: Uint8Array = new Uint8Array(stride);
    for (let j = 0; j < rows; j++, at += stride + 1) {
      const row = data.subarray(at + 1, at + 1 + stride);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      for (let i = 0, p = (top + j * down) * width + left; i < columns; i++, p += across) colours[p] = colourAt(row, i);
      above = row;
    }
  }
  const fullStored = header.type === PALETTE ? 255 : 2 ** depth - 1;
  return { width, height, full: Math.max(255, fullStored), fullStored, colours };
}
