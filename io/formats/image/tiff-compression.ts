import { unzlibSync } from "fflate/browser";
import { InputError } from "../../../base/errors.ts";
import { type FaxScheme, faxUnpacker } from "./fax.ts";
import { type Directory, damaged } from "./tiff-directory.ts";

/** Unpacks a strip or a tile until `out` is full, and returns how many bytes it wrote. */
type Unpack = (packed: Uint8Array, out: Uint8Array) => number;

function copy(packed: Uint8Array, out: Uint8Array): number {
  out.set(packed.subarray(0, out.length));
  return packed.length;
}

function inflate(packed: Uint8Array, out: Uint8Array): number {
  try {
    return unzlibSync(packed, { out }).length;
  } catch {
    return 0;
  }
}

/** Each run starts with n: the next n + 1 bytes follow as they are, or the next byte is repeated 257 − n times. */
function unpackBits(packed: Uint8Array, out: Uint8Array): number {
  let written = 0;
  for (let at = 0; at + 1 < packed.length && written < out.length; ) {
    const n = packed[at++];
    if (n < 128) {
      written += copy(packed.subarray(at, at + n + 1), out.subarray(written));
      at += n + 1;
    } else if (n > 128) {
      out.fill(packed[at++], written, written + 257 - n);
      written += 257 - n;
    }
  }
  return written;
}

const [CLEAR, END, FIRST_STRING, TABLE_SIZE] = [256, 257, 258, 4096];
/** Where each string of the table starts in the output. It ends one byte after the start of the next. */
const starts = new Int32Array(TABLE_SIZE + 1);

/** Welch's (1984) compression as TIFF 6.0 has it: codes of 9 to 12 bits, which widen one code early. */
function unpackLzw(packed: Uint8Array, out: Uint8Array): number {
  let written = 0;
  let free = FIRST_STRING;
  for (let bit = 0; written < out.length; ) {
    const width = Math.min(12, 32 - Math.clz32(free));
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | (at + 2 < packed.length ? packed[at + 2] : 0);
    const code = (window >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END || code >= free) break;
    if (code === CLEAR) {
      free = FIRST_STRING;
      continue;
    }
    if (free <= TABLE_SIZE) starts[free++] = written;
    if (code < CLEAR) out[written++] = code;
    else for (let k = starts[code]; k <= starts[code + 1] && written < out.length; k++) out[written++] = out[k];
  }
  return written;
}

const READ = new Map<number, Unpack>([
  [1, copy],
  [5, unpackLzw],
  [8, inflate],
  [32773, unpackBits],
  [32946, inflate],
]);
const UNREAD: readonly (readonly [name: string, ...codes: number[]])[] = [
  ["JPEG", 6, 7],
  ["JPEG 2000", 33003, 33005, 34712],
  ["LZMA", 34925],
  ["Zstandard", 50000],
];

const FAX = new Map<number, FaxScheme>([
  [2, "runs"],
  [3, "group 3"],
  [4, "group 4"],
]);

/** For strips or tiles of so many columns, with so many bits to a pixel. */
export function unpackerOf(directory: Directory, columns: number, bits: number): Unpack {
  const compression = directory.value("compression", 1);
  const fax = FAX.get(compression);
  if (fax && bits !== 1) throw damaged("it is packed as a fax, but is not black and white");
  if (fax)
    return faxUnpacker(fax === "group 3" && directory.value("faxOptions", 0) & 1 ? "group 3, 2-D" : fax, columns);
  const unpack = READ.get(compression);
  if (unpack) return unpack;
  const name = UNREAD.find((codes) => codes.includes(compression))?.[0] ?? `number ${compression}`;
  const fix = "Save it as a PNG, or as a TIFF with no compression, LZW, Deflate or PackBits.";
  throw new InputError(`The TIFF's compression, ${name}, cannot be read. ${fix}`);
}
