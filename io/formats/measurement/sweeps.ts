import type { Rows } from "./rows.ts";

const FEWEST_ROWS = 3;

/**
 * The rows at which a sweep starts over: `values` jump back by more than half of the sweep so far. With `turning`, a sweep
 * also ends where it turns round, once it has covered nearly the whole range. NaN is passed over.
 */
function restarts(values: readonly number[], turning: boolean): number[] {
  const present = values.filter((value) => !Number.isNaN(value));
  const range =
    present.reduce((a, b) => Math.max(a, b), -Infinity) - present.reduce((a, b) => Math.min(a, b), Infinity);
  const starts: number[] = [];
  let [rows, turns, direction, low, high, previous] = [0, 0, 0, Infinity, -Infinity, Number.NaN];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (Number.isNaN(value)) continue;
    const step = rows > 0 ? value - previous : 0;
    const reverses = step * direction < 0;
    // Points in no order turn all the time, and are no sweep.
    const orderly = rows >= FEWEST_ROWS && turns <= Math.round(rows / 10);
    const jumps = Math.abs(step) > (high - low) / 2;
    const returns = turning && high - low >= 0.9 * range && values.length - k >= FEWEST_ROWS - 1;
    const whole = high - low >= range / 4 || rows >= 10 * FEWEST_ROWS;
    if (reverses && orderly && whole && (jumps || returns)) {
      // A sweep back that repeats the last frequency starts at the repeat.
      starts.push(!jumps && values[k - 1] === values[k - 2] ? k - 1 : k);
      [rows, turns, direction, low, high] = [0, 0, 0, Infinity, -Infinity];
    } else if (step !== 0) {
      turns += Number(reverses);
      direction = Math.sign(step);
    }
    rows++;
    low = Math.min(low, value);
    high = Math.max(high, value);
    previous = value;
  }
  return starts;
}

/** Cuts a table wherever its frequency, its time or, if it has neither, its potential starts over. */
export function splitSweeps(table: Rows): Rows[] {
  const { header, values, lines, line, incomplete, notes, fault } = table;
  const spectrum = header.columns[0].role === "frequency";
  const along = spectrum ? values[0].map((frequency) => (frequency > 0 ? Math.log(frequency) : Number.NaN)) : values[0];
  const starts = [0, ...restarts(along, spectrum)];
  if (starts.length === 1) return [table];
  // The sweeps share the table's fault, since only its first is known, and its lists of what was left out.
  return starts.map((start, k) => ({
    header,
    line: lines?.[start] ?? line + start,
    values: values.map((list) => list.slice(start, starts[k + 1])),
    incomplete,
    notes,
    fault,
  }));
}
