import { formatQuantity } from "../../../base/format.ts";
import type { TimedResult } from "../../../physics/result.ts";
import { writerAt } from "../../scales.ts";
import { formatTable, longTable } from "../../table.ts";

/** The most peaks listed for one electrode: half of them from the start of the run, and half from its end. */
const MOST_PEAKS = 12;

const volts = (value: number): string => `${(1000 * value).toFixed(1)} mV`;

/** The currents of each period, for the electrodes under a staircase of pulses. */
export function pulseTables(result: TimedResult): string[] {
  return Object.entries(result.voltammograms ?? {}).flatMap(([name, voltammogram]) => {
    if (!voltammogram.net) return [];
    const keys = ["forward", "reverse", "net"] as const;
    const writers = keys.map((key) => writerAt(result, ["voltammograms", name, key], "A"));
    return longTable([`E ${name}`, ...keys], voltammogram.potential.length, (k) => [
      volts(voltammogram.potential[k]),
      ...keys.map((key, j) => writers[j](voltammogram[key]?.[k])),
    ]);
  });
}

/** The peaks of the voltammograms, each with its distance from the one before if that is of the other kind. */
export function peaksTable({ voltammograms = {} }: TimedResult): string {
  const rows = Object.entries(voltammograms).flatMap(([name, { peaks, net }]) =>
    peaks
      .map(({ kind, time, potential, current }, k) => [
        `${name}, ${net ? "net " : ""}${kind}`,
        formatQuantity(time, "s", 4),
        volts(potential),
        formatQuantity(current, "A", 4),
        k > 0 && peaks[k - 1].kind !== kind ? volts(Math.abs(potential - peaks[k - 1].potential)) : "",
      ])
      .filter((_, k) => k < MOST_PEAKS / 2 || k >= peaks.length - MOST_PEAKS / 2),
  );
  return formatTable(["peak", "time", "potential", "current", "separation"], rows);
}
