import { nodalProduct } from "../numerics/lagrange.ts";

/** Rows of numbers along an ascending abscissa, which are dear to compute and smooth but for a few kinks. */
export interface Table {
  readonly abscissa: ArrayLike<number>;
  /** Where a row is kept. */
  row(index: number): Float64Array;
  compute(index: number): void;
  /** The error that each column may have. */
  readonly allowed: Float64Array;
}

/** The nodes of an interpolant. One through every other node is checked at the rest. Using all squares its error. */
const NODES = 15;

/** The indices nearest above the Chebyshev points between two ends, all different. */
function nodesOf(abscissa: ArrayLike<number>, first: number, last: number): number[] {
  const nodes = [first];
  for (let k = 1, index = first; k < NODES; k++) {
    const aim = abscissa[first] + (abscissa[last] - abscissa[first]) * Math.sin((Math.PI * k) / (2 * NODES - 2)) ** 2;
    for (index++; index < last - (NODES - 1 - k) && abscissa[index] < aim; ) index++;
    nodes.push(k === NODES - 1 ? last : index);
  }
  return nodes;
}

/** The barycentric interpolant. It returns how much it magnifies the errors of its data there. */
function through(table: Table, nodes: readonly number[]): (index: number, out: Float64Array) => number {
  const { abscissa } = table;
  const places = nodes.map((node) => abscissa[node]);
  const rows = nodes.map((node) => table.row(node));
  const weights = places.map((place, j) => 1 / nodalProduct(place, places, j));
  return (index, out) => {
    let [total, gross] = [0, 0];
    out.fill(0);
    for (let j = 0; j < rows.length; j++) {
      const weight = weights[j] / (abscissa[index] - places[j]);
      total += weight;
      gross += Math.abs(weight);
      // Differences keep a constant column exact.
      for (let c = 0; c < out.length; c++) out[c] += weight * (rows[j][c] - rows[0][c]);
    }
    for (let c = 0; c < out.length; c++) out[c] = rows[0][c] + out[c] / total;
    return gross / Math.abs(total);
  };
}

/** Fills the rows from `first` to `last`, computing few of them. */
export function tabulate(table: Table, first: number, last: number): void {
  const { abscissa, allowed } = table;
  const known = new Set<number>();
  const compute = (index: number): void => {
    if (!known.has(index)) table.compute(index);
    known.add(index);
  };
  const guess = new Float64Array(allowed.length);
  const fill = (from: number, to: number): void => {
    if (to - from < 2 * NODES) {
      for (let index = from; index <= to; index++) compute(index);
      return;
    }
    const nodes = nodesOf(abscissa, from, to);
    const [coarse, checks] = [0, 1].map((parity) => nodes.filter((_, k) => k % 2 === parity));
    coarse.forEach(compute);
    const rough = through(table, coarse);
    const agrees = (index: number): boolean => {
      compute(index);
      rough(index, guess);
      // A singular value is NaN throughout.
      return table.row(index).every((value, c) => Math.abs(value - guess[c]) <= allowed[c] || Number.isNaN(value));
    };
    if (!checks.every(agrees)) {
      const middle = nodes[NODES >> 1];
      fill(from, middle);
      fill(middle, to);
      return;
    }
    const fine = through(table, nodes);
    for (let index = from; index <= to; index++) {
      if (!known.has(index) && !(fine(index, table.row(index)) < 100)) compute(index);
    }
  };
  fill(first, last);
}
