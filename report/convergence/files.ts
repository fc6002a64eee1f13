import { type CsvValue, csvFile } from "../files/csv.ts";
import { jsonFile, type OutputFile, svgFile, textFile } from "../files/file.ts";
import { gallery, page, paragraph, preformatted, section, warningList } from "../files/html.ts";
import { inputsSection, originFile, originNotes, originParagraph, type ReportOptions } from "../files/origin.ts";
import { convergenceFigures } from "./figures.ts";
import { type ConvergenceResult, namedSeries, rateBetween } from "./result.ts";
import { referenceNote, summariseConvergence } from "./summary.ts";

export const CONVERGENCE_FILES = ["convergence.html", "convergence.csv", "convergence.json", "origin.txt"];

const HEADING = ["method", "order", "size (m)", "unknowns", "error", "rate", "at floor", "tolerance", "error estimate"];
const ABOUT_FIGURES =
  "Each triangle gives the slope between the last two points that count. A hollow marker is a point at the floor that rounding, the time steps or the reference sets.";

function rowsOf(result: ConvergenceResult): CsvValue[][] {
  const fixed = namedSeries(result).flatMap(([, series]) =>
    series.points.map((point, k): CsvValue[] => [
      series === result.extrapolated ? "fd extrapolated" : series.method,
      ...[series.order, point.size, point.unknowns, point.error, rateBetween(series.points[k - 1], point)],
      ...[String(point.atFloor ?? false), null, null],
    ]),
  );
  const adaptive = result.adaptive.map(({ unknowns, error, atFloor = false, tolerance, errorEstimate }): CsvValue[] => [
    "adaptive",
    ...[null, null, unknowns, error, null, String(atFloor), tolerance, errorEstimate],
  ]);
  return [...fixed, ...adaptive];
}

/** Everything that `galvafem converge --out` writes. `command` is the one that repeats the study. */
export function convergenceFiles(result: ConvergenceResult, origin: ReportOptions, command: string): OutputFile[] {
  const figures = convergenceFigures(result);
  const notes = originNotes("Solved", origin);
  const html = page(origin.title ?? "Convergence", [
    originParagraph(notes),
    warningList(result.warnings),
    section("Figures", gallery(figures), paragraph(ABOUT_FIGURES)),
    section("Errors", preformatted(summariseConvergence(result))),
    inputsSection(origin, preformatted(command)),
  ]);
  return [
    textFile("convergence.html", html),
    csvFile({ name: "convergence", heading: HEADING, rows: () => rowsOf(result) }),
    jsonFile("convergence.json", result),
    originFile([...notes, referenceNote(result), `The command: ${command}`], result.warnings, origin.source),
    ...figures.map(svgFile),
  ];
}
