import type { Layout, Pair } from "./layout.ts";

/** How the coarsest grid divides the blocks along one axis. */
export interface Spacing {
  /** Cells in each block. */
  readonly cells: Int32Array;
  /** For each line, the power of the cell's number with which distance from the line grows: 1 for even cells. */
  readonly power: Uint8Array;
  /** For the start and the end of each block, the exponent of a further, geometric grading toward a thin layer. */
  readonly stretch: Float64Array;
  /** Nothing varies along this axis, so its cells are never halved. */
  readonly flat?: boolean;
}

/** A grid takes at least this, before its matrices. */
export const BYTES_PER_UNKNOWN = 200;

/** The spacing across a one-dimensional cell. */
export const FLAT: Spacing = {
  cells: Int32Array.of(1),
  power: Uint8Array.of(1, 1),
  stretch: new Float64Array(2),
  flat: true,
};

export interface Axis {
  readonly count: number;
  /** One more than there are cells. */
  readonly edge: Float64Array;
  readonly centre: Float64Array;
  /** Exact even where the cell is too thin for the difference of its edges to be. */
  readonly width: Float64Array;
  /** The block of each cell, and the first cell of each block. */
  readonly block: Int32Array;
  readonly first: Int32Array;
}

/** Divides an axis. All grids map uniform cells by one smooth function, so the error has an expansion in h. */
function divide(lines: Float64Array, { cells, power, stretch }: Spacing, halvings: number): Axis {
  const first = new Int32Array(lines.length);
  for (let b = 0; b < cells.length; b++) first[b + 1] = first[b] + (cells[b] << halvings);
  const count = first[cells.length];
  const [edge, centre, width] = [count + 1, count, count].map((length) => new Float64Array(length));
  const block = new Int32Array(count);
  for (let b = 0; b < cells.length; b++) {
    const n = cells[b] << halvings;
    const length = lines[b + 1] - lines[b];
    const distance = (k: number, from: number): number => {
      const ends = [k / n, 1 - k / n].map((s, end) => s ** power[b + end] * Math.exp(stretch[2 * b + end] * (s - 1)));
      return (length * ends[from]) / (ends[0] + ends[1]);
    };
    for (let k = 0; k < n; k++) {
      const cell = first[b] + k;
      const from = 2 * k < n ? 0 : 1;
      block[cell] = b;
      width[cell] = Math.abs(distance(k + 1, from) - distance(k, from));
      edge[cell] = lines[b] + distance(k, 0);
      centre[cell] = edge[cell] + width[cell] / 2;
    }
  }
  edge[count] = lines[cells.length];
  return { count, edge, centre, width, block, first };
}

/**
 * A tensor-product grid. Cell (i, j) is number i + j · columns. A *side* is 4 · cell + k, where k = 0 to 3 faces −x,
 * +x, −y and +y; an inner face has two.
 */
export class Grid {
  readonly axes: Pair<Axis>;
  readonly columns: number;
  /** −1 where there is no medium. */
  readonly region: Int32Array;
  private listed?: Int32Array;

  constructor(
    readonly layout: Layout,
    spacing: Pair<Spacing>,
    halvings: number,
    /** What measures in the plane are multiplied by, at an x. */
    private readonly sweep: (x: number) => number = () => 1,
  ) {
    const [x, y] = [0, 1].map((axis) => divide(layout.lines[axis], spacing[axis], spacing[axis].flat ? 0 : halvings));
    this.axes = [x, y];
    this.columns = x.count;
    this.region = new Int32Array(x.count * y.count);
    for (let j = 0, cell = 0; j < y.count; j++) {
      const row = y.block[j] * (x.first.length - 1);
      for (let i = 0; i < x.count; i++) this.region[cell++] = layout.region[row + x.block[i]];
    }
  }

  /** The sides of cells in the medium that lie on a segment and have an area. */
  get edgeSides(): Int32Array {
    if (this.listed) return this.listed;
    const sides: number[] = [];
    for (let side = 0; side < 4 * this.region.length; side++) {
      if (this.region[side >> 2] >= 0 && this.segment(side) >= 0 && this.area(side) > 0) sides.push(side);
    }
    this.listed = Int32Array.from(sides);
    return this.listed;
  }

  /** The cell's column (axis 0) or row (axis 1). */
  index(cell: number, axis: number): number {
    return axis === 0 ? cell % this.columns : (cell / this.columns) | 0;
  }

  centre(cell: number, axis: number): number {
    return this.axes[axis].centre[this.index(cell, axis)];
  }

  width(cell: number, axis: number): number {
    return this.axes[axis].width[this.index(cell, axis)];
  }

  volume(cell: number): number {
    return this.width(cell, 0) * this.width(cell, 1) * this.breadth(this.centre(cell, 0));
  }

  /** The length out of the plane. */
  breadth(x: number): number {
    // Rounding may leave a side that lies on the axis just beside it.
    return this.sweep(x > 1e-10 * this.axes[0].width[0] ? x : 0);
  }

  /** The other side of the same face, or −1 at the rim of the grid. */
  opposite(side: number): number {
    const axis = normalAxis(side);
    const next = this.index(side >> 2, axis) + outward(side);
    if (next < 0 || next >= this.axes[axis].count) return -1;
    return (side ^ 1) + 4 * outward(side) * (axis === 0 ? 1 : this.columns);
  }

  /** A coordinate of the middle of a side. */
  middle(side: number, axis: number): number {
    if (axis !== normalAxis(side)) return this.centre(side >> 2, axis);
    return this.axes[axis].edge[this.index(side >> 2, axis) + (side & 1)];
  }

  area(side: number): number {
    return this.width(side >> 2, 1 - normalAxis(side)) * this.breadth(this.middle(side, 0));
  }

  /** From the centre of its cell. */
  distance(side: number): number {
    return this.width(side >> 2, normalAxis(side)) / 2;
  }

  /** The segment that a side lies on, or −1. */
  segment(side: number): number {
    const cell = side >> 2;
    const { block, first } = this.axes[normalAxis(side)];
    const k = this.index(cell, normalAxis(side));
    if (k + (side & 1) !== first[block[k] + (side & 1)]) return -1;
    const [x, y] = this.axes;
    const own = x.block[this.index(cell, 0)] + y.block[this.index(cell, 1)] * (x.first.length - 1);
    return this.layout.segmentAt(own, side & 3);
  }
}

export function normalAxis(side: number): number {
  return (side >> 1) & 1;
}

/** The sign of a side's outward normal. */
export function outward(side: number): number {
  return 2 * (side & 1) - 1;
}

/** How many cells a grid would have, those outside the medium included. */
export function cellCount(spacing: Pair<Spacing>, halvings: number): number {
  const [columns, rows] = spacing.map(({ cells }) => cells.reduce((sum, count) => sum + count, 0));
  return columns * rows * growthOf(spacing) ** halvings;
}

/** The factor by which a halving multiplies the number of cells. */
export function growthOf(spacing: Pair<Spacing>): number {
  return spacing[1].flat ? 2 : 4;
}
