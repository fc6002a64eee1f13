import type { StripLineSpectrum } from "../../physics/strip-line/index.ts";
import type { Measured } from "../../report/figures/axes.ts";
import { chartFigure } from "../../report/figures/chart.ts";
import { FREQUENCY } from "../../report/figures/series.ts";
import type { Figure } from "../../report/figures/svg.ts";
import { edited, type Solve } from "../benchmarks/benchmark.ts";
import source from "../benchmarks/strip-line/case.yaml";
import type { Line } from "../benchmarks/strip-line-claims/checks.ts";
import { compared, curveOf, evenly } from "./common.ts";

const [MU_0, EPSILON_0] = [4e-7 * Math.PI, 8.8541878128e-12];
/** As in the case file. */
const [WIDTH, PERMITTIVITY, CAPACITANCE] = [0.01, 81, 0.5];

const PLOTS: readonly [name: string, axis: Measured][] = [
  ["modulus", { label: "|Z|", unit: "Ω", log: true }],
  ["phase", { label: "Phase", unit: "°", fixed: true }],
  ["penetration", { label: "Penetration depth", unit: "m", log: true }],
];

/** The three plotted values of an endless line, from its series impedance z and the reciprocal w of its shunt admittance. */
function closedForm({ rhoMetal, rhoElectrolyte, u }: Line, frequency: number): number[] {
  const omega = 2 * Math.PI * frequency;
  const z = [(2 * Math.sqrt(Math.PI * frequency * MU_0 * rhoMetal)) / WIDTH, (omega * MU_0 * u) / WIDTH];
  const kappa = [1 / rhoElectrolyte, omega * PERMITTIVITY * EPSILON_0];
  const gap = u / (kappa[0] ** 2 + kappa[1] ** 2);
  const w = [(gap * kappa[0]) / WIDTH, -(gap * kappa[1] + 2 / (omega * CAPACITANCE)) / WIDTH];
  const [[sizeZ, angleZ], [sizeW, angleW]] = [z, w].map(([re, im]) => [Math.hypot(re, im), Math.atan2(im, re)]);
  const reach = Math.sqrt(sizeW / sizeZ) / Math.cos((angleZ - angleW) / 2);
  return [Math.sqrt(sizeZ * sizeW), (90 / Math.PI) * (angleZ + angleW), reach];
}

const decades = (count: number): number[] => evenly(2, 8, count).map((power) => 10 ** power);

function figuresFor(solve: Solve, number: number, about: string, base: Line, varied: keyof Line): Figure[] {
  const x = decades(13);
  const curves = evenly(0, 5, 6).map((power) => {
    const line = { ...base, [varied]: base[varied] * 10 ** power };
    const { impedance, penetration } = solve<StripLineSpectrum>(edited(source, { "study.frequencies": x }), line);
    const { re, im } = impedance;
    const computed = x.map((_, k) => [
      Math.hypot(re[k], im[k]),
      (180 / Math.PI) * Math.atan2(im[k], re[k]),
      penetration[k],
    ]);
    return { line, computed, label: `${Number(line[varied].toPrecision(3)).toExponential().replace("+", "")} Ω m` };
  });
  const legend = varied === "rhoMetal" ? "the metal's" : "the electrolyte's";
  return PLOTS.map(([name, y], plot) =>
    chartFigure({
      name: `strip-line-fig-${number}-${name}`,
      title: `Fig. ${number}, ${name}: ${about}, by ${legend} resistivity`,
      x: FREQUENCY,
      y,
      series: curves.flatMap(({ line, computed, label }, k) => {
        const exact = curveOf(decades(121), (frequency) => closedForm(line, frequency)[plot]);
        return compared(k, label, exact, { x, y: computed.map((values) => values[plot]) });
      }),
    }),
  );
}

export function stripLinePaper(solve: Solve): Figure[] {
  const insulated: Line = { rhoMetal: 1.7e-8, rhoElectrolyte: 1e8, u: 1e-3 };
  const wet: Line = { ...insulated, rhoElectrolyte: 1e-4 };
  return [
    ...figuresFor(solve, 4, "an insulating gap of 0.1 mm", { ...insulated, u: 1e-4 }, "rhoMetal"),
    ...figuresFor(solve, 5, "an insulating gap of 1 mm", insulated, "rhoMetal"),
    ...figuresFor(solve, 6, "copper electrodes", wet, "rhoElectrolyte"),
    ...figuresFor(solve, 7, "carbon electrodes", { ...wet, rhoMetal: 3.5e-5 }, "rhoElectrolyte"),
  ];
}
