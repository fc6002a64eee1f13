import type { ImageResult } from "../../../physics/image/model.ts";
import { edited, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { checkerboard, inParallel, inSeries } from "./exact.ts";

const LAYERS = "..#.###...#.\n".repeat(5);
const SECOND_PHASE_SHARE = 5 / 12;

function variant(label: string, text: string, second: number, expected: number, tolerance?: number): Variant {
  return {
    label: `${label}, contrast ${second}`,
    tolerance,
    tightest: tolerance,
    run: (solve) => [
      {
        quantity: "κ_eff (S/m)",
        computed: solve<ImageResult>(text, { kappa2: `${second} S/m` }).effectiveConductivity,
        expected,
      },
    ],
  };
}

const layers = (direction: string): string =>
  edited(source, { "geometry.picture": LAYERS, "study.direction": direction });

export const images: Variant[] = [
  variant("layers in series", layers("x"), 1e6, inSeries(1, 1e6, SECOND_PHASE_SHARE)),
  variant("layers in parallel", layers("y"), 1e6, inParallel(1, 1e6, SECOND_PHASE_SHARE)),
  variant("checkerboard", source, 2, checkerboard(1, 2), 1e-5),
  variant("checkerboard", source, 10, checkerboard(1, 10), 1e-4),
];
