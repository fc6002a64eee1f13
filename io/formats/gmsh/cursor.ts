import { InputError } from "../../../base/errors.ts";
import { quote } from "../../suggest.ts";
import { decodeText } from "../encoding.ts";

const [NEWLINE, SPACE, DOLLAR, MINUS, POINT, ZERO] = [10, 32, 36, 45, 46, 48];
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const LONGEST_LINE = 4096;

/** Reads the numbers of a mesh file one after another, as text or, once `binary` is set, as raw bytes. */
export class Cursor {
  /** The section being read, such as `Nodes`. */
  section = "MeshFormat";
  binary = false;
  littleEndian = true;
  /** Width of a binary count or tag. */
  sizeBytes = 8;
  private at = 0;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string | undefined,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  fail(message: string): never {
    let line = 1;
    for (let i = Math.min(this.at, this.bytes.length - 1) - 1; i >= 0; i--) if (this.bytes[i] === NEWLINE) line++;
    throw new InputError(message, [], { file: this.file, line });
  }

  cutOff(): never {
    return this.fail(`The mesh file is cut off in its $${this.section} section. Save or copy it again.`);
  }

  /** The next line that is not blank, trimmed; empty at the end of the file. */
  line(): string {
    const { bytes } = this;
    this.skipSpace();
    const start = this.at;
    const found = bytes.indexOf(NEWLINE, start);
    this.at = found < 0 ? bytes.length : found;
    const text = bytes.subarray(start, Math.min(this.at, start + LONGEST_LINE));
    return (text.length === 0 ? "" : decodeText(text).text).trim();
  }

  /** Steps over the line ending that comes before raw bytes. */
  startData(): void {
    if (!this.binary) return;
    const found = this.bytes.indexOf(NEWLINE, this.at);
    this.at = found < 0 ? this.bytes.length : found + 1;
  }

  endSection(): void {
    const line = this.line();
    const expected = `$End${this.section}`.toLowerCase();
    if (line.toLowerCase() === expected) return;
    if (this.remaining === 0 && expected.startsWith(line.toLowerCase())) this.cutOff();
    this.fail(`The $${this.section} section should end here, but holds more than it declares. Save the mesh again.`);
  }

  skipSection(): void {
    const { bytes } = this;
    const end = new TextEncoder().encode(`$End${this.section}`);
    for (let at = bytes.indexOf(DOLLAR, this.at); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
      // Setting bit 5 folds the case of letters.
      if (end.every((byte, k) => (bytes[at + k] | SPACE) === (byte | SPACE))) {
        this.at = at + end.length;
        return;
      }
    }
    this.at = bytes.length;
    this.cutOff();
  }

  /** A C `int`. */
  integer(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.littleEndian) : this.textInteger();
  }

  /** A C `size_t`. */
  size(): number {
    if (!this.binary) return this.textCount();
    const { view, littleEndian } = this;
    const at = this.take(this.sizeBytes);
    const first = view.getUint32(at, littleEndian);
    if (this.sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  real(): number {
    return this.binary ? this.view.getFloat64(this.take(8), this.littleEndian) : this.textReal();
  }

  /** Passes a value that is never used. An empty entity's bounds are written as numbers that round to infinity. */
  skipReal(): void {
    if (this.binary) this.take(8);
    else this.word();
  }

  textCount(): number {
    const count = this.textInteger();
    return count >= 0 ? count : this.fail(`A count in $${this.section} is negative (${count}). Save the mesh again.`);
  }

  textInteger(): number {
    const value = this.textReal();
    if (Number.isSafeInteger(value)) return value;
    return this.fail(`Expected a whole number in $${this.section}, but found ${value}. Save the mesh again.`);
  }

  private textReal(): number {
    const { bytes } = this;
    this.skipSpace();
    const start = this.at;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let mantissa = 0;
    let point = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) mantissa = 10 * mantissa + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    const decimals = point < 0 ? 0 : at - point - 1;
    // A quotient of two exact doubles is rounded correctly; anything else goes the slow way.
    if (bytes[at] <= SPACE && at > first + (point < 0 ? 0 : 1) && mantissa < 2 ** 53 && decimals < 23) {
      this.at = at;
      return (first > start ? -mantissa : mantissa) / POWERS_OF_TEN[decimals];
    }
    return this.slowReal();
  }

  private word(): string {
    const { bytes } = this;
    this.skipSpace();
    let word = "";
    while (bytes[this.at] > SPACE && word.length < 400) word += String.fromCharCode(bytes[this.at++]);
    if (this.remaining === 0) this.cutOff();
    if (word.startsWith("$")) {
      this.fail(`The $${this.section} section ends early: it holds less than it declares. Save the mesh again.`);
    }
    return word;
  }

  private slowReal(): number {
    const word = this.word();
    const value = Number(word.replace(",", "."));
    if (Number.isFinite(value)) return value;
    return this.fail(`Expected a number in $${this.section}, but found ${quote(word)}. Save the mesh again.`);
  }

  private skipSpace(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.at = at;
  }

  private take(count: number): number {
    if (this.remaining < count) this.cutOff();
    this.at += count;
    return this.at - count;
  }
}
