import { formatQuantity } from "../../base/format.ts";
import type { ImageResult } from "../../physics/image/model.ts";
import type { PlatesResult } from "../../physics/plates/model.ts";
import type { StripLineResult } from "../../physics/strip-line/model.ts";
import { chartFigure } from "./chart.ts";
import { ascending, FREQUENCY, spectrumFigures, spreadIndices, type Timeline, timeFigures } from "./series.ts";
import type { Figure } from "./svg.ts";
import { type Tiles, tileFigure } from "./tiles.ts";

const MOST_MAPS = 4;

function lossFigures(timeline: Timeline, loss: readonly number[], current: readonly number[]): Figure[] {
  const varies = current.some((value) => value !== current[0]);
  return [
    ...timeFigures("loss", { label: "Voltage loss", unit: "V" }, timeline, [{ values: loss }]),
    ...timeFigures("cell current", { label: "Current", unit: "A" }, timeline, varies ? [{ values: current }] : []),
  ];
}

function formatTime(time: number): string {
  return time < 600 ? formatQuantity(time, "s", 3) : `${Number((time / 60).toPrecision(4))} min`;
}

/** Where a row of even tiles begins and ends, from their middles. */
export function tileEnds(middles: readonly number[]): number[] {
  const [first, last] = [middles[0], middles[middles.length - 1]];
  const half = (last - first) / (2 * (middles.length - 1)) || first || 1;
  return [first - half, last + half];
}

export function platesFigures(result: PlatesResult): Figure[] {
  const { times } = result;
  if (times.length === 0) return [];
  const isSheet = "x" in result;
  const [[left, right], [top, bottom]] = isSheet ? [tileEnds(result.x), tileEnds(result.y)] : [[], []];
  const extent = isSheet ? [left, bottom, right, top] : undefined;
  const per = isSheet ? "/m²" : "";
  const maps = (name: string, label: string, unit: string, all: readonly Tiles[], factor = 1): Figure =>
    tileFigure({
      name: `${name} map`,
      title: name.endsWith("potential") ? `${label} against its tab` : `${label} over the plates`,
      value: { label, unit },
      maps: spreadIndices(times.length, MOST_MAPS).map((k) => ({
        label: formatTime(times[k]),
        tiles: all[k].map((row) => row.map((value) => value && value * factor)),
      })),
      extent,
    });
  const probes = Object.entries(isSheet ? result.probes : {}).map(([label, { current }]) => ({
    label,
    values: current,
  }));
  return [
    maps("current", isSheet ? "Current density" : "Current", `A${per}`, result.current),
    ...lossFigures(result, result.loss, result.cellCurrent),
    maps("charge", "Charge delivered", `Ah${per}`, result.charge, 1 / 3600),
    maps("heat", "Heat", `W${per}`, result.heat),
    maps("positive potential", "Potential of the positive plate", "V", result.potential.positive),
    maps("negative potential", "Potential of the negative plate", "V", result.potential.negative),
    ...timeFigures("probe current density", { label: "Current density at the probes", unit: "A/m²" }, result, probes),
  ];
}

export function stripLineFigures(result: StripLineResult): Figure[] {
  if (result.study === "transient") return lossFigures(result, result.loss, result.current);
  const { frequencies, impedance, penetration } = result;
  const order = ascending(frequencies);
  return [
    ...spectrumFigures(frequencies, impedance),
    chartFigure({
      name: "penetration",
      title: "How far the current reaches along the line",
      x: FREQUENCY,
      y: { label: "Penetration depth", unit: "m", log: true },
      series: [{ x: order.map((k) => frequencies[k]), y: order.map((k) => penetration[k]) }],
    }),
  ];
}

export function imageFigures({ currentMap: { tile, values }, size, direction }: ImageResult): Figure[] {
  if (values.length === 0) return [];
  return [
    tileFigure({
      name: "current map",
      title: `Current density over its mean, for conduction along ${direction}`,
      value: { label: "|i| / mean", unit: "" },
      maps: [{ label: "", tiles: values.map((row) => row.map((value) => value || null)) }],
      extent: [0, size[1] - tile * values.length, tile * values[0].length, size[1]],
    }),
  ];
}
