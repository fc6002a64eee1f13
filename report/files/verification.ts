import type { Figure } from "../figures/svg.ts";
import { summariseVerification, type Verification } from "../verification.ts";
import { jsonFile, type OutputFile, svgFile, textFile } from "./file.ts";
import { gallery, page, paragraph, preformatted, section, warningList } from "./html.ts";
import { csvFile } from "./tables.ts";

export interface Gallery {
  readonly title: string;
  readonly about: string;
  readonly figures: readonly Figure[];
  readonly warnings: readonly string[];
}

const COLUMNS = ["case", "quantity", "computed", "expected", "printed", "error", "tolerance"] as const;

/** Everything that `galvafem verify --out` writes. */
export function verificationFiles(
  verification: Verification,
  benchmarks: readonly { name: string; title: string }[],
  galleries: readonly Gallery[],
): OutputFile[] {
  const summary = summariseVerification(verification, benchmarks);
  const html = page("Verification of galvafem", [
    paragraph(`${summary.slice(summary.lastIndexOf("\n") + 1)}.`),
    warningList(galleries.flatMap(({ warnings }) => warnings)),
    ...galleries.map(({ title, about, figures }) =>
      figures.length > 0 ? section(title, paragraph(about), gallery(figures)) : "",
    ),
    section("Checks", preformatted(summary)),
  ]);
  const rows = verification.checks.map((check) => [...COLUMNS.map((key) => check[key]), String(check.passed)]);
  return [
    textFile("verification.html", html),
    jsonFile("verification.json", verification),
    csvFile({ name: "checks", heading: [...COLUMNS, "passed"], rows: () => rows }),
    ...galleries.flatMap(({ figures }) => figures.map(svgFile)),
  ];
}
