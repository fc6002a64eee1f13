// What a report shows of a case's own fields, beside their maps.

import type { Detail } from "../../../physics/detail/types.ts";
import type { CellResult, TimedResult } from "../../../physics/result.ts";
import { type Writer, writer } from "../../digits.ts";
import { chartFigure, type Series } from "../../figures/chart.ts";
import { shadeOf } from "../../figures/colour-bar.ts";
import { describeFrame } from "../../figures/field.ts";
import { spreadIndices, timeFigures } from "../../figures/series.ts";
import { colourOf, type Figure, shortened } from "../../figures/svg.ts";
import { at, scaleAt } from "../../scales.ts";
import { formatTable } from "../../table.ts";
import { abscissaOf, broken } from "./profiles.ts";
import type { Column } from "./species.ts";

const MOST_CURVES = 6;
const MOST_PLACES = 16;
const MOST_PATHS = 12;
/** A smaller variation than this part of a field's size is rounding. */
const NOISE = 1e-9;

interface Entry {
  readonly field: string;
  /** "mean", or the name of a probe. */
  readonly place: string;
  readonly values: number[];
  readonly write: Writer;
}

function entriesOf(result: CellResult): Entry[] {
  return Object.entries(result.fields ?? {}).flatMap(([field, { unit }]) => {
    const places = [
      ["mean", ["fields", field, "mean"]] as const,
      ...Object.keys(result.probes).map((name) => [name, ["probes", name, "fields", field]] as const),
    ];
    return places.flatMap(([place, path]) => {
      const given = at(result, path) as number | number[] | undefined;
      const write = writer(unit, scaleAt(result, path) ?? 0, result.errorEstimate);
      return given === undefined ? [] : { field, place, values: [given].flat(), write };
    });
  });
}

export function fieldTable(result: CellResult): string {
  const rows = entriesOf(result).map(({ field, place, values, write }) => [field, place, write(values[0])]);
  return formatTable(["field", "where", "value"], rows, [0, 1]);
}

export function fieldColumns(result: TimedResult): Column[] {
  return entriesOf(result).map(({ field, place, values, write }) => ({ name: `${field} ${place}`, values, write }));
}

export function fieldTimeFigures(result: TimedResult): Figure[] {
  const entries = entriesOf(result);
  return Object.entries(result.fields ?? {}).flatMap(([name, { unit }]) => {
    const curves = entries.filter(({ field }) => field === name).map(({ place, values }) => ({ label: place, values }));
    return timeFigures(`field ${name}`, { label: name, unit }, { times: result.times }, curves.slice(0, MOST_PLACES));
  });
}

/** Each field that lives on edges, along each of them. */
export function fieldPathFigures({ fieldPaths = [], frames, drawing }: Detail): Figure[] {
  const isModes = frames[0].mode !== undefined;
  const shown = isModes
    ? frames.slice(0, MOST_CURVES)
    : spreadIndices(frames.length, MOST_CURVES).map((k) => frames[k]);
  return fieldPaths.slice(0, MOST_PATHS).map((path, index) => {
    const { axis, values: places } = abscissaOf(path, drawing.axisymmetric);
    const series = shown.map(
      (frame, k): Series => ({
        style: "line",
        label: describeFrame(frame) || undefined,
        colour: isModes || shown.length === 1 ? colourOf(k) : shadeOf(k, shown.length),
        x: broken(places, path.runs),
        y: broken(frame.alongPaths?.[index] ?? [], path.runs),
      }),
    );
    const y = isModes ? { label: `Relative ${path.field}`, unit: "" } : { label: path.field, unit: path.unit };
    const title = `${shortened(y.label, 40)} along ${shortened(path.name, 80)}`;
    return chartFigure({ name: `field ${path.field} ${path.name}`, title, x: axis, y, series, noise: NOISE });
  });
}
