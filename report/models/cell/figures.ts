import type { Detail } from "../../../physics/detail/types.ts";
import type { CellResult, TimedResult } from "../../../physics/result.ts";
import { rangeOf } from "../../figures/axes.ts";
import { chartFigure } from "../../figures/chart.ts";
import { fieldPainter } from "../../figures/field.ts";
import { geometryFigure } from "../../figures/geometry.ts";
import { meshFigure } from "../../figures/mesh.ts";
import { spectrumFigures, spreadIndices, type TimeCurve, timeFigures } from "../../figures/series.ts";
import type { Figure } from "../../figures/svg.ts";
import { windowOn } from "../../figures/window.ts";
import { layerFigures } from "./layers.ts";
import { fieldPathFigures, fieldTimeFigures } from "./own-fields.ts";
import { profileFigures } from "./profiles.ts";

const MOST_MAPS = 4;
const MOST_FIELDS = 12;
const MOST_CURVES = 16;
/** Below this share of its largest span, a field at some time, or in some mode, is mostly error. */
const LEAST_SPAN_SHARE = { time: 1e-3, mode: 1e-7 };

function voltammogramFigures({ electrodes, voltammograms = {} }: TimedResult): Figure[] {
  return Object.entries(voltammograms)
    .slice(0, MOST_MAPS)
    .map(([name, { potential, peaks, forward = [], reverse = [], net }], k) =>
      chartFigure({
        name: k === 0 ? "voltammogram" : `voltammogram ${name}`,
        title: `Current against potential at ${name}`,
        x: { label: "Potential", unit: "V" },
        y: { label: "Current", unit: "A" },
        series: net
          ? Object.entries({ net, forward, reverse }).map(([label, y]) => ({ label, x: potential, y }))
          : [{ x: potential, y: electrodes[name].current }],
        marks: peaks
          .slice(0, MOST_MAPS)
          .map((peak) => ({ x: peak.potential, y: peak.current, label: `${(1000 * peak.potential).toFixed(1)} mV` })),
      }),
    );
}

function transientFigures(result: TimedResult): Figure[] {
  const { times, electrodes, probes, interfaces = {}, boundaries = {} } = result;
  const metals = Object.entries(electrodes).slice(0, MOST_CURVES);
  const points = Object.entries(probes).slice(0, MOST_CURVES);
  const faces = [...metals, ...Object.entries(interfaces)];
  const bySpecies = (place: string, amounts: Record<string, number[]> = {}): TimeCurve[] =>
    Object.entries(amounts).map(([species, values]) => ({ label: `${species} at ${place}`, values }));
  const concentrations = [...faces, ...points].flatMap(([name, { concentration }]) => bySpecies(name, concentration));
  const acidities = points.flatMap(([label, { pH }]) => (pH ? { label, values: pH } : []));
  const fluxes = Object.entries(boundaries).flatMap(([name, { flux }]) => bySpecies(name, flux));
  const currents = faces.flatMap(([label, { current, reactions }]) => [
    { label, values: current },
    ...Object.entries(reactions).map(([law, part]) => ({ label: `${label}: ${law}`, values: part.current })),
  ]);
  const potentials = metals.map(([label, { potential }]) => ({ label, values: potential }));
  const atProbes = points.map(([label, { potential }]) => ({ label, values: potential }));
  const densities = points.flatMap(([label, { currentDensity }]) =>
    currentDensity ? { label, values: currentDensity } : [],
  );
  return [
    ...timeFigures("potential", { label: "Electrode potential", unit: "V" }, result, potentials),
    ...timeFigures("current", { label: "Current", unit: "A" }, result, currents),
    ...timeFigures(
      "probe potential",
      { label: "Potential at the probes", unit: "V" },
      result,
      atProbes.some(({ values }) => values.some(Boolean)) ? atProbes : [],
    ),
    ...timeFigures(
      "probe current density",
      { label: "Current density at the probes", unit: "A/m²" },
      result,
      densities,
    ),
    // A concentration takes time to follow a jump of the drive.
    ...timeFigures("concentration", { label: "Concentration", unit: "mol/m³" }, { times }, concentrations),
    ...timeFigures("pH", { label: "pH", unit: "" }, { times }, acidities),
    ...timeFigures("flux", { label: "Flux into the electrolyte", unit: "mol/s" }, result, fluxes),
    ...fieldTimeFigures(result),
  ];
}

function studyFigures(result: CellResult): Figure[] {
  if ("times" in result) return [...voltammogramFigures(result), ...transientFigures(result)];
  if (result.study === "impedance") return spectrumFigures(result.frequencies, result.impedance);
  return [];
}

function mapFigures(detail: Detail): Figure[] {
  const { frames, mesh, drawing } = detail;
  let whole: ReturnType<typeof fieldPainter> | undefined;
  return frames[0].fields.slice(0, MOST_FIELDS).flatMap((_, index) => {
    const spans = frames.map(({ fields }) => rangeOf([fields[index].values])).map(([low, high]) => high - low);
    const isModes = frames[0].mode !== undefined;
    const alive = frames.filter((_, k) => spans[k] >= LEAST_SPAN_SHARE[isModes ? "mode" : "time"] * Math.max(...spans));
    const shown = isModes ? alive.slice(0, MOST_MAPS) : spreadIndices(alive.length, MOST_MAPS).map((k) => alive[k]);
    const window = windowOn(
      mesh,
      drawing.bounds,
      shown.map(({ fields }) => fields[index].values),
    );
    const paint = (window ? undefined : whole) ?? fieldPainter(detail, window);
    if (!window) whole = paint;
    return shown.map((frame) => paint(frame.fields[index], frame));
  });
}

function stateFigures(detail: Detail): Figure[] {
  const { layers } = detail.drawing;
  return layers
    ? layerFigures(detail, layers)
    : [...mapFigures(detail), ...profileFigures(detail), ...fieldPathFigures(detail)];
}

export function cellFigures(result: CellResult): Figure[] {
  const { detail } = result;
  if (!detail) return studyFigures(result);
  const densities = Object.values(detail.engineering.surfaces).map(({ currentDensity }) => currentDensity.largest);
  // An impedance is often taken at rest, where there is nothing to map.
  const atRest = result.study === "impedance" && densities.every((largest) => Math.abs(largest ?? 1) < 1e-12);
  const mesh = detail.elements ? [meshFigure(detail.drawing, detail.elements)] : [];
  return [...studyFigures(result), ...(atRest ? [] : stateFigures(detail)), ...mesh, geometryFigure(detail.drawing)];
}
