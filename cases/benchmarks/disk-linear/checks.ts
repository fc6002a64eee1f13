import { densityAt, type Variant } from "../benchmark.ts";
import { MEAN_DENSITY, potentialAt } from "../disk/scales.ts";
import { diskSeries } from "../disk-series/index.ts";
import source from "./case.yaml";

export const diskLinear: Variant[] = [
  { J: 0.1, printed: 13.81194 },
  { J: 1, printed: 2.34368 },
  { J: 10, printed: 1.16459 },
].map(({ J, printed }) => ({
  label: `J = ${J}`,
  run(solve) {
    const result = solve(source, { J });
    const series = diskSeries(J);
    const span = series.metal.steady;
    return [
      { ...potentialAt(result, "disk", span, span), printed },
      potentialAt(result, "axis", series.electrolyte([0, 1]).steady, span),
      potentialAt(result, "plane", series.electrolyte([1.5, 0]).steady, span),
      densityAt(result, "centre", MEAN_DENSITY, series.currentDensity(0)),
      densityAt(result, "rim", MEAN_DENSITY, series.currentDensity(1)),
    ].map((comparison) => ({ ...comparison, accuracy: 1e-10 }));
  },
}));
