import { type Codes, codesOf, LONGEST_CODE, MAKE_UP, runCodes } from "./fax-codes.ts";

/** How the rows are coded: runs that start at a whole byte, Group 3 in one or two dimensions, or Group 4. */
export type FaxScheme = "runs" | "group 3" | "group 3, 2-D" | "group 4";

/** Modes 0 to 6 put a change of colour from 3 pixels before to 3 pixels after the one in the row above. */
const [LEVEL, PASS, HORIZONTAL] = [3, 7, 8];
const MODES = "0000010 000010 010 1 011 000011 0000011 0001 001";

/** Reads rows as the columns at which their colour changes, starting from white. A fault gives NaN or undefined. */
class FaxReader {
  private readonly runs = runCodes();
  private readonly modes = codesOf(MODES, (k) => k);
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;

  constructor(private readonly width: number) {}

  open(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.at = 0;
  }

  private bit(): number {
    const byte = Math.floor(this.at / 8);
    return byte < this.bytes.length ? (this.bytes[byte] >> (7 - (this.at++ % 8))) & 1 : Number.NaN;
  }

  private read(codes: Codes): number {
    for (let code = 1, length = 0; length < LONGEST_CODE; length++) {
      code = 2 * code + this.bit();
      const value = codes.get(code);
      if (value !== undefined) return value;
    }
    return Number.NaN;
  }

  private run(colour: number): number {
    for (let total = 0; ; ) {
      const part = this.read(this.runs[colour & 1]);
      total += part;
      if (!(part >= MAKE_UP)) return total;
    }
  }

  private rowOfRuns(): number[] | undefined {
    const changes: number[] = [];
    let x = 0;
    while (x < this.width && changes.length <= this.width) {
      x += this.run(changes.length);
      changes.push(x);
    }
    return x === this.width ? changes : undefined;
  }

  /** The names are those of T.4: a0 is the place reached, and b1 the next change above it to the other colour. */
  private rowUnder(above: readonly number[]): number[] | undefined {
    const { width } = this;
    const changes: number[] = [];
    let [a0, next] = [-1, 0];
    while (a0 < width && changes.length <= width + 1) {
      while (next < above.length && above[next] <= a0) next++;
      const b1 = next + ((next ^ changes.length) & 1);
      const mode = this.read(this.modes);
      const start = Math.max(a0, 0);
      if (mode === PASS) a0 = above[b1 + 1] ?? width;
      else if (mode === HORIZONTAL) {
        const a1 = start + this.run(changes.length);
        a0 = a1 + this.run(changes.length + 1);
        changes.push(a1, a0);
      } else {
        a0 = (above[b1] ?? width) + mode - LEVEL;
        changes.push(a0);
      }
      if (a0 < start) return undefined;
    }
    return a0 === width ? changes : undefined;
  }

  row(scheme: FaxScheme, above: readonly number[]): number[] | undefined {
    if (scheme === "group 4") return this.rowUnder(above);
    if (scheme === "runs") this.at = 8 * Math.ceil(this.at / 8);
    // In Group 3 a row starts with zeros and a one. If it may refer to the row above, one more bit says whether it does.
    else while (this.bit() === 0);
    return scheme === "group 3, 2-D" && this.bit() === 0 ? this.rowUnder(above) : this.rowOfRuns();
  }
}

/** Unpacks rows of one bit to a pixel, as MATLAB saves a mask, until `out` is full. Returns how many bytes it wrote. */
export function faxUnpacker(scheme: FaxScheme, width: number): (packed: Uint8Array, out: Uint8Array) => number {
  const reader = new FaxReader(width);
  const stride = Math.ceil(width / 8);
  return (packed, out) => {
    reader.open(packed);
    out.fill(0);
    let written = 0;
    for (let changes = reader.row(scheme, []); changes && written < out.length; changes = reader.row(scheme, changes)) {
      for (let k = 0; k < changes.length; k += 2) {
        for (let x = changes[k]; x < (changes[k + 1] ?? width); x++) out[written + (x >> 3)] |= 128 >> (x & 7);
      }
      written += stride;
    }
    return written;
  };
}
