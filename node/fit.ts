import { mkdirSync } from "node:fs";
import { dirname, extname, isAbsolute, join, relative, resolve } from "node:path";
import { parseCase } from "../api/case.ts";
import { fittedCase } from "../api/fit/case-text.ts";
import { fit as fitData } from "../api/fit/index.ts";
import type { FitOptions } from "../api/fit/options.ts";
import { type MeasurementOptions, readMeasurement } from "../api/measurement.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/encoding.ts";
import { fitFigures } from "../report/fit/figures.ts";
import type { FitResult } from "../report/fit/result.ts";
import { fitCsv } from "../report/fit/summary.ts";
import { readerBeside } from "./cases.ts";
import { onFile, readBytes } from "./files.ts";
import { writeWhole } from "./sweep/write.ts";

export interface FitFileOptions extends Omit<FitOptions, "readFile">, Omit<MeasurementOptions, "file"> {
  /** A folder for the fitted case, the table and the plots. */
  readonly out?: string;
}

/** Fits the case in a file to the measurement in another, as `galvafem fit` does. */
export function fitFile(file: string, dataFile: string, options: FitFileOptions): FitResult {
  const { out, set } = options;
  const bytes = readBytes(file, LIMITS.caseBytes);
  const spec = parseCase(bytes, { file });
  const data = readMeasurement(readBytes(dataFile, LIMITS.dataBytes), { ...options, file: dataFile });
  const caseName = `fitted${extname(file) === ".json" ? ".json" : ".yaml"}`;
  if (out !== undefined) {
    const taken = [file, dataFile].find((input) =>
      [caseName, "fit.csv"].some((name) => resolve(out, name) === resolve(input)),
    );
    if (taken) throw new InputError("The fit would write over this file. Use another folder.", [], { file: taken });
    // Better to learn that the folder cannot be made before the fit than after it.
    onFile(out, () => mkdirSync(out, { recursive: true }));
  }
  const result = fitData(spec, data, { ...options, readFile: readerBeside(file) });
  result.warnings.unshift(...data.warnings);
  if (out === undefined) return result;
  const relocate = (path: string): string =>
    isAbsolute(path) ? path : relative(out, join(dirname(file), path)).replaceAll("\\", "/");
  writeWhole(join(out, caseName), fittedCase(decodeText(bytes).text, result, { set, relocate }));
  writeWhole(join(out, "fit.json"), `${JSON.stringify(result, null, 2)}\n`);
  writeWhole(join(out, "fit.csv"), fitCsv(result));
  for (const { name, svg } of fitFigures(result)) writeWhole(join(out, `${name}.svg`), svg);
  return result;
}
