import type { ModesResult } from "../../physics/result.ts";
import type { Benchmark, Comparison, Finding, Solve } from "../benchmark.ts";
import { TIME_UNIT } from "../disk/scales.ts";
import { diskSeries } from "../disk-series/index.ts";
import { lastDigits, TABLE_II, TABLE_II_EIGENVALUES } from "../disk-series/printed.ts";
import { diskCase } from "../disk-transient/source.ts";
import { bisect } from "../maths/convergence.ts";
import { MODE_COEFFICIENTS, MODE_SHAPES } from "./converged.ts";

/** Λ_first, Λ_(first + 1), …, from rates that are Λ + J in the paper's unit of time. */
function eigenvalues(solve: Solve, control: "current" | "potential", J: number, exact: number[]): Comparison[] {
  const study = { type: "modes", electrode: "disk", count: exact.length };
  const { rates } = solve<ModesResult>(diskCase(J, control === "current" ? { current: 0 } : { potential: 0 }, study));
  return exact.map((expected, k) => ({
    quantity: `Λ_${control === "current" ? k : k + 1}`,
    computed: rates[k] * TIME_UNIT - J,
    expected,
    scale: expected + J,
    accuracy: 1e-11,
  }));
}

function tableII(): Comparison[] {
  return TABLE_II.flatMap((row, i) =>
    diskSeries()
      .modeCoefficients(i + 1, row.length)
      .map((computed, n) => ({
        quantity: `Table II, b_${n + 1} of mode ${i + 1}`,
        computed,
        expected: MODE_COEFFICIENTS[i][n],
        scale: 1,
        tolerance: 1e-8,
        printed: row[n],
        note: lastDigits(row[n], MODE_COEFFICIENTS[i][n]),
      })),
  );
}

function figure1(): Finding[] {
  const series = diskSeries();
  const radii = Array.from({ length: 21 }, (_, k) => k / 20);
  return MODE_SHAPES.flatMap(({ centre, rim, nodes }, i) => {
    const potential = (r: number): number => series.modePotential(i + 1, [r, 0]);
    const charges = radii.map((r) => 1 - potential(r));
    const found = radii.flatMap((r, k) =>
      charges[k] * charges[k + 1] < 0 ? [bisect((x) => 1 - potential(x), r, radii[k + 1])] : [],
    );
    return [
      { quantity: `Fig. 1, U_${i + 1} at the centre`, computed: potential(0), expected: centre, tolerance: 1e-8 },
      { quantity: `Fig. 1, U_${i + 1} at the rim`, computed: potential(1), expected: rim, tolerance: 1e-8 },
      ...nodes.map((expected, k) => ({
        quantity: `Fig. 1, zero ${k + 1} of 1 − U_${i + 1}`,
        computed: found[k],
        expected,
        scale: 1,
        // One unit in the last place of the reference.
        tolerance: 1e-3,
      })),
      { claim: "Fig. 1: the charge of mode i changes sign i times", confirmed: found.length === i + 1 },
    ];
  });
}

export const diskModes: Benchmark = {
  name: "disk-modes",
  title: "Table II and Figure 1 of Nişancıoğlu and Newman (1973): the disk's modes",
  variants: [
    ...[1, 10].map((J) => ({
      label: `current control, J = ${J}`,
      run: (solve: Solve) =>
        eigenvalues(solve, "current", J, [0, ...diskSeries().eigenvalues(10)]).map((comparison, k) => {
          const printed: number | undefined = TABLE_II_EIGENVALUES[k - 1];
          const note = printed === undefined ? undefined : lastDigits(printed, comparison.expected);
          return { ...comparison, printed, note, claim: "The modes do not depend on J, which adds to each rate" };
        }),
    })),
    {
      label: "potential control",
      run: (solve) => eigenvalues(solve, "potential", 0, diskSeries().eigenvalues(10, "potential")),
    },
    { label: "by the series", run: () => [...tableII(), ...figure1()] },
  ],
};
