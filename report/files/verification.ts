import type { Figure } from "../figures/svg.ts";
import { countPassed, headingOf, summariseBenchmark, type Verification } from "../verification.ts";
import { csvFile } from "./csv.ts";
import { jsonFile, type OutputFile, svgFile, textFile } from "./file.ts";
import { gallery, page, paragraph, preformatted, warningList, withContents } from "./html.ts";
import { originFile, PROGRAM } from "./origin.ts";

export interface Gallery {
  readonly title: string;
  readonly about: string;
  readonly figures: readonly Figure[];
  readonly warnings: readonly string[];
}

const COLUMNS = ["case", "quantity", "computed", "expected", "printed", "error", "tolerance"] as const;

const ABOUT_ERRORS = [
  "An error is the difference between the computed and the exact value, relative to the scale of its kind, as a result's " +
    "own error estimate is. That scale is the span of the cell's potentials for a potential, the largest current for a " +
    "current, the mean over its electrode for a current density, and |Z| for either part of an impedance. Most other " +
    "numbers, such as a rate, are relative to their own exact value. So a value near zero may have a small error and few " +
    "right digits.",
  'Under "expect" in a case, the scale is the largest size of the expected value, unless the case states another. The ' +
    "L2 and energy errors of a whole field are relative to those norms of the exact field.",
  "A check passes if its error is within the tolerance that the solver was asked for, plus the error of the reference. A " +
    'derived number, such as a slope, has a tolerance of its own. The column "printed" gives the value in the paper.',
];

/** Everything that `galvafem verify --out` writes. */
export function verificationFiles(
  verification: Verification,
  benchmarks: readonly { name: string; title: string }[],
  galleries: readonly Gallery[],
): OutputFile[] {
  const notes = [`Checked by ${PROGRAM}: ${countPassed(verification)}.`];
  const warnings = [verification, ...galleries].flatMap((each) => each.warnings);
  const failing = [...verification.checks, ...verification.claims].filter(({ passed }) => !passed);
  const html = page("Verification of galvafem", [
    paragraph(notes[0]),
    warningList(warnings),
    ...withContents([
      ["How to read the errors", ...ABOUT_ERRORS.map(paragraph)],
      ...galleries.map(
        ({ title, about, figures }) => [title, figures.length > 0 ? paragraph(about) : "", gallery(figures)] as const,
      ),
      ...benchmarks.map(({ name, title }) => {
        const mark = failing.some((each) => each.case === name) ? " (FAILED)" : "";
        return [headingOf({ name, title }) + mark, preformatted(summariseBenchmark(verification, name))] as const;
      }),
    ]),
  ]);
  const rows = verification.checks.map((check) => [...COLUMNS.map((key) => check[key]), String(check.passed)]);
  return [
    textFile("verification.html", html),
    jsonFile("verification.json", verification),
    csvFile({ name: "checks", heading: [...COLUMNS, "passed"], rows: () => rows }),
    originFile([...notes, ...ABOUT_ERRORS], warnings),
    ...galleries.flatMap(({ figures }) => figures.map(svgFile)),
  ];
}
