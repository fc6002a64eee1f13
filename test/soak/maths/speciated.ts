/**
 * Nernst–Planck transport of species at equilibrium along one coordinate, by finite volumes and Newton's method:
 * (A J)′ + A v T′ = 0 for the flux J and the total T of each component. A step into an endless solution obeys the same
 * equation in x/√t, with v = −x/2.
 */
import type { Chemistry } from "../chemistry.ts";
import { listOf } from "../draw.ts";

export interface Column {
  readonly chemistry: Chemistry;
  /** The place of the node at a share of the way from the near end to the far one. */
  place(share: number): number;
  area(x: number): number;
  velocity(x: number): number;
  /** The concentrations that the far end holds. */
  readonly far: readonly number[];
  /** The near end holds concentrations, or else lets in these moles of each species in unit time. */
  readonly near: { readonly held: readonly number[] } | { readonly fed: readonly number[] };
}

/** At the nodes. The potential is in units of RT/F, and is zero at the far end. */
export interface Profile {
  readonly concentrations: number[][];
  readonly potentials: number[];
  /** Of each species, toward the far end, at the near end and at the far one. They leave out what the flow carries. */
  readonly flows: number[][];
  /** Σ D c of each component, which are the unknowns. */
  readonly sums: number[][];
}

/** Solves a x = b for several columns of b, with partial pivoting on rows that are scaled alike. */
function divide(a: readonly number[][], b: readonly number[][]): number[][] {
  const n = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]].map((value) => value / Math.max(...row.map(Math.abs))));
  for (let j = 0; j < n; j++) {
    const best = rows.reduce((most, row, i) => (i > j && Math.abs(row[j]) > Math.abs(rows[most][j]) ? i : most), j);
    const pivot = rows[best].map((value) => value / rows[best][j]);
    [rows[best], rows[j]] = [rows[j], pivot];
    for (let i = 0; i < n; i++) if (i !== j) rows[i] = rows[i].map((value, k) => value - rows[i][j] * pivot[k]);
  }
  return rows.map((row) => row.slice(n));
}

class Grid {
  readonly x: number[];

  constructor(
    private readonly column: Column,
    readonly cells: number,
    /** The share of the drive that acts. */
    private readonly share: number,
  ) {
    this.x = listOf(cells + 1, (i) => column.place(i / cells));
  }

  sumsOf(c: readonly number[]): number[] {
    const { chemistry } = this.column;
    return chemistry.sums(c.map((each, k) => each * chemistry.solutes[k].diffusivity));
  }

  /** The flow of each species from node i to the next, and the rise of the potential, which the current decides. */
  face(i: number, a: readonly number[], b: readonly number[]): { flows: number[]; rise: number } {
    const { x, column } = this;
    const { solutes } = column.chemistry;
    const conductance = column.area((x[i] + x[i + 1]) / 2) / (x[i + 1] - x[i]);
    let [driving, conducting] = [0, 0];
    solutes.forEach(({ charge, diffusivity }, k) => {
      const fed = "fed" in column.near ? this.share * column.near.fed[k] : 0;
      driving += charge * (fed / conductance + diffusivity * (b[k] - a[k]));
      conducting += (charge * charge * diffusivity * (a[k] + b[k])) / 2;
    });
    const rise = conducting === 0 ? 0 : -driving / conducting;
    const flows = solutes.map(
      ({ charge, diffusivity }, k) => -conductance * diffusivity * (b[k] - a[k] + (charge * rise * (a[k] + b[k])) / 2),
    );
    return { flows, rise };
  }

  /** The equations of node i, from the concentrations there and at its neighbours. */
  residual(i: number, before: readonly number[], c: readonly number[], after: readonly number[]): number[] {
    const { column, x, share } = this;
    const { chemistry, near, far } = column;
    if (i === this.cells) return this.sumsOf(c.map((each, k) => each - far[k]));
    if (i === 0 && "held" in near)
      return this.sumsOf(c.map((each, k) => each - far[k] - share * (near.held[k] - far[k])));
    const entering =
      i === 0 && "fed" in near ? near.fed.map((each) => share * each) : this.face(i - 1, before, c).flows;
    const carried = (column.area(x[i]) * column.velocity(x[i])) / 2;
    const { flows } = this.face(i, c, after);
    const balances = chemistry.sums(
      flows.map((flow, k) => flow - entering[k] + carried * (after[k] - (before ?? c)[k])),
    );
    // The current is given, so the last ion's balance follows from the others, and electroneutrality takes its place.
    const net = c.reduce((sum, each, k) => sum + chemistry.solutes[k].charge * each, 0);
    return chemistry.solutes.some(({ charge }) => charge) ? balances.with(-1, net) : balances;
  }

