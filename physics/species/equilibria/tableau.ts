import { ZERO_STOICHIOMETRY } from "../moieties.ts";

/** Each species as a sum of some primary ones: `rows[j][k]` is how many of the species `primaries[j]` make up species k. */
export interface Tableau {
  readonly primaries: readonly number[];
  readonly rows: readonly Float64Array[];
}

/** Gauss–Jordan elimination. Each column of `order` in turn becomes primary, unless the earlier ones make it up. */
export function tableauOf(given: readonly ArrayLike<number>[], order: readonly number[]): Tableau {
  const left = given.map((row) => Float64Array.from(row));
  const [primaries, rows]: [number[], Float64Array[]] = [[], []];
  for (const k of order) {
    const best = left.reduce((most, row, i) => (Math.abs(row[k]) > Math.abs(left[most][k]) ? i : most), 0);
    if (!(Math.abs(left[best]?.[k]) > ZERO_STOICHIOMETRY)) continue;
    const [found] = left.splice(best, 1);
    const pivot = found.map((value) => value / found[k]);
    for (const row of [...rows, ...left]) {
      const factor = row[k];
      for (let l = 0; l < row.length; l++) row[l] -= factor * pivot[l];
    }
    primaries.push(k);
    rows.push(pivot);
  }
  // Whole numbers are made exact, so that a plentiful species leaves no rounding in the sum of a scarce one.
  const exact = (value: number): number =>
    Math.abs(value - Math.round(value)) < ZERO_STOICHIOMETRY ? Math.round(value) + 0 : value;
  return { primaries, rows: rows.map((row) => row.map(exact)) };
}

/** A basis of the vectors that a tableau's rows annul: one for each of its first `count` columns that is not primary. */
export function complementOf({ primaries, rows }: Tableau, count: number): Float64Array[] {
  const secondaries = Array.from({ length: count }, (_, k) => k).filter((k) => !primaries.includes(k));
  return secondaries.map((k) => {
    const vector = new Float64Array(count).fill(1, k, k + 1);
    for (const [j, primary] of primaries.entries()) vector[primary] = -rows[j][k];
    return vector;
  });
}

/** The places of some values, from the greatest to the least. */
export function descending(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, k) => k).sort((a, b) => values[b] - values[a] || a - b);
}
