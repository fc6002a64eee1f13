import type { MeasuredValues } from "../../io/formats/measurement/values.ts";
import { withFileNames } from "../names.ts";
import { chartFigure } from "./chart.ts";
import { spectrumFigures, timeFigures } from "./series.ts";
import type { Figure } from "./svg.ts";

/** Whatever plots a measurement has the columns for. */
export function measurementFigures(measured: MeasuredValues): Figure[] {
  const { frequencies, impedance, specificImpedance, times, potential, current, currentDensity } = measured;
  const spectrum = impedance ?? specificImpedance;
  if (frequencies && spectrum) return withFileNames(spectrumFigures(frequencies, spectrum, impedance ? "Ω" : "Ω m²"));
  const flow = current ?? currentDensity;
  const x = { label: "Potential", unit: "V" };
  const y = current ? { label: "Current", unit: "A" } : { label: "Current density", unit: "A/m²" };
  const figures = [
    ...(times && potential ? timeFigures("potential", x, { times }, [{ values: potential }]) : []),
    ...(times && flow ? timeFigures("current", y, { times }, [{ values: flow }]) : []),
  ];
  if (!potential || !flow) return figures;
  const series = [{ x: potential, y: flow }];
  return [chartFigure({ name: "polarization", title: `${y.label} against potential`, x, y, series }), ...figures];
}
