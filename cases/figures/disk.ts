import type { ImpedanceResult, ModesResult } from "../../physics/result.ts";
import { type Chart, chartFigure, type Series } from "../../report/figures/chart.ts";
import type { Figure } from "../../report/figures/svg.ts";
import type { Solve } from "../benchmarks/benchmark.ts";
import { DISK, OHMIC_DROP, TIME_UNIT } from "../benchmarks/disk/scales.ts";
import { diskSeries } from "../benchmarks/disk-series/index.ts";
import { decay, underPulse } from "../benchmarks/disk-transient/checks.ts";
import { diskCase } from "../benchmarks/disk-transient/source.ts";
import { compared, curveOf, evenly } from "./common.ts";

const THETA = { label: "θ = κt/(r₀C)", unit: "" };
const SINCE = { label: "θ since the current stopped", unit: "" };
const VOLTAGE = { label: "4κr₀V/I", unit: "" };

function pulseSeries(solve: Solve, J: number, pulse: number, k: number): Series[] {
  const { metal } = diskSeries(J);
  const half = evenly(0, pulse, 101);
  const exact = {
    x: [0, ...half, ...half.map((theta) => pulse + theta)],
    y: [0, ...half.map((theta) => metal.charging(theta)), ...half.map((theta) => metal.decay(theta, pulse))],
  };
  const x = evenly(0, 2, 33).map((share) => share * pulse);
  return compared(k, `J = ${J}`, exact, { x, y: underPulse(solve, J, pulse, x) });
}

function modeSeries(solve: Solve): Series[] {
  const { shapes } = solve<ModesResult>(diskCase(0, { current: 0 }, { type: "modes", electrode: "disk", count: 4 }));
  return shapes.slice(1).flatMap(({ profile: { x, drop } }, k) => {
    const exact = curveOf(evenly(0, 1, 151), (r) => diskSeries().modePotential(k + 1, [r, 0]));
    return compared(k, `U${"₁₂₃"[k]}`, exact, { x: x.map((r) => r / DISK.radius), y: drop.map((value) => 1 - value) });
  });
}

function nyquistSeries(solve: Solve, J: number, k: number): Series[] {
  const omegas = (count: number): number[] => evenly(-2, 3, count).map((power) => 10 ** power);
  const frequencies = omegas(26).map((omega) => omega / (2 * Math.PI * TIME_UNIT));
  const study = { type: "impedance", electrode: "disk", frequencies };
  const { re, im } = solve<ImpedanceResult>(diskCase(J, { current: 0 }, study)).impedance;
  const exact = omegas(200).map((omega) => diskSeries(J).impedance(omega));
  const unit = OHMIC_DROP / DISK.current;
  return compared(
    k,
    `J = ${J}`,
    { x: exact.map((z) => z.re), y: exact.map((z) => -z.im) },
    { x: re.map((value) => value / unit), y: im.map((value) => -value / unit) },
  );
}

export function diskPaper(solve: Solve): Figure[] {
  const decays = [0.1, 1, 3, 10].flatMap((J, k) => {
    const x = evenly(0, Math.min(2, 6 / J), 13);
    const exact = curveOf(evenly(0, x[12], 121), (theta) => diskSeries(J).metal.decay(theta));
    return compared(k, `J = ${J}`, exact, { x, y: decay(solve, J, x).metal });
  });
  const spreading = [0.01, 0.1, 1].flatMap((pulse, k) => {
    const level = (4 * pulse) / Math.PI;
    const x = evenly(0, 0.8, 17);
    const exact = curveOf(evenly(0, 0.8, 161), (theta) => diskSeries().metal.decay(theta, pulse) - level);
    const thetas = x.map((theta) => pulse + theta);
    const y = underPulse(solve, 0, pulse, thetas);
    return compared(k, `pulse of θ = ${pulse}`, exact, { x, y: y.map((value) => value - level) });
  });
  const charts: Omit<Chart, "name">[] = [
    {
      title: "Fig. 1: the first modes along the disk",
      x: { label: "r/r₀", unit: "", range: [0, 1] },
      y: { label: "U, with the metal at 1", unit: "" },
      series: modeSeries(solve),
    },
    {
      title: "Fig. 2: a current pulse, with a reaction",
      x: THETA,
      y: VOLTAGE,
      series: [1, 10].flatMap((J, k) => pulseSeries(solve, J, 6, k)),
    },
    { title: "Fig. 3: decay from the steady state", x: SINCE, y: { ...VOLTAGE, log: true }, series: decays },
    { title: "Fig. 4: a current pulse, with no reaction", x: THETA, y: VOLTAGE, series: pulseSeries(solve, 0, 1, 0) },
    {
      title: "Fig. 5: the charge spreads out after a pulse, with no reaction",
      x: SINCE,
      y: { label: "4κr₀V/I above its final value", unit: "", log: true },
      series: spreading,
    },
  ];
  return [
    ...charts.map((chart, k) => chartFigure({ ...chart, name: `disk-fig-${k + 1}` })),
    chartFigure({
      name: "disk-impedance",
      title: "The impedance of the same disk (Newman, 1970)",
      x: { label: "Re 4κr₀Z", unit: "" },
      y: { label: "−Im 4κr₀Z", unit: "" },
      series: [0.5, 1, 3].flatMap((J, k) => nyquistSeries(solve, J, k)),
      equal: true,
    }),
  ];
}
