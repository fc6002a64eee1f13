import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";

/** What Windows-1252 puts at 0x80 to 0x9f, where Latin-1 has control codes. Node 20's decoder does not know. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The byte order of UTF-16 text, told by its mark or by the zero half of each ASCII letter. */
export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length >> 1, 200);
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > 0.7 * pairs && zeros[0] === 0) return "utf-16le";
  return zeros[0] > 0.7 * pairs && zeros[1] === 0 ? "utf-16be" : undefined;
}

/** Text as programs save it: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows' Latin-1. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: string } {
  const order = utf16Order(bytes);
  if (order) return { text: new TextDecoder(order).decode(bytes), encoding: "UTF-16" };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "UTF-8" };
  } catch {
    const text = new TextDecoder("windows-1252").decode(bytes);
    return { text: text.replace(/[\x80-\x9f]/g, (c) => WINDOWS_EXTRAS[c.charCodeAt(0) - 0x80]), encoding: "Latin-1" };
  }
}

/** Refuses a mesh, drawing or measurement that is empty or too large to read. */
export function checkDataSize(bytes: Uint8Array, file: string | undefined): void {
  if (bytes.length === 0) throw new InputError("The file is empty. Save or copy it again.", [], { file });
  if (bytes.length <= LIMITS.dataBytes) return;
  const [size, limit] = [bytes.length, LIMITS.dataBytes].map((count) => Math.ceil(count / 2 ** 20));
  throw new InputError(`The file has ${size} MiB, past the limit of ${limit} MiB. Save less of it.`, [], { file });
}
