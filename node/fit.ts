import { dirname, extname, isAbsolute, join, relative } from "node:path";
import { parseCase } from "../api/case.ts";
import { fittedCase } from "../api/fit/case-text.ts";
import { fit as fitData } from "../api/fit/index.ts";
import type { FitOptions } from "../api/fit/options.ts";
import { type MeasurementOptions, readMeasurement } from "../api/measurement.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/encoding.ts";
import { textFile } from "../report/files/file.ts";
import { fitFiles } from "../report/fit/files.ts";
import type { FitResult } from "../report/fit/result.ts";
import { readerBeside } from "./cases.ts";
import { readBytes } from "./files.ts";
import { checkFolder, writeFolder } from "./folder.ts";

export interface FitFileOptions extends Omit<FitOptions, "readFile">, Omit<MeasurementOptions, "file"> {
  /** A folder for the fitted case, the table and the plots. */
  readonly out?: string;
}

/** Fits the case in a file to the measurement in another, as `galvafem fit` does. */
export function fitFile(file: string, dataFile: string, options: FitFileOptions): FitResult {
  const { out, set } = options;
  if (/\.(ya?ml|json)$/i.test(dataFile) && !/\.(ya?ml|json)$/i.test(file))
    throw new InputError("This is a case, in the place of the data. Name the case first, and then the data.", [], {
      file: dataFile,
    });
  const bytes = readBytes(file, LIMITS.caseBytes);
  const spec = parseCase(bytes, { file });
  const data = readMeasurement(readBytes(dataFile, LIMITS.dataBytes), { ...options, file: dataFile });
  const caseName = `fitted${extname(file) === ".json" ? ".json" : ".yaml"}`;
  if (out !== undefined) checkFolder(out, [caseName, "fit.csv", "fit.json"]);
  const result = fitData(spec, data, { ...options, readFile: readerBeside(file) });
  result.warnings.unshift(...data.warnings);
  if (out === undefined) return result;
  const relocate = (path: string): string =>
    isAbsolute(path) ? path : relative(out, join(dirname(file), path)).replaceAll("\\", "/");
  const fitted = textFile(caseName, fittedCase(decodeText(bytes).text, result, { set, relocate }));
  writeFolder(out, "fit", [fitted, ...fitFiles(result, spec.title)]);
  return result;
}
