import type { ModesResult } from "../../../physics/result.ts";
import { bisect } from "../../maths/convergence.ts";
import { gaussLegendre, legendre } from "../../maths/quadrature.ts";
import { type Comparison, edited, type Finding, type Solve, type Variant } from "../benchmark.ts";
import { DISK, TIME_UNIT } from "../disk/scales.ts";
import { diskSeries } from "../disk-series/index.ts";
import { lastDigits, TABLE_II, TABLE_II_EIGENVALUES } from "../disk-series/printed.ts";
import { diskCase } from "../disk-transient/source.ts";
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

/** Points on the disk, at the Gauss points of η = √(1 − r²), in which the paper's harmonics are polynomials. */
const RULE = gaussLegendre(48);
const RADII = RULE.map(({ x }) => Math.sqrt(1 - x * x));

/** Enough harmonics to place the zeros of the first modes. */
const HARMONICS = 20;

function zerosOf(charge: (r: number) => number): number[] {
  const radii = Array.from({ length: 21 }, (_, k) => k / 20);
  const charges = radii.map(charge);
  return radii.flatMap((r, k) => (charges[k] * charges[k + 1] < 0 ? bisect(charge, r, radii[k + 1]) : []));
}

/** Table II and Figure 1 from the engine's shapes, which are less accurate than its rates. */
function shapes(solve: Solve): Finding[] {
  const probes = Object.fromEntries([0, 1, ...RADII].map((r, k) => [`p${k}`, [r * DISK.radius, 0]]));
  const study = { type: "modes", electrode: "disk", count: TABLE_II.length + 1 };
  const found = solve<ModesResult>(edited(diskCase(0, { current: 0 }, study), { probes })).shapes.slice(1);
  const even = (eta: number): number[] => legendre(2 * HARMONICS, eta).filter((_, degree) => degree % 2 === 0);
  const harmonics = RULE.map(({ x }) => even(x));
  const curves = found.map((shape) => {
    const [centre, rim, ...along] = Object.keys(probes).map((name) => shape.probes[name].potential);
    const b = harmonics[0].map(
      (_, n) => (4 * n + 1) * RULE.reduce((sum, { weight }, q) => sum + weight * harmonics[q][n] * along[q], 0),
    );
    const nodes = zerosOf((r) => even(Math.sqrt(1 - r * r)).reduce((charge, value, n) => charge - b[n] * value, 1));
    return { centre, rim, nodes, b };
  });
  return [...tableII((mode, count) => curves[mode - 1].b.slice(1, count + 1), 3e-5), ...figure1(curves, 3e-5)];
}

function series(): Finding[] {
  const curves = MODE_SHAPES.map((_, i) => {
    const potential = (r: number): number => diskSeries().modePotential(i + 1, [r, 0]);
    return { centre: potential(0), rim: potential(1), nodes: zerosOf((r) => 1 - potential(r)) };
  });
  return [...tableII(diskSeries().modeCoefficients, 1e-8), ...figure1(curves, 1e-8)];
}

function tableII(coefficients: (mode: number, count: number) => number[], tolerance: number): Comparison[] {
  return TABLE_II.flatMap((row, i) =>
    coefficients(i + 1, row.length).map((computed, n) => ({
      quantity: `Table II, b_${n + 1} of mode ${i + 1}`,
      computed,
      expected: MODE_COEFFICIENTS[i][n],
      scale: 1,
      tolerance,
      printed: row[n],
      note: lastDigits(row[n], MODE_COEFFICIENTS[i][n]),
    })),
  );
}

function figure1(curves: typeof MODE_SHAPES, tolerance: number): Finding[] {
  return MODE_SHAPES.flatMap(({ centre, rim, nodes }, i) => [
    { quantity: `Fig. 1, U_${i + 1} at the centre`, computed: curves[i].centre, expected: centre, tolerance },
    { quantity: `Fig. 1, U_${i + 1} at the rim`, computed: curves[i].rim, expected: rim, tolerance },
    ...nodes.map((expected, k) => ({
      quantity: `Fig. 1, zero ${k + 1} of 1 − U_${i + 1}`,
      computed: curves[i].nodes[k],
      expected,
      scale: 1,
      // One unit in the last place of the reference.
      tolerance: 1e-3,
    })),
    { claim: "Fig. 1: the charge of mode i changes sign i times", confirmed: curves[i].nodes.length === i + 1 },
  ]);
}

export const diskModes: Variant[] = [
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
  { label: "shapes", tolerance: 1e-8, derived: true, run: shapes },
  { label: "by the series", derived: true, run: series },
];
