import type { Grid } from "./grid.ts";

/** A planar grid between two plates, at potential 1 where an axis begins and 0 where it ends. */
export interface Conduction {
  readonly grid: Grid;
  /** By region. */
  readonly conductivity: Float64Array;
  readonly axis: number;
  /** In each cell; without meaning outside the medium. */
  readonly potential: Float64Array;
}

/** Marks a point at which two cells of the medium merely touch. There each keeps a value of its own. */
const PINCHED = -1e300;

/** Sets the potential at each point of a grid line, as the mean of the cells around it weighted by conductance. */
function cornerValues({ grid, conductivity, axis, potential }: Conduction, j: number, out: Float64Array): void {
  const { region, columns } = grid;
  const [{ width }, { width: height }] = grid.axes;
  const weightOf = (i: number, row: number): number =>
    row < 0 || row === height.length || i === columns || region[i + row * columns] < 0
      ? 0
      : conductivity[region[i + row * columns]] / (width[i] * height[row]);
  let [lowerLeft, upperLeft, leftSum] = [0, 0, 0];
  for (let i = 0; i <= columns; i++) {
    const lower = weightOf(i, j - 1);
    const upper = weightOf(i, j);
    const sum = (lower && lower * potential[i + (j - 1) * columns]) + (upper && upper * potential[i + j * columns]);
    const pinched = lowerLeft + upper === 0 ? upperLeft * lower > 0 : upperLeft + lower === 0 && lowerLeft * upper > 0;
    out[i] = pinched ? PINCHED : (leftSum + sum) / (lowerLeft + upperLeft + lower + upper);
    lowerLeft = lower;
    upperLeft = upper;
    leftSum = sum;
  }
  if (axis === 0) out.fill(1, 0, 1).fill(0, columns);
  else if (j === 0 || j === height.length) out.fill(j === 0 ? 1 : 0);
}

/**
 * The power of a continuous, piecewise bilinear potential near the grid's. The true potential has the least power of
 * all that take the plates' values (Dirichlet's principle), so this is an upper bound on the conductance.
 */
export function energyBound(conduction: Conduction): number {
  const { grid, conductivity, potential } = conduction;
  const { region, columns } = grid;
  const [{ width }, { width: height }] = grid.axes;
  let [below, above] = [new Float64Array(columns + 1), new Float64Array(columns + 1)];
  cornerValues(conduction, 0, above);
  let power = 0;
  for (let j = 0, cell = 0; j < height.length; j++) {
    [below, above] = [above, below];
    cornerValues(conduction, j + 1, above);
    for (let i = 0; i < columns; i++, cell++) {
      if (region[cell] < 0) continue;
      const a = below[i] === PINCHED ? potential[cell] : below[i];
      const b = below[i + 1] === PINCHED ? potential[cell] : below[i + 1];
      const c = above[i] === PINCHED ? potential[cell] : above[i];
      const d = above[i + 1] === PINCHED ? potential[cell] : above[i + 1];
      const aspect = height[j] / width[i];
      power += conductivity[region[cell]] * (meanSquare(b - a, d - c) * aspect + meanSquare(c - a, d - b) / aspect);
    }
  }
  return power;
}

/** The mean square of a quantity that runs linearly from one value to another. */
function meanSquare(from: number, to: number): number {
  return (from * from + from * to + to * to) / 3;
}
