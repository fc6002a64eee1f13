import { type OutputFile, svgFile, textFile } from "../files/file.ts";
import { gallery, page, preformatted, section } from "../files/html.ts";
import { BYTE_ORDER_MARK } from "./csv.ts";
import { sweepFigures } from "./figures.ts";
import type { Runs } from "./result.ts";
import { summariseSweep, sweepCsv } from "./table.ts";

/** A page, the table and the plots of a sweep. */
export function sweepFiles(runs: Runs, title = "Sweep"): OutputFile[] {
  const figures = sweepFigures(runs);
  const parts = [section("Runs", preformatted(summariseSweep(runs))), section("Figures", gallery(figures))];
  function* pieces(): Generator<string> {
    yield BYTE_ORDER_MARK;
    yield* sweepCsv(runs);
  }
  return [textFile("sweep.html", page(title, parts)), { name: "sweep.csv", pieces }, ...figures.map(svgFile)];
}
