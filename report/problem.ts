// The report of a user's own problem. Its outputs have no known units, so they are shown as plain numbers in SI.

import { detailOfProblem } from "../physics/detail/of-problem.ts";
import type { States } from "../studies/problem/states.ts";
import type { AnySolution } from "../studies/problem/types.ts";
import { geometryFigure } from "./figures/geometry.ts";
import { meshFigure } from "./figures/mesh.ts";
import { spectrumFigures, timeFigures } from "./figures/series.ts";
import type { Figure } from "./figures/svg.ts";
import { type CsvValue, csvFile, heading, type Table } from "./files/csv.ts";
import { jsonFile, type OutputFile, svgFile, textFile } from "./files/file.ts";
import { gallery, page, paragraph, preformatted, section, warningList } from "./files/html.ts";
import {
  estimateNote,
  inputsSection,
  originFile,
  originNotes,
  originParagraph,
  type ReportOptions,
} from "./files/origin.ts";
import { withFileNames } from "./names.ts";
import { stateFigures } from "./states/figures.ts";
import { stateTables, stateVtkFiles } from "./states/files.ts";
import { formatTable, longTable, paragraphs } from "./table.ts";

const MOST_OUTPUT_FIGURES = 12;
const DIGITS = { least: 3, most: 12 };

interface Numbers extends Table {
  rows(): CsvValue[][];
}

function columnsTable(
  name: string,
  columns: readonly (readonly [heading: string, values: readonly number[]])[],
): Numbers {
  const rows = (): number[][] => columns[0][1].map((_, k) => columns.map(([, values]) => values[k]));
  return { name, heading: columns.map(([label]) => label), rows };
}

/** The single numbers, and then those that run along the times, the frequencies or the modes. */
function numbersOf(solution: AnySolution): Numbers[] {
  const summary = (label: string, values: Readonly<Record<string, number>>): Numbers[] =>
    Object.keys(values).length > 0
      ? [{ name: "summary", heading: ["output", label], rows: () => Object.entries(values) }]
      : [];
  if ("times" in solution) {
    const course = [[heading("time", "s"), solution.times] as const, ...Object.entries(solution.values)];
    if ("mean" in solution) return [...summary("mean", solution.mean), columnsTable("periodic", course)];
    return [columnsTable("transient", course)];
  }
  const tables = summary("value", solution.values);
  if ("impedance" in solution) {
    const { frequencies, impedance } = solution;
    tables.push(
      columnsTable("impedance", [
        [heading("frequency", "Hz"), frequencies],
        ["Re Z", impedance.re],
        ["Im Z", impedance.im],
      ]),
    );
  }
  if ("rates" in solution)
    tables.push(
      columnsTable("modes", [
        ["mode", solution.rates.map((_, k) => k + 1)],
        [heading("rate", "1/s"), solution.rates],
      ]),
    );
  return tables;
}

/** With no more digits than the estimate supports. */
function asText({ name, heading: labels, rows }: Numbers, errorEstimate: number): string {
  const digits = Math.min(DIGITS.most, Math.max(DIGITS.least, Math.ceil(-Math.log10(errorEstimate))));
  const cell = (value: CsvValue): string =>
    String(typeof value === "number" ? Number(value.toPrecision(digits)) : value);
  const all = rows();
  if (name === "summary")
    return formatTable(
      labels,
      all.map((row) => row.map(cell)),
    );
  return longTable(labels, all.length, (k) => all[k].map(cell));
}

function studyFigures(solution: AnySolution): Figure[] {
  if ("impedance" in solution) return spectrumFigures(solution.frequencies, solution.impedance, "");
  if (!("times" in solution)) return [];
  return Object.entries(solution.values)
    .slice(0, MOST_OUTPUT_FIGURES)
    .flatMap(([label, values]) => timeFigures(`output ${label}`, { label, unit: "" }, solution, [{ values }]));
}

/** A page, figures, tables and VTU files, as a cell's result has. */
export function problemFiles(solution: AnySolution, states: States, origin: ReportOptions = {}): OutputFile[] {
  const { errorEstimate, unknowns, warnings } = solution;
  const detail = detailOfProblem(states);
  const { drawing, elements } = detail;
  const mesh = elements ? [meshFigure(drawing, elements)] : [];
  const figures = withFileNames([...studyFigures(solution), ...stateFigures(detail), ...mesh, geometryFigure(drawing)]);
  const numbers = numbersOf(solution);
  // The source is a program and no case, so nothing is read from it.
  const notes = originNotes("Solved", { file: origin.file, set: origin.set });
  const html = page(origin.title ?? "Report", [
    originParagraph(notes),
    warningList(warnings),
    section(
      "Results",
      preformatted(paragraphs(numbers.map((table) => asText(table, errorEstimate)))),
      paragraph(
        `${estimateNote(errorEstimate)} It has ${unknowns} unknowns. The estimate covers the outputs, and a map only if its field was listed under "cover".`,
      ),
    ),
    section("Figures", gallery(figures)),
    inputsSection(origin),
  ]);
  return [
    textFile("report.html", html),
    jsonFile("result.json", { ...solution, maps: undefined }),
    originFile([...notes, estimateNote(errorEstimate)], warnings, origin.source),
    ...figures.map(svgFile),
    ...withFileNames<Table>([...numbers, ...stateTables(detail)]).map(csvFile),
    ...(drawing.layers ? [] : stateVtkFiles(detail)),
  ];
}
