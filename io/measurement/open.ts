import { InputError } from "../../base/errors.ts";
import { decodeText } from "../encoding.ts";
import { binaryFormatOf } from "../signatures.ts";
import { readBioLogic } from "./native/biologic.ts";
import { isIvium, readIvium } from "./native/ivium.ts";
import { isPalmSens, readPalmSens } from "./native/palmsens.ts";
import { readWorkbook } from "./native/workbook.ts";
import type { MeasurementOptions } from "./options.ts";
import type { Contents } from "./rows.ts";
import { readText } from "./text.ts";

/** Instruments' binary files that start with no mark of their own, by extension. */
const UNREAD_EXTENSIONS: readonly (readonly [RegExp, string])[] = [
  [/\.nox$/i, "an Autolab NOVA file"],
  [/\.is[mcw]$/i, "a Zahner Thales file"],
  [/\.bin$/i, "a binary file, such as CH Instruments write"],
];

function read(bytes: Uint8Array, options: MeasurementOptions): Contents {
  const binary = binaryFormatOf(bytes);
  if (binary?.id === "mpr") return readBioLogic(bytes, options);
  if (binary?.id === "zip") return readWorkbook(bytes, options);
  if (binary) throw new InputError(`This is ${binary.name}, not a measurement that can be read. ${binary.fix}`);
  const { text, encoding } = decodeText(bytes);
  if (isPalmSens(text)) return { ...readPalmSens(text, options), encoding };
  if (isIvium(text)) return { ...readIvium(text, options), encoding };
  if (!text.slice(0, 512).replace(/\0+$/, "").includes("\0")) return readText(text, encoding, options);
  const name = UNREAD_EXTENSIONS.find(([extension]) => extension.test(options.file ?? ""))?.[1] ?? "not a text file";
  throw new InputError(`This is ${name}. Export the measurement as text from the instrument's program.`);
}

/** Finds the tables in a file of any format, which is told from its content. */
export function openFile(bytes: Uint8Array, options: MeasurementOptions): Contents {
  try {
    return read(bytes, options);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message, [], { file: options.file, line: error.place?.line })
      : error;
  }
}
