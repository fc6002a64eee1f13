import type { SteadyResult } from "../../../physics/result.ts";
import { THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { edited, type Solve } from "../benchmark.ts";
import source from "./case.yaml";
import type { Shape } from "./converged.ts";
import { constrictionFactor } from "./exact.ts";

export const SHAPES: readonly Shape[] = ["A", "B"];
/** The wide parts are this many times the narrow ones. */
export const CONTRAST = 5;
export const CONSTRICTION = constrictionFactor([CONTRAST, 1]);

export interface PoreOptions {
  readonly periods?: number;
  /** The half width of the wide parts, over the length. */
  readonly wide?: number;
  /** Fractions of the length at which to read the wall's current. */
  readonly places?: readonly number[];
}

export interface SolvedPore {
  /** i(0)/i(L). */
  readonly ratio: number;
  /** i/i_avg at the mouth. */
  readonly mouth: number;
  /** i/i_avg at each place. */
  readonly profile: number[];
}

/** Shape A opens wide and shape B narrow. */
export function solvePore(solve: Solve, shape: Shape, delta: number, options: PoreOptions = {}): SolvedPore {
  const { periods = 3, wide = 0.06, places = [] } = options;
  const [first, second] = shape === "A" ? [wide, wide / CONTRAST] : [wide / CONTRAST, wide];
  const probes = places.map((x, k) => [
    `probes.wall ${k}`,
    [`${x}*L`, (x * periods) % 1 < 0.5 ? "first*L" : "second*L"],
  ]);
  const result = solve<SteadyResult>(edited(source, Object.fromEntries(probes)), { n: periods, first, second, delta });
  const { current, area } = result.electrodes.wall;
  const relative = (probe: string): number => ((result.probes[probe].currentDensity ?? Number.NaN) * area) / current;
  // φ is zero on the mouth, so the rate law gives the ratio with no reading at that singular corner.
  const ratio = Math.exp(result.probes.back.potential / THERMAL_VOLTAGE);
  return { ratio, mouth: ratio * relative("back"), profile: places.map((_, k) => relative(`wall ${k}`)) };
}
