/** A vector that every row of a matrix annuls. It is 1 in its `free` column, where all others of its basis are 0. */
export interface NullVector {
  readonly free: number;
  readonly vector: number[];
}

/** A basis of such vectors, for a small matrix of stoichiometric numbers. The earliest columns are the last to be free. */
export function nullSpace(matrix: readonly (readonly number[])[], columns: number): NullVector[] {
  const rows = matrix.map((row) => {
    const largest = Math.max(...row.map(Math.abs));
    return row.map((value) => value / (largest || 1));
  });
  const pivots: number[] = [];
  const free: number[] = [];
  for (let j = 0; j < columns; j++) {
    const at = pivots.length;
    const best = rows.reduce((most, row, i) => (i > at && Math.abs(row[j]) > Math.abs(rows[most][j]) ? i : most), at);
    if (!(Math.abs(rows[best]?.[j]) > 1e-10)) {
      free.push(j);
      continue;
    }
    const pivot = rows[best];
    rows[best] = rows[at];
    rows[at] = pivot.map((value) => value / pivot[j]);
    rows.forEach((row, i) => {
      if (i !== at) rows[i] = row.map((value, k) => value - row[j] * rows[at][k]);
    });
    pivots.push(j);
  }
  return free.map((j) => {
    const vector = new Array<number>(columns).fill(0);
    vector[j] = 1;
    pivots.forEach((column, i) => {
      vector[column] = -rows[i][j];
    });
    return { free: j, vector };
  });
}

/** Some x for which each row times x gives its entry of `sums`, if there is any. */
export function anySolution(rows: readonly (readonly number[])[], sums: readonly number[]): number[] | undefined {
  const columns = rows[0]?.length ?? 0;
  const basis = nullSpace(
    rows.map((row, i) => [...row, -sums[i]]),
    columns + 1,
  );
  return basis.find(({ free }) => free === columns)?.vector.slice(0, columns);
}
