import { formatQuantity } from "../base/format.ts";
import type { Detail, Spread } from "../physics/detail/types.ts";
import { largest, writer } from "./digits.ts";

/** Millimetres per year, and micrometres per hour, in one metre per second. */
export const MM_PER_YEAR = 1000 * 365.25 * 86_400;
export const UM_PER_HOUR = 1e6 * 3600;

/** The error estimate does not cover these numbers, so they get few digits. */
const SHOWN_ERROR = 1e-4;

/** Text in rows, whose first column names them. */
export interface TextTable {
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

function spreadCells({ smallest, mean, largest: most }: Spread, write: (value: number) => string): string[] {
  return [write(smallest), write(mean), most === null ? "unbounded" : write(most)];
}

const plain = (value: number | undefined): string => (value === undefined ? "" : formatQuantity(value, "", 3));

/** The numbers that an engineer asks for first, in the units of the trade. Tables with no rows are left out. */
export function engineeringTables({ engineering: { surfaces, jouleHeat, voltage }, frames }: Detail): TextTable[] {
  const all = Object.entries(surfaces);
  // What is left at the end of a transient may be nothing but rounding of what flowed before.
  const middles = frames.flatMap(({ profiles }) =>
    profiles.map((each) => each.currentDensity[each.currentDensity.length >> 1]),
  );
  const floor = SHOWN_ERROR * largest(middles.filter(Number.isFinite));
  const densities = all.map(([name, { currentDensity, wagner, length }]) => {
    const own = largest([currentDensity.mean, currentDensity.largest]);
    const write = writer("A/m²", Math.max(own, floor), SHOWN_ERROR);
    return [name, ...spreadCells(currentDensity, write), plain(wagner), wagner ? formatQuantity(length, "m") : ""];
  });
  const growth = all.flatMap(([name, { growthRate, efficiency }]) => {
    if (!growthRate) return [];
    const corrodes = (growthRate.largest ?? growthRate.mean) < 0;
    const write = (rate: number): string =>
      corrodes ? `${plain(-rate * MM_PER_YEAR)} mm/year` : `${plain(rate * UM_PER_HOUR)} µm/h`;
    const share = efficiency === undefined ? "" : `${plain(100 * efficiency)} %`;
    return [[`${name}, ${corrodes ? "corrosion" : "plating"}`, ...spreadCells(growthRate, write), share]];
  });
  const parts: [string, number][] = voltage
    ? [
        ["equilibrium", voltage.equilibrium],
        ...Object.entries(voltage.overpotentials).map(([name, value]): [string, number] => [
          `overpotential at ${name}`,
          value,
        ]),
        ["ohmic drop", voltage.ohmic],
        ["leads and resistors", voltage.wiring],
      ]
    : [];
  const volts = writer("V", largest(parts.map(([, value]) => value)), SHOWN_ERROR);
  const split = parts.filter(([, value]) => value !== 0).map(([name, value]) => [name, volts(value)]);
  const tables: TextTable[] = [
    { heading: ["current density", "smallest", "mean", "largest", "Wagner number", "on a length of"], rows: densities },
    { heading: ["rate", "smallest", "mean", "largest", "current efficiency"], rows: growth },
    {
      heading: ["cell voltage", voltage ? `at ${formatQuantity(voltage.current, "A")}` : ""],
      rows: voltage ? [...split, ["total", volts(voltage.total)]] : [],
    },
    { heading: ["heat", "power"], rows: jouleHeat ? [["Joule heat in the cell", formatQuantity(jouleHeat, "W")]] : [] },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
