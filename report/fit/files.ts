import { jsonFile, type OutputFile, svgFile, textFile } from "../files/file.ts";
import { gallery, page, preformatted, section, warningList } from "../files/html.ts";
import { BYTE_ORDER_MARK } from "../sweep/csv.ts";
import { fitFigures } from "./figures.ts";
import type { FitResult } from "./result.ts";
import { fitCsv, summariseFit } from "./summary.ts";

/** A page, the result, the table and the plots of a fit. */
export function fitFiles(result: FitResult, title = "Fit"): OutputFile[] {
  const figures = fitFigures(result);
  const parts = [
    warningList(result.warnings),
    section("Fitted parameters", preformatted(summariseFit(result))),
    section("Figures", gallery(figures)),
  ];
  return [
    textFile("fit.html", page(title, parts)),
    jsonFile("fit.json", result),
    textFile("fit.csv", BYTE_ORDER_MARK + fitCsv(result)),
    ...figures.map(svgFile),
  ];
}
