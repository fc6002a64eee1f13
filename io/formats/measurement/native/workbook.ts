import { InputError } from "../../../../base/errors.ts";
import { quote } from "../../../suggest.ts";
import type { MeasurementOptions } from "../options.ts";
import type { Contents } from "../rows.ts";
import { readText } from "../text.ts";
import { passedOver } from "./listing.ts";
import { readSheets, type Sheet } from "./xlsx.ts";

function readSheet({ name, text }: Sheet, options: MeasurementOptions): Contents | InputError {
  try {
    return readText(text, "binary", options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new InputError(`In ${quote(name)}: ${error.message}`, [], error.place);
  }
}

/** Reads each sheet of a workbook as the table of text that it would be saved as. */
export function readWorkbook(bytes: Uint8Array, options: MeasurementOptions): Contents {
  const sheets = readSheets(bytes)
    .filter(({ text }) => text.trim() !== "")
    .map((sheet) => ({ name: sheet.name, found: readSheet(sheet, options) }));
  const read = sheets.flatMap(({ name, found }) => (found instanceof InputError ? [] : { name, ...found }));
  if (read.length === 0) {
    // An error with a line comes from a sheet that has numbers.
    const errors = sheets.flatMap(({ found }) => (found instanceof InputError ? found : []));
    throw (
      errors.find(({ place }) => place?.line) ?? errors[0] ?? new InputError("The workbook is empty. Save it again.")
    );
  }
  // Numbers with no headings count only where no sheet has headings.
  const labelled = read.filter(({ runs }) => !runs[0].tables[0].header.guessed);
  const kept = labelled.length > 0 ? labelled : read;
  const others = sheets.filter(
    ({ name, found }) =>
      !kept.some((own) => own.name === name) && (!(found instanceof InputError) || found.place?.line),
  );
  return {
    ...kept[0],
    format: "Excel workbook",
    separator: "none",
    keyed: kept.length === 1 && kept[0].keyed,
    runs: kept.flatMap(({ name, runs, warnings }) => runs.map((run) => ({ ...run, name, warnings }))),
    warnings: passedOver(others.map(({ name }) => name)),
  };
}
