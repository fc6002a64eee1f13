import type { GridResult, SheetResult } from "../../../physics/plates/index.ts";
import { edited, type Variant } from "../benchmark.ts";
import gridSource from "../plates-ladder/case.yaml";
import source from "./case.yaml";

/** All of the element in parallel, in Ω. */
const ELEMENT = 0.016;
const APPROACH = "A fine grid approaches the sheets";

/** Square meshes, so that a rib has the sheet's resistance per square. */
function gridCase(columns: number): string {
  const rows = 2 * columns;
  return edited(gridSource, {
    grid: { columns, rows },
    positive: { tab: { from: [0, 0], to: [columns - 1, 0] }, ribs: { x: 16e-3, y: 5.375e-3 } },
    negative: { tab: { from: [0, 0], to: [0, rows - 1] }, ribs: { x: 13e-3, y: 3.27e-3 } },
    "element.resistance": ELEMENT * columns * rows,
    "study.times": [0],
  });
}

export const sheetsAgainstGrids: Variant = {
  label: "tabs on the top and left",
  run(solve) {
    const [sheet] = solve<SheetResult>(edited(source, { "negative.tab": "left", probes: undefined })).loss;
    const [coarse, middle, fine] = [8, 16, 32].map((columns) => solve<GridResult>(gridCase(columns)).loss[0]);
    // A tab's nodes lie half a mesh inside the edge, so the error is of first order.
    const order = Math.log2((middle - sheet) / (fine - sheet));
    const limit = (8 * fine - 6 * middle + coarse) / 3;
    return [
      { quantity: "order of the grids' error", computed: order, expected: 1, tolerance: 0.05, claim: APPROACH },
      {
        quantity: "resistance (Ω) against the grids' limit",
        computed: sheet,
        expected: limit,
        accuracy: 1e-5,
        claim: APPROACH,
      },
    ];
  },
};
