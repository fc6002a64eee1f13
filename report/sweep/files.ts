import type { Quantity } from "../../io/quantity/quantity.ts";
import { BYTE_ORDER_MARK } from "../files/csv.ts";
import { type OutputFile, svgFile, textFile } from "../files/file.ts";
import { gallery, page, preformatted, section, warningList } from "../files/html.ts";
import { inputsSection, originFile, originNotes, originParagraph, type ReportOptions } from "../files/origin.ts";
import { sweepFigures } from "./figures.ts";
import { eachRun, type Runs } from "./result.ts";
import { summariseSweep, sweepCsv } from "./table.ts";
import { troublesOf } from "./troubles.ts";

export interface SweepOrigin extends ReportOptions {
  /** The command that makes the same sweep. */
  readonly command: string;
  /** Says that another version solved some of the runs. */
  readonly notice?: string;
}

/** The varied values of each run that has a result. */
function* solvedValues(runs: Runs): Generator<Record<string, Quantity>> {
  for (const [, { parameters, result }] of eachRun(runs)) {
    const values = runs.varied.map(({ name, unit }) => [
      name,
      unit ? { formula: parameters[name], unit } : parameters[name],
    ]);
    if (result) yield Object.fromEntries(values);
  }
}

/** A page, the table and the plots of a sweep. */
export function sweepFiles(runs: Runs, origin: SweepOrigin): OutputFile[] {
  const figures = sweepFigures(runs);
  const { failed, failures, estimate, ...troubles } = troublesOf(runs);
  const warnings = [...(origin.notice === undefined ? [] : [origin.notice]), ...troubles.warnings];
  const notes = [
    ...originNotes("Swept", origin, solvedValues(runs)),
    failed > 0 ? `${failed} of ${runs.count} runs failed.` : "",
    estimate === undefined ? "" : `The largest estimated relative error of a run is ${estimate.toExponential(1)}.`,
  ];
  const parts = [
    originParagraph(notes),
    warningList(warnings),
    section("Failed runs", warningList(failures)),
    section("Runs", preformatted(summariseSweep(runs, "sweep.csv has them all"))),
    section("Figures", gallery(figures)),
    inputsSection(origin, preformatted(origin.command)),
  ];
  function* pieces(): Generator<string> {
    yield BYTE_ORDER_MARK;
    yield* sweepCsv(runs);
  }
  const reasons = failures.map((failure) => `Failed: ${failure}`);
  return [
    textFile("sweep.html", page(origin.title ?? "Sweep", parts)),
    { name: "sweep.csv", pieces },
    originFile([...notes, `The command: ${origin.command}`, ...reasons], warnings, origin.source),
    ...figures.map(svgFile),
  ];
}
