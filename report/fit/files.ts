import type { Case } from "../../io/case/index.ts";
import { BYTE_ORDER_MARK } from "../files/csv.ts";
import { jsonFile, type OutputFile, svgFile, textFile } from "../files/file.ts";
import { gallery, page, preformatted, section, warningList } from "../files/html.ts";
import {
  estimateNote,
  inputsSection,
  originFile,
  originNotes,
  originParagraph,
  type ReportOptions,
} from "../files/origin.ts";
import { fitFigures } from "./figures.ts";
import { type FitResult, parametersFor } from "./result.ts";
import { fitCsv, summariseFit } from "./summary.ts";

export interface FitOrigin extends ReportOptions {
  readonly spec: Case;
  readonly dataFiles: readonly string[];
  /** The command that makes the same fit. */
  readonly command: string;
}

/** For each measurement, the values of the case that was fitted to it. */
function fittedValues(result: FitResult): Record<string, number>[] {
  return (result.measurements ?? [{ each: {} }]).map(({ each }, k) => {
    const own = Object.entries({ ...each, ...parametersFor(result, k) });
    return Object.fromEntries(own.map(([name, { value }]) => [name, value]));
  });
}

/** What a fit came from, and how good its solves are. */
export function fitNotes(result: FitResult, origin: Omit<FitOrigin, "spec" | "command">): string[] {
  const data = `The data are from ${origin.dataFiles.join(", ")}.`;
  return [...originNotes("Fitted", origin, fittedValues(result)), data, estimateNote(result.errorEstimate)];
}

/** A page, the result, the table and the plots of a fit. */
export function fitFiles(result: FitResult, origin: FitOrigin): OutputFile[] {
  const figures = fitFigures(result);
  const notes = fitNotes(result, origin);
  const parts = [
    originParagraph(notes),
    warningList(result.warnings),
    section("Fitted parameters", preformatted(summariseFit(result, origin.spec))),
    section("Figures", gallery(figures)),
    inputsSection(origin, preformatted(origin.command)),
  ];
  return [
    textFile("fit.html", page(origin.title ?? "Fit", parts)),
    jsonFile("fit.json", result),
    textFile("fit.csv", BYTE_ORDER_MARK + fitCsv(result)),
    originFile([...notes, `The command: ${origin.command}`], result.warnings, origin.source),
    ...figures.map(svgFile),
  ];
}
