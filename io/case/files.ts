import { LIMITS } from "../../base/limits.ts";
import type { Quantity } from "../quantity/quantity.ts";
import { quote } from "../suggest.ts";
import type { ResolveOptions } from "./common.ts";
import type { Reader } from "./reader.ts";

/** The bytes of a file that a case names, at the place of `reader`. */
export function readNamedFile(file: string, reader: Reader, { readFile }: ResolveOptions): Uint8Array {
  if (!readFile) throw reader.error(`The case needs the file ${quote(file)}. Pass the option "readFile" to supply it.`);
  let bytes: unknown;
  try {
    bytes = readFile(file);
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
    throw reader.error(`Cannot read ${quote(file)}: ${cause}. A path is relative to the case file.`);
  }
  if (!ArrayBuffer.isView(bytes))
    throw reader.error(`"readFile" gave no bytes for ${quote(file)}. Return a Uint8Array.`);
  reader.limit(bytes.byteLength, LIMITS.dataBytes, `bytes in ${quote(file)}`);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

const MOST_TABLES = 100_000;

/** Which table of a measurement a case asks for, at the place of `reader`. */
export function readTableChoice(table: Quantity | undefined, reader: Reader): number | "all" | undefined {
  if (table === undefined) return undefined;
  return table === "all" ? "all" : reader.count(table, 1, MOST_TABLES);
}
