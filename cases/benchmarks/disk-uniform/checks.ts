import type { Variant } from "../benchmark.ts";
import { potentialAt } from "../disk/scales.ts";
import source from "./case.yaml";
import { axisPotential, MEAN_POTENTIAL, RIM_POTENTIAL } from "./exact.ts";

export const diskUniform: Variant = {
  run(solve) {
    const result = solve(source);
    const span = axisPotential(0);
    return [
      { ...potentialAt(result, "disk", MEAN_POTENTIAL, span), printed: 1.08076 },
      potentialAt(result, "centre", axisPotential(0), span),
      potentialAt(result, "rim", RIM_POTENTIAL, span),
      potentialAt(result, "axis", axisPotential(1), span),
    ];
  },
};
