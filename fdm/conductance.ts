import { SolveError } from "../base/errors.ts";
import { Multigrid, type SymmetricMatrix, zeroMatrix } from "../solvers/multigrid/index.ts";
import { type Conduction, energyBound } from "./energy-bound.ts";
import type { Grid } from "./grid.ts";
import type { Pair } from "./layout.ts";

export interface Conductance extends Conduction {
  readonly unknowns: number;
  /** Per unit depth. The grid's own value is never above the true one, and `upper` never below it. */
  readonly lower: number;
  readonly upper: number;
  /** What the iteration may have left in `lower`, relative to it. */
  readonly remainder: number;
}

interface Network {
  readonly matrix: SymmetricMatrix;
  readonly cellOf: Int32Array;
  /** The rows that touch a plate, with the conductance to it and its potential. */
  readonly contacts: readonly { row: number; conductance: number; plate: number }[];
}

/** The conductance to a diagonal neighbour below, if both cells conduct far better than the two between them. */
function bridge({ region, columns }: Grid, conductivity: Float64Array, cell: number, step: number): number {
  const at = (c: number): number => (region[c] < 0 ? 0 : conductivity[region[c]]);
  const better = Math.min(at(cell), at(cell - columns + step));
  const worse = Math.max(at(cell - columns), at(cell + step));
  return worse > 0 && better > 4 * worse ? better / 3 : 0;
}

/** The five-point matrix, written straight from the grid. A million cells leave no room for a list of links. */
function fivePoint({ grid, conductivity, axis }: Omit<Conduction, "potential">, bridged: boolean): Network {
  const { region, columns } = grid;
  const [{ width }, { width: height }] = grid.axes;
  let size = 0;
  for (let c = 0; c < region.length; c++) if (region[c] >= 0) size++;
  const matrix = zeroMatrix(size, (bridged ? 4 : 2) * size);
  const { start, column, value, diagonal } = matrix;
  const cellOf = new Int32Array(size);
  const contacts = [];
  const rowOf = new Int32Array(region.length);
  const ends = [0, grid.axes[axis].count - 1];
  for (let j = 0, c = 0, row = 0, used = 0; j < height.length; j++) {
    for (let i = 0; i < columns; i++, c++) {
      if (region[c] < 0) continue;
      const own = conductivity[region[c]];
      if (j > 0 && region[c - columns] >= 0) {
        column[used] = rowOf[c - columns];
        value[used++] = (-2 * width[i]) / (height[j] / own + height[j - 1] / conductivity[region[c - columns]]);
      }
      if (i > 0 && region[c - 1] >= 0) {
        column[used] = row - 1;
        value[used++] = (-2 * height[j]) / (width[i] / own + width[i - 1] / conductivity[region[c - 1]]);
      }
      for (let step = -1; bridged && j > 0 && step <= 1; step += 2) {
        const link = i + step >= 0 && i + step < columns ? bridge(grid, conductivity, c, step) : 0;
        if (link === 0) continue;
        column[used] = rowOf[c - columns + step];
        value[used++] = -link;
      }
      for (let k = start[row]; k < used; k++) {
        diagonal[row] -= value[k];
        diagonal[column[k]] -= value[k];
      }
      for (let end = 0; end < 2; end++) {
        if ((axis === 0 ? i : j) !== ends[end]) continue;
        const conductance = 2 * own * (axis === 0 ? height[j] / width[i] : width[i] / height[j]);
        contacts.push({ row, conductance, plate: 1 - end });
        diagonal[row] += conductance;
      }
      rowOf[c] = row;
      cellOf[row++] = c;
      start[row] = used;
    }
  }
  return { matrix, cellOf, contacts };
}

