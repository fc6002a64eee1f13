import { InputError } from "../../../base/errors.ts";

/** The numbers of the tags that say what the pixels are, from the TIFF 6.0 specification. */
const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  faxOptions: 292,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
} as const;
export type Tag = keyof typeof TAGS;

/** The bytes in a value of each type of whole number: BYTE, SHORT and LONG. */
const SIZES = new Map([
  [1, 1],
  [3, 2],
  [4, 4],
]);
const ENTRY_BYTES = 12;
/** The bit of `subfileType` that marks a smaller copy of another image. */
const THUMBNAIL = 1;
const MOST_THUMBNAILS = 32;

export function damaged(cause: string): InputError {
  return new InputError(`The image is damaged: ${cause}. Save it again as a TIFF or a PNG.`);
}

/** The tags of one image in a TIFF. */
export class Directory {
  readonly littleEndian: boolean;
  /** Where the next directory is, or 0. */
  readonly next: number;
  private readonly view: DataView;
  private readonly entries = new Map<number, number>();

  /** The file's first directory, unless `at` is given. */
  constructor(bytes: Uint8Array, at?: number) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.littleEndian = bytes[0] === 0x49;
    const start = (at ?? this.read(4, 4)) + 2;
    const end = start + ENTRY_BYTES * this.read(start - 2, 2);
    this.next = this.read(end, 4);
    for (let entry = start; entry < end; entry += ENTRY_BYTES) this.entries.set(this.read(entry, 2), entry);
  }

  private read(at: number, size: number): number {
    if (at + size > this.view.byteLength) throw damaged("it ends too soon");
    if (size === 1) return this.view.getUint8(at);
    return size === 2 ? this.view.getUint16(at, this.littleEndian) : this.view.getUint32(at, this.littleEndian);
  }

  /** One of a tag's values. Without a fallback, the tag must be there. */
  value(tag: Tag, fallback?: number, index = 0): number {
    if (index >= this.count(tag)) {
      if (fallback === undefined) throw damaged(`its tag ${TAGS[tag]} is missing or too short`);
      return fallback;
    }
    const entry = this.entries.get(TAGS[tag]) ?? 0;
    const size = SIZES.get(this.read(entry + 2, 2));
    if (!size) throw damaged(`its tag ${TAGS[tag]} is no whole number`);
    // Values that fit in four bytes stand in place of their address.
    const first = size * this.count(tag) <= 4 ? entry + 8 : this.read(entry + 8, 4);
    return this.read(first + size * index, size);
  }

  count(tag: Tag): number {
    const entry = this.entries.get(TAGS[tag]);
    return entry === undefined ? 0 : this.read(entry + 4, 4);
  }
}

/** The directory of the file's one image. Thumbnails do not count. */
export function mainDirectory(bytes: Uint8Array): Directory {
  const images: Directory[] = [];
  let directory = new Directory(bytes);
  for (let count = 0; ; count++) {
    if (!(directory.value("subfileType", 0) & THUMBNAIL)) images.push(directory);
    if (images.length > 1) {
      throw new InputError("The TIFF is a stack of several images, and cells are 2-D. Save one slice of it.");
    }
    if (directory.next === 0 || count === MOST_THUMBNAILS) return images[0] ?? new Directory(bytes);
    directory = new Directory(bytes, directory.next);
  }
}
