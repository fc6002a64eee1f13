import { gaussRule } from "../../solvers/numerics/gauss.ts";
import type { Patch } from "../patches.ts";
import type { Integral } from "../quantities.ts";
import type { Operand, Site } from "../terms.ts";

/**
 * An element, a cell or a side of one, as the image of a unit square. Its patch lies at the products of the points of two
 * Gauss rules, with the second running fastest. They are so many that anything between them can be interpolated.
 */
export interface Tile {
  readonly patch: Patch;
  /** The number of points in each rule. A tile that is a line has one in the first. */
  readonly shape: readonly [number, number];
  /** Given if it reaches infinity, so that nothing can be interpolated: the same tile with another rule. */
  readonly check?: Tile;
}

/** Reads an integrand in the middle of each cell of a grid. */
export interface Centres {
  /** The mean of the integrand in a cell. Its integral's gradient there is added to `gradient`. */
  read(cell: number, state: State, gradient?: Float64Array): number;
  size(cell: number): number;
}

/** A support, cut into tiles on which some operands can be read. */
export interface Tiling {
  readonly count: number;
  tile(index: number): Tile;
  /** A grid's tiles are dear, and its own rule is the midpoint's. So its tiles are used only where something happens. */
  readonly grid?: {
    centres(integrand: Integral["integrand"]): Centres;
    /** Given a value for each cell, how far it may be from that within one of them. */
    spread(values: Float64Array, cell: number): number;
  };
}

/** The arguments of a `Measure`. */
export interface State {
  readonly x: Float64Array;
  readonly t: number;
  readonly rate?: Float64Array;
  readonly shift?: number;
}

/** Stands for a piecewise function itself, among the numbers of its breaks. */
export const WHOLE = -1;
/** Stands for the size of its rounding. */
export const ROUNDING = -2;

/** A function at a point, which is smooth except where one of some other functions, its breaks, changes its sign. */
export interface Piecewise {
  readonly of: readonly Operand[];
  /** For each break, whether the function jumps there, or only bends. */
  readonly jumps: readonly boolean[];
  /** The function, or a break, at a site. Its derivatives by the operands are added to `gradient`. */
  read(which: number, at: Site, gradient?: Float64Array): number;
}

/** A function on a part of a support. */
export interface Piece {
  readonly tiling: Tiling;
  readonly piecewise: Piecewise;
}

/** Beyond so many tiles, they are built afresh each time, to spare the memory. */
const MOST_KEPT = 20_000;

export function tilingOf(count: number, make: (index: number) => Tile): Tiling {
  const kept = new Map<number, Tile>();
  return {
    count,
    tile(index) {
      const tile = kept.get(index) ?? make(index);
      if (kept.size < MOST_KEPT) kept.set(index, tile);
      return tile;
    },
  };
}

const withEnds: Float64Array[] = [];

/** The points of a Gauss rule, with the two ends. One point stands for a direction in which nothing varies. */
export function samplesOf(points: number): Float64Array {
  withEnds[points] ??= points === 1 ? Float64Array.of(0.5) : Float64Array.of(0, ...gaussRule(points).nodes, 1);
  return withEnds[points];
}
