import { formatQuantity } from "../base/format.ts";
import type { GridResult, PlatesResult, SheetResult } from "../physics/plates/index.ts";
import type { StripLineResult } from "../physics/strip-line/index.ts";
import { formatArea, largest, writer } from "./digits.ts";
import { impedanceTable } from "./impedance-table.ts";
import { longTable } from "./table.ts";

export type FurtherResult = PlatesResult | StripLineResult;

export function isFurther(result: object): result is FurtherResult {
  return "model" in result && (result.model === "plates" || result.model === "strip-line");
}

/** An exact formula has more digits than anyone would read in a table. */
const LEAST_SHOWN_ERROR = 1e-7;
const COULOMBS_PER_AMPERE_HOUR = 3600;

interface Column {
  readonly name: string;
  readonly cell: (k: number) => string;
}

function numbers(name: string, unit: string, values: readonly number[], error: number): Column {
  const write = writer(unit, largest(values), Math.max(error, LEAST_SHOWN_ERROR));
  return { name, cell: (k) => write(values[k]) };
}

function timeTable(times: readonly number[], columns: readonly Column[]): string {
  const minutes = (times.at(-1) ?? 0) >= 600;
  const time = (t: number): string => (minutes ? `${Number((t / 60).toPrecision(7))} min` : formatQuantity(t, "s", 7));
  if (times.length === 0) return "The run stopped before the first output time.";
  return longTable(["time", ...columns.map(({ name }) => name)], times.length, (k) => [
    time(times[k]),
    ...columns.map(({ cell }) => cell(k)),
  ]);
}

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

function gridTables({ times, loss, cellCurrent, current, charge, errorEstimate }: GridResult): string[] {
  const share = (name: string, sign: number): Column => ({
    name,
    cell(k) {
      if (cellCurrent[k] === 0) return "";
      const { value, node } = peak(current[k], sign * Math.sign(cellCurrent[k]));
      return `${((value * current[k].length * current[k][0].length) / cellCurrent[k]).toFixed(3)} at ${node}`;
    },
  });
  const drawn = (sign: number): number[] => charge.map((map) => peak(map, sign).value / COULOMBS_PER_AMPERE_HOUR);
  const table = timeTable(times, [
    numbers("current", "A", cellCurrent, 0),
    numbers("loss", "V", loss, errorEstimate),
    share("least share", -1),
    share("largest share", 1),
    numbers("least charge", "Ah", drawn(-1), errorEstimate),
    numbers("most charge", "Ah", drawn(1), errorEstimate),
  ]);
  return [table, "A share is an element's current over the mean. --json gives the maps."];
}

function sheetTables({ times, loss, cellCurrent, spread, area, probes, errorEstimate }: SheetResult): string[] {
  const uneven = (k: number): string =>
    cellCurrent[k] === 0 ? "" : `${((100 * spread[k] * area) / Math.abs(cellCurrent[k])).toFixed(1)} %`;
  const table = timeTable(times, [
    numbers("current", "A", cellCurrent, 0),
    numbers("loss", "V", loss, errorEstimate),
    { name: "spread", cell: uneven },
    ...Object.entries(probes).map(([name, { current }]) => numbers(`i ${name}`, "A/m²", current, errorEstimate)),
  ]);
  return [
    table,
    `The spread is the current density's deviation (rms) from its mean over ${formatArea(area)}. --json gives the maps.`,
  ];
}

export function furtherTables(result: FurtherResult): string[] {
  if (result.model === "plates") return "spread" in result ? sheetTables(result) : gridTables(result);
  const { errorEstimate } = result;
  if (result.study === "impedance")
    return [impedanceTable({ ...result, errorEstimate: Math.max(errorEstimate, LEAST_SHOWN_ERROR) })];
  return [
    timeTable(result.times, [
      numbers("current", "A", result.current, 0),
      numbers("loss", "V", result.loss, errorEstimate),
    ]),
  ];
}
