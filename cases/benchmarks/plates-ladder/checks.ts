import type { GridResult } from "../../../physics/plates/index.ts";
import type { Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { ladder } from "./exact.ts";

const RUNGS = 20;

export const platesLadder: Variant[] = [false, true].map((opposite) => ({
  label: opposite ? "tabs at opposite ends" : "tabs at the same end",
  run(solve) {
    const exact = ladder(RUNGS, 0.5375e-3, 0.327e-3, 0.32, opposite);
    const { loss, current } = solve<GridResult>(source, { negativeRow: opposite ? RUNGS - 1 : 0 });
    return [
      { quantity: "resistance (Ω)", computed: loss[0], expected: exact.resistance },
      ...[1, 10, RUNGS].map((k) => ({
        quantity: `share of rung ${k}`,
        computed: RUNGS * current[0][k - 1][0],
        expected: exact.share(k),
      })),
    ];
  },
}));
