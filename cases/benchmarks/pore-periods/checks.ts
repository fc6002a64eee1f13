import type { Finding, Variant } from "../benchmark.ts";
import { steppedConstrictionFactor, tafelPore } from "../pore/exact.ts";
import { CONSTRICTION, CONTRAST, SHAPES, solvePore } from "../pore/shapes.ts";
import { RATIOS } from "./converged.ts";

interface Family {
  readonly name: keyof typeof RATIOS;
  /** The half width of the wide parts, over the length. */
  readonly wide: (periods: number) => number;
  /** Absolute, of the stored ratios. */
  readonly uncertainty: number;
  /** What the family shows, from the limits that the two shapes' ratios head for. */
  readonly verdict: (limits: number[]) => Finding;
}

const PAPER = tafelPore(1, CONSTRICTION).ratio;
const SPREAD = steppedConstrictionFactor(0.18, 0.18 / CONTRAST, 1);
const within = (limits: number[], value: number, gap: number): boolean =>
  limits.every((limit) => Math.abs(limit - value) < gap);
const listed = (limits: number[]): string => limits.map((limit) => limit.toFixed(3)).join(" and ");

const FAMILIES: readonly Family[] = [
  {
    name: "slender",
    wide: (periods) => 0.002 / periods,
    uncertainty: 1e-4,
    verdict: (limits) => ({
      claim: "Slender pores with many periods approach the 1-D formula",
      confirmed: within(limits, PAPER, 0.003),
      note: `${listed(limits)} against ${PAPER.toFixed(3)}`,
    }),
  },
  {
    name: "similar",
    wide: (periods) => 0.18 / periods,
    uncertainty: 1e-3,
    verdict: (limits) => ({
      claim: "Stouter pores approach it with the steps' spreading resistance added to τ",
      confirmed: within(limits, tafelPore(1, SPREAD).ratio, 0.003),
      note: `${listed(limits)}, with τ = ${SPREAD.toFixed(3)}`,
    }),
  },
  {
    name: "comb",
    wide: () => 0.06,
    uncertainty: 2e-3,
    verdict: (limits) => ({
      claim: "τ = ⟨S⟩⟨1/S⟩ holds for any pore of many periods",
      confirmed: within(limits, PAPER, 0.1),
      holds: false,
      note: `a comb heads for ${listed(limits)}, near τ = ⟨S⟩/S_min = 3`,
    }),
  },
];

function variantOf({ name, wide, uncertainty, verdict }: Family): Variant {
  return {
    label: name,
    tolerance: 1e-4,
    tightest: 1e-3,
    run(solve) {
      const shapes = SHAPES.map((shape, k) =>
        RATIOS[name].map(([periods, ...ratios]) => ({
          quantity: `i(0)/i(L), shape ${shape}, N = ${periods}`,
          computed: solvePore(solve, shape, 1, { periods, wide: wide(periods) }).ratio,
          expected: ratios[k],
          accuracy: uncertainty / ratios[k],
        })),
      );
      // Richardson extrapolation: the end effect falls as 1/N, and N grows fourfold from row to row.
      const limits = shapes.map(([, some, many]) => (4 * many.computed - some.computed) / 3);
      return [...shapes.flat(), verdict(limits)];
    },
  };
}

export const porePeriods: Variant[] = FAMILIES.map(variantOf);
