import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { packedSample } from "./picture.ts";
import { unpackerOf } from "./tiff-compression.ts";
import { type Directory, damaged } from "./tiff-directory.ts";

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** Bits in a sample. */
  readonly depth: number;
}

const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const DIFFERENCE_PREDICTOR = 2;
/** Tiles may overhang the image, but not so far that they hold this many times the limit of pixels. */
const MOST_OVERHANG_FACTOR = 2;

export function unreadable(what: string): InputError {
  return new InputError(`A TIFF ${what} cannot be read. Save it as a PNG, or as an 8-bit TIFF in grey or RGB.`);
}

/** Returns a function that gives the numbers in the row that starts at some byte of `data`. */
function rowReader(directory: Directory, depth: number, data: Uint8Array, count: number, step: number) {
  const { littleEndian: little } = directory;
  const [format, predictor] = [directory.value("sampleFormat", UNSIGNED), directory.value("predictor", 1)];
  const depths = format === FLOAT ? [32, 64] : [1, 2, 4, 8, 16, 32, 64];
  if (format > FLOAT || !depths.includes(depth)) throw unreadable(`with ${depth}-bit samples of format ${format}`);
  if (predictor > (format === FLOAT || depth > 32 ? 1 : DIFFERENCE_PREDICTOR))
    throw unreadable(`with predictor ${predictor}`);
  const view = new DataView(data.buffer);
  const wide = (at: number): number => {
    if (format === FLOAT) return depth === 32 ? view.getFloat32(at, little) : view.getFloat64(at, little);
    if (depth === 64) return Number(view.getBigUint64(at, little));
    return depth === 32 ? view.getUint32(at, little) : view.getUint16(at, little);
  };
  const [row, range] = [new Float64Array(count), 2 ** depth];
  return (start: number): Float64Array => {
    const bytes = data.subarray(start);
    for (let k = 0; k < count; k++) row[k] = depth > 8 ? wide(start + (k * depth) / 8) : packedSample(bytes, k, depth);
    if (predictor === DIFFERENCE_PREDICTOR)
      for (let k = step; k < count; k++) row[k] = (row[k] + row[k - step]) % range;
    if (format === SIGNED) for (let k = 0; k < count; k++) if (2 * row[k] >= range) row[k] -= range;
    return row;
  };
}

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

/** The samples of each pixel in turn, from the first row on, however the file cuts them into strips, tiles and planes. */
export function readSamples(bytes: Uint8Array, directory: Directory, layout: Layout): Uint16Array {
  const { width, height, channels, depth } = layout;
  const tiled = directory.count("tileOffsets") > 0;
  const columns = tiled ? directory.value("tileWidth") : width;
  const rows = tiled ? directory.value("tileHeight") : Math.min(height, directory.value("rowsPerStrip", height));
  const [across, down] = [Math.ceil(width / columns), Math.ceil(height / rows)];
  if (!(across * columns * down * rows <= MOST_OVERHANG_FACTOR * LIMITS.imagePixels))
    throw damaged("its strips or tiles do not fit");
  const planes = directory.value("planarConfiguration", 1) === 2 ? channels : 1;
  const step = channels / planes;
  const stride = Math.ceil((columns * step * depth) / 8);
  if (stride * rows > LIMITS.dataBytes) throw unreadable(`with strips past the limit of ${LIMITS.dataBytes} bytes`);
  const unpack = unpackerOf(directory, columns, step * depth);
  const data = new Uint8Array(stride * rows);
  const readRow = rowReader(directory, depth, data, columns * step, step);
  const [offsets, counts] = tiled
    ? (["tileOffsets", "tileByteCounts"] as const)
    : (["stripOffsets", "stripByteCounts"] as const);
  const reversed = directory.value("fillOrder", 1) === 2;
  const samples = new Uint16Array(width * height * channels);
  let used = 0;
  for (let part = 0; part < planes * down * across; part++) {
    const [left, top] = [(part % across) * columns, (Math.floor(part / across) % down) * rows];
    const [wide, high] = [Math.min(columns, width - left), Math.min(rows, height - top)];
    const start = directory.value(offsets, undefined, part);
    const packed = bytes.subarray(start, start + directory.value(counts, stride * high, part));
    used += packed.length;
    if (used > bytes.length) throw damaged("its strips or tiles overlap");
    if (unpack(reversed ? packed.map(reverseBits) : packed, data) < stride * high) {
      throw damaged("it holds fewer pixels than its header says");
    }
    for (let j = 0; j < high; j++) {
      const row = readRow(j * stride);
      const first = ((top + j) * width + left) * channels + Math.floor(part / (across * down));
      for (let k = 0; k < wide * step; k++) {
        samples[first + k * planes] = row[k];
        if (samples[first + k * planes] === row[k]) continue;
        const value = Number.isFinite(row[k]) ? `the value ${row[k]}` : "no finite value";
        const fix = "Segment the image, and label its phases with whole numbers from 0 to 65535.";
        throw new InputError(`A pixel in row ${top + j + 1} has ${value}. ${fix}`);
      }
    }
  }
  return samples;
}
