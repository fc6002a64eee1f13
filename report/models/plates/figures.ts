import { formatQuantity } from "../../../base/format.ts";
import type { PlatesResult } from "../../../physics/plates/index.ts";
import { lossFigures, spreadIndices, timeFigures } from "../../figures/series.ts";
import type { Figure } from "../../figures/svg.ts";
import { type Tiles, tileEnds, tileFigure } from "../../figures/tiles.ts";

const MOST_MAPS = 4;

function formatTime(time: number): string {
  return time < 600 ? formatQuantity(time, "s", 3) : `${Number((time / 60).toPrecision(4))} min`;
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
