import type { GridResult, SheetResult } from "../../../physics/plates/index.ts";
import { formatArea } from "../../digits.ts";
import { numberColumn, type TimeColumn, timeTable } from "../../time-table.ts";

const COULOMBS_PER_AMPERE_HOUR = 3600;

/** The node of a map at which `sign` times the value is largest. */
function peak(map: readonly number[][], sign: number): { value: number; node: string } {
  let best = { value: map[0][0], node: "[0, 0]" };
  map.forEach((values, row) => {
    values.forEach((value, column) => {
      if (sign * value > sign * best.value) best = { value, node: `[${column}, ${row}]` };
    });
  });
  return best;
}

export function gridTables({ times, loss, cellCurrent, current, charge, errorEstimate }: GridResult): string[] {
  const share = (name: string, sign: number): TimeColumn => ({
    name,
    cell(k) {
      if (cellCurrent[k] === 0) return "";
      const { value, node } = peak(current[k], sign * Math.sign(cellCurrent[k]));
      return `${((value * current[k].length * current[k][0].length) / cellCurrent[k]).toFixed(3)} at ${node}`;
    },
  });
  const drawn = (sign: number): number[] => charge.map((map) => peak(map, sign).value / COULOMBS_PER_AMPERE_HOUR);
  const table = timeTable(times, [
    numberColumn("current", "A", cellCurrent, 0),
    numberColumn("loss", "V", loss, errorEstimate),
    share("least share", -1),
    share("largest share", 1),
    numberColumn("least charge", "Ah", drawn(-1), errorEstimate),
    numberColumn("most charge", "Ah", drawn(1), errorEstimate),
  ]);
  return [table, "A share is an element's current over the mean. --json gives the maps."];
}

export function sheetTables({ times, loss, cellCurrent, spread, area, probes, errorEstimate }: SheetResult): string[] {
  const uneven = (k: number): string =>
    cellCurrent[k] === 0 ? "" : `${((100 * spread[k] * area) / Math.abs(cellCurrent[k])).toFixed(1)} %`;
  const table = timeTable(times, [
    numberColumn("current", "A", cellCurrent, 0),
    numberColumn("loss", "V", loss, errorEstimate),
    { name: "spread", cell: uneven },
    ...Object.entries(probes).map(([name, { current }]) => numberColumn(`i ${name}`, "A/m²", current, errorEstimate)),
  ]);
  return [
    table,
    `The spread is the current density's deviation (rms) from its mean over ${formatArea(area)}. --json gives the maps.`,
  ];
}
