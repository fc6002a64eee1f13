import { statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Case, Result } from "../api/index.ts";
import { STANDARD_INPUT, shownName } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/formats/encoding.ts";
import { readInput } from "../node/files.ts";
import { checkFolder } from "../node/folder.ts";
import { writeReport } from "../node/report.ts";
import { engineeringText, withoutFields } from "../report/files/index.ts";
import { printMessage } from "./output.ts";

/** What `--out` adds to the command's own output. */
export interface Reported {
  readonly value: object;
  readonly tables: readonly string[];
}

/** Checks the folder before the solve, and returns the function that fills it afterwards. */
export function prepareReport(
  folder: string,
  file: string,
  spec: Case,
  set: Record<string, unknown>,
): (result: Result) => Reported {
  checkFolder(folder, ["report.html", "result.json", "origin.txt"]);
  // A named pipe cannot be read twice.
  const source =
    file === STANDARD_INPUT || statSync(file).isFile()
      ? decodeText(readInput(file, LIMITS.caseBytes)).text
      : JSON.stringify(spec, null, 2);
  return (result) => {
    const names = writeReport(folder, result, { title: spec.title ?? shownName(basename(file)), file, source, set });
    printMessage(`Wrote ${join(folder, names[0])} and ${names.length - 1} more files.`);
    return { value: withoutFields(result), tables: engineeringText(result) };
  };
}
