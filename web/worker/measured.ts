import type { Measurement } from "../../api/index.ts";
import { chartFigure } from "../../report/figures/chart.ts";
import type { Figure } from "../../report/figures/index.ts";
import { spectrumFigures, timeFigures } from "../../report/figures/series.ts";

const MOST_POINTS = 4000;

function thinned(values: readonly number[]): number[] {
  const every = Math.ceil(values.length / MOST_POINTS);
  return values.filter((_, k) => k % every === 0);
}

/** A measurement as it was understood, so that a wrong sign or unit shows before the fit. */
export function measuredFigures(data: Measurement): Figure[] {
  const { frequencies, impedance, times, potential } = data;
  if (frequencies && impedance) {
    return spectrumFigures(thinned(frequencies), { re: thinned(impedance.re), im: thinned(impedance.im) });
  }
  const current = data.current ?? data.currentDensity;
  const currentAxis = data.current ? { label: "Current", unit: "A" } : { label: "Current density", unit: "A/m²" };
  const potentialAxis = { label: "Potential", unit: "V" };
  const figures: Figure[] = [];
  if (potential && current) {
    const series = [{ x: thinned(potential), y: thinned(current) }];
    figures.push(
      chartFigure({ name: "curve", title: "Current against potential", x: potentialAxis, y: currentAxis, series }),
    );
  }
  for (const [axis, values] of [[potentialAxis, potential] as const, [currentAxis, current] as const]) {
    if (times && values) figures.push(...timeFigures(axis.label, axis, thinned(times), [{ values: thinned(values) }]));
  }
  return figures;
}
