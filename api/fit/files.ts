import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { openCase } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Measurement } from "../../io/formats/measurement/index.ts";
import { commandLine } from "../../report/files/command.ts";
import { type OutputFile, textFile } from "../../report/files/file.ts";
import { PROGRAM } from "../../report/files/origin.ts";
import { fitFiles } from "../../report/fit/files.ts";
import { type FitResult, parametersFor } from "../../report/fit/result.ts";
import { printable } from "../../report/table.ts";
import { parseCase } from "../case.ts";
import { type MeasurementOptions, readMeasurement } from "../measurement.ts";
import { fittedCase, type RewriteOptions } from "./case-text.ts";
import { about, setFor } from "./dataset.ts";
import { fit as fitData } from "./index.ts";
import { type FitOptions, observedOutput } from "./options.ts";

export interface DataFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface ReadingOptions extends Omit<MeasurementOptions, "file" | "table"> {
  /** Which tables of each file, counted from 1. Each becomes a measurement of its own. */
  readonly table?: number | readonly number[] | "all";
  /** If this names an output, the column with that heading is read, unless `columns` names another. */
  readonly observe?: string;
}

export interface NamedMeasurement {
  readonly name: string;
  readonly measurement: Measurement;
}

/** The chosen tables of each file in turn. */
export function readMeasurements(files: readonly DataFile[], options: ReadingOptions): NamedMeasurement[] {
  const output = observedOutput(options);
  const columns = output === undefined ? options.columns : { output, ...options.columns };
  return files.flatMap(({ name, bytes }) => {
    const read = (table?: number | "all"): Measurement =>
      readMeasurement(bytes, { ...options, columns, table, file: name });
    const chosen = options.table;
    if (chosen === undefined) return [{ name, measurement: read() }];
    // "All" leaves out tables of another kind, such as the rest before a spectrum.
    const tables =
      chosen === "all" ? read("all").understood.contents.flatMap((own, k) => (own.read ? k + 1 : [])) : [chosen].flat();
    openCase({}).at("options", "table").limit(tables.length, LIMITS.fitMeasurements, "measurements");
    return tables.map((table) => {
      const measurement = read(table);
      return { name: measurement.understood.tables > 1 ? `${name}, table ${table}` : name, measurement };
    });
  });
}

/** Fits a case to measurements from files. The result has the readers' warnings too. */
export function fitMeasurements(spec: Case, data: readonly NamedMeasurement[], options: FitOptions): FitResult {
  const names = options.names ?? data.map(({ name }) => name);
  const twice = data.find(({ name }, k) => data.findIndex((other) => other.name === name) < k);
  if (twice) {
    const message = "This is named twice, which would make the intervals too narrow. Name it once.";
    throw new InputError(message, [], { file: twice.name });
  }
  const measurements = data.map(({ measurement }) => measurement);
  const result = fitData(spec, measurements, { ...options, names });
  const warnings = measurements.flatMap((measurement, k) =>
    measurement.warnings.map((warning) => about(data.length > 1 ? names[k] : undefined, warning)),
  );
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

/** What a fit was made from. */
export interface FitInputs extends Pick<RewriteOptions, "relocate"> {
  /** The name and the text of the case. */
  readonly file: string;
  readonly source: string;
  readonly dataFiles: readonly string[];
  readonly options: FitOptions & ReadingOptions;
}

export function fittedName(file: string, suffix = ""): string {
  return `fitted${suffix}${file.endsWith(".json") ? ".json" : ".yaml"}`;
}

/** The command that makes the same fit. */
export function fitCommandLine({ file, dataFiles, options }: FitInputs): string {
  const { names: _names, ...typed } = options;
  return commandLine("fit", [file, ...dataFiles], typed);
}

/** The fitted case, or one for each measurement if their values differ, and then the page, the table and the plots. */
export function fitOutputs(result: FitResult, inputs: FitInputs): OutputFile[] {
  const { file, source, dataFiles, options, relocate } = inputs;
  const caseFor = (k: number, suffix: string, data: string): OutputFile => {
    const name = fittedName(file, suffix);
    const text = fittedCase(source, { parameters: parametersFor(result, k) }, { set: setFor(options, k), relocate });
    const note = printable(`# Fitted by ${PROGRAM}, from ${file}, to ${data}.`);
    return textFile(name, /^\s*\{/.test(text) ? text : `${text.trimEnd()}\n${note}\n`);
  };
  const differ = Object.keys(options.each ?? {}).length + (options.local?.length ?? 0) > 0;
  const others = differ ? (result.measurements ?? []) : [];
  const spec = parseCase(source);
  const { tolerance } = options;
  const origin = { title: spec.title, file, source, set: { ...options.set, ...(tolerance && { tolerance }) } };
  return [
    caseFor(0, "", dataFiles.join(", ")),
    ...others.map(({ name }, k) => caseFor(k, `-${k + 1}`, `${name} among others`)),
    ...fitFiles(result, { ...origin, spec, dataFiles, command: fitCommandLine(inputs) }),
  ];
}