  /** Newton's step, by block elimination, with derivatives from differences. */
  step(sums: readonly number[][], c: readonly number[][]): number[][] {
    const { chemistry } = this.column;
    const sizes = sums[0].map((_, j) => Math.max(...sums.map((each) => Math.abs(each[j]))) || Math.abs(sums[0][0]));
    const gross = c.map((each) =>
      this.sumsOf(each.map((value, k) => value * (chemistry.solutes[k].power < 0 ? -1 : 1))),
    );
    const changes = gross.map((each) => each.map((value, j) => 1e-7 * Math.abs(value) + 1e-10 * sizes[j]));
    const moved = sums.map((each, i) =>
      each.map((value, j) => chemistry.speciate(each.with(j, value + changes[i][j]), c[i][0])),
    );
    const solved: number[][][] = [];
    for (let i = 0; i <= this.cells; i++) {
      const around = [c[i - 1], c[i], c[i + 1]];
      const base = this.residual(i, around[0], around[1], around[2]);
      const [lower, own, upper] = around.map((each, side) => {
        const columns = sizes.map((size, j) => {
          if (!each) return base.map(() => 0);
          const [p, q, r] = around.with(side, moved[i + side - 1][j]);
          return this.residual(i, p, q, r).map((value, row) => ((value - base[row]) * size) / changes[i + side - 1][j]);
        });
        return base.map((_, row) => columns.map((each) => each[row]));
      });
      const inherited = (row: number, k: number): number =>
        i === 0 ? 0 : lower[row].reduce((sum, value, j) => sum + value * solved[i - 1][j][k], 0);
      const pivot = own.map((each, row) => each.map((value, k) => value - inherited(row, k)));
      solved.push(
        divide(
          pivot,
          upper.map((each, row) => [...each, base[row] - inherited(row, each.length)]),
        ),
      );
    }
    const steps: number[][] = [];
    for (let i = this.cells; i >= 0; i--)
      steps[i] = solved[i].map((row) =>
        sizes.reduce((sum, _, j) => sum - row[j] * (steps[i + 1]?.[j] ?? 0), row[sizes.length]),
      );
    return steps.map((each) => each.map((value, j) => value * sizes[j]));
  }

  solve(start: readonly number[][], guesses: readonly number[][]): { sums: number[][]; c: number[][] } {
    const { chemistry } = this.column;
    let sums = [...start];
    let c = sums.map((each, i) => chemistry.speciate(each, guesses[i][0]));
    for (let iteration = 0; iteration < 30; iteration++) {
      const steps = this.step(sums, c);
      const largest = (all: readonly number[][], j: number): number =>
        Math.max(...all.map((each) => Math.abs(each[j])));
      const length = Math.max(...sums[0].map((_, j) => largest(steps, j) / largest(sums, j) || 0));
      // A ligand's sum must stay positive.
      const room = chemistry.hasWater
        ? 1
        : Math.min(1, ...steps.map(([step], i) => (step > 0 ? (0.99 * sums[i][0]) / step : 1)));
      sums = sums.map((each, i) => each.map((value, j) => value - room * steps[i][j]));
      c = sums.map((each, i) => chemistry.speciate(each, c[i][0]));
      if (length < 1e-10) return { sums, c };
    }
    return { sums, c: c.map((each) => each.map(() => Number.NaN)) };
  }
}

/** The value at an end, from those at the middles of the three cells beside it. */
function atEnd(x: readonly number[], values: readonly number[]): number {
  const middles = values.map((_, i) => (x[i] + x[i + 1]) / 2);
  return values.reduce(
    (sum, value, i) =>
      sum + middles.reduce((part, at, j) => (j === i ? part : (part * (x[0] - at)) / (middles[i] - at)), value),
    0,
  );
}

/** The solution on some cells, then on twice as many, and so on. */
export function profilesOf(column: Column, cells: number, levels: number): Profile[] {
  let c = listOf(cells + 1, () => [...column.far]);
  let sums = c.map((each) => new Grid(column, 1, 0).sumsOf(each));
  for (const share of [0.01, 0.1, 0.4, 0.7]) ({ sums, c } = new Grid(column, cells, share).solve(sums, c));
  return listOf(levels, (level) => {
    const grid = new Grid(column, cells << level, 1);
    const halved = (all: number[][]): number[][] =>
      listOf(2 * all.length - 1, (i) => all[i >> 1].map((value, j) => (value + all[(i + 1) >> 1][j]) / 2));
    ({ sums, c } = level === 0 ? grid.solve(sums, c) : grid.solve(halved(sums), halved(c)));
    const faces = listOf(grid.cells, (i) => grid.face(i, c[i], c[i + 1]));
    const potentials = [0];
    for (const { rise } of faces.toReversed()) potentials.push(potentials[potentials.length - 1] - rise);
    const flows = [false, true].map((isFar) => {
      const [x, some] = isFar ? [grid.x.toReversed(), faces.toReversed()] : [grid.x, faces];
      return c[0].map((_, k) =>
        atEnd(
          x,
          some.slice(0, 3).map((face) => face.flows[k]),
        ),
      );
    });
    return { concentrations: c, potentials: potentials.reverse(), flows, sums };
  });
}