/** Sets the net current into each cell, and returns the power. Both use differences of potential, to keep digits. */
function balance({ matrix, contacts }: Network, x: Float64Array, gathering: Float64Array): number {
  const { start, column, value } = matrix;
  let power = 0;
  for (let i = 0, k = 0; i < x.length; i++) {
    let sum = 0;
    for (const end = start[i + 1]; k < end; k++) {
      const drop = x[i] - x[column[k]];
      const inflow = value[k] * drop;
      sum += inflow;
      gathering[column[k]] -= inflow;
      power -= inflow * drop;
    }
    gathering[i] = sum;
  }
  for (const { row, conductance, plate } of contacts) {
    gathering[row] += conductance * (plate - x[row]);
    power += conductance * (plate - x[row]) ** 2;
  }
  return power;
}

const MOST_ROUNDS = 12;
/** The energy norm falls by this in the first round, and so the error of the power by its square. */
const FIRST_REDUCTION = 1e-3;

/**
 * Solves for the conductance between the plates. Every part of the medium must touch one.
 *
 * Good conductors that meet at a corner are joined there in truth, though not on the grid, and the upper bound pays
 * dearly for the step between them. `bridged` joins them: `upper` is then close, but `lower` is no bound.
 */
export function solveConductance(grid: Grid, conductivity: Float64Array, axis: number, bridged = false): Conductance {
  const network = fivePoint({ grid, conductivity, axis }, bridged);
  const { matrix, cellOf } = network;
  const { edge, count, centre } = grid.axes[axis];
  const x = new Float64Array(cellOf.length);
  for (let i = 0; i < x.length; i++)
    x[i] = (edge[count] - centre[grid.index(cellOf[i], axis)]) / (edge[count] - edge[0]);
  const multigrid = new Multigrid(matrix);
  const step = matrix.arena.take(Float64Array, x.length);
  const state = { grid, conductivity, axis, potential: new Float64Array(grid.region.length) };
  let lower = balance(network, x, step);
  let reduction = FIRST_REDUCTION;
  for (let round = 0; round < MOST_ROUNDS && multigrid.solve(step, reduction); round++) {
    for (let i = 0; i < x.length; i++) {
      x[i] += step[i];
      state.potential[cellOf[i]] = x[i];
    }
    const before = lower;
    lower = balance(network, x, step);
    const remainder = (10 * reduction ** 2 * Math.abs(before - lower)) / lower;
    const upper = Math.max(bridged ? 0 : lower, energyBound(state));
    // The iteration's error must be far below the grid's, and on a graded grid below that of the extrapolation.
    const gap = Math.min(1e-2, Math.abs(upper / lower - 1));
    const goal = bridged ? 1e-2 : Math.max(gap * (grid.layout.pixels ? 3e-3 : 1e-8), 1e-14);
    if (remainder <= goal) return { ...state, unknowns: x.length, lower, upper, remainder };
    reduction = Math.max(1e-5, 0.3 * Math.sqrt(goal / remainder));
  }
  throw new SolveError(
    "The conductivities differ too much for the solver. Keep them within a factor of 1e9, or give an insulator 0.",
  );
}

/** The current density in each cell, as the mean of that through its two faces along each axis. */
export function currentDensities({ grid, conductivity, axis, potential }: Conduction): Pair<Float64Array> {
  const { region, columns } = grid;
  const [alongX, alongY] = grid.axes.map(({ width, count }, along) => {
    const density = new Float64Array(region.length);
    const stride = along === 0 ? 1 : columns;
    for (let j = 0, c = 0; c < region.length; j++) {
      for (let i = 0; i < columns; i++, c++) {
        if (region[c] < 0) continue;
        const k = along === 0 ? i : j;
        const resistance = width[k] / conductivity[region[c]];
        if (k > 0 && region[c - stride] >= 0) {
          const half =
            (potential[c - stride] - potential[c]) / (resistance + width[k - 1] / conductivity[region[c - stride]]);
          density[c] += half;
          density[c - stride] += half;
        }
        if (along === axis && k === 0) density[c] += (1 - potential[c]) / resistance;
        if (along === axis && k === count - 1) density[c] += potential[c] / resistance;
      }
    }
    return density;
  });
  return [alongX, alongY];
}
