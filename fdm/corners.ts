import { cached } from "../base/cached.ts";
import type { Spacing } from "./grid.ts";
import type { Layout, Pair } from "./layout.ts";

/** The condition on an edge: the field is continuous across it, has no flux through it, or is fixed on it. */
export const PASSES = 0;
export const BLOCKS = 1;
export const HOLDS = 2;

/** One field's equation, as far as it shapes the solution near a corner. */
export interface Medium {
  /** Zero where the field does not live. */
  coefficient(region: number, x: number, y: number): number;
  /** PASSES, BLOCKS or HOLDS, for each segment. */
  readonly edge: Uint8Array;
}

/** The four blocks around a crossing of lines, anticlockwise from the upper right, and the segment before each. */
export interface Crossing {
  readonly regions: number[];
  readonly arms: number[];
}

const QUADRANTS = [
  { di: 0, dj: 0, before: 2, after: 0 },
  { di: -1, dj: 0, before: 1, after: 2 },
  { di: -1, dj: -1, before: 3, after: 1 },
  { di: 0, dj: -1, before: 0, after: 3 },
] as const;

export function crossingAt({ lines, region, segmentAt }: Layout, i: number, j: number): Crossing {
  const columns = lines[0].length - 1;
  const regions = [-1, -1, -1, -1];
  const arms = [-1, -1, -1, -1];
  QUADRANTS.forEach(({ di, dj, before, after }, k) => {
    const block = i + di + (j + dj) * columns;
    if (i + di < 0 || i + di >= columns || !(region[block] >= 0)) return;
    regions[k] = region[block];
    arms[k] = segmentAt(block, before);
    arms[(k + 1) % 4] = segmentAt(block, after);
  });
  return { regions, arms };
}

/** The value and the flux of r^power · f(θ) after some right-angled sectors. */
function sweep(sectors: readonly number[], power: number, value: number, flux: number): [number, number] {
  const [cos, sin] = [Math.cos((power * Math.PI) / 2), Math.sin((power * Math.PI) / 2)];
  return sectors.reduce(([u, q], k) => [cos * u + (sin * q) / k, cos * q - sin * k * u], [value, flux]);
}

/** The first change of sign between 0 and 1, or 1. */
function firstRoot(mismatch: (power: number) => number): number {
  const sign = Math.sign(mismatch(1e-7));
  let low = 0;
  for (let high = 1 / 16; high < 1.05; high += 1 / 16) {
    let upper = Math.min(high, 1 - 1e-4);
    if (Math.sign(mismatch(upper)) === sign) low = upper;
    else {
      for (let k = 0; k < 30; k++) {
        const middle = (low + upper) / 2;
        if (Math.sign(mismatch(middle)) === sign) low = middle;
        else upper = middle;
      }
      return upper;
    }
  }
  return 1;
}

function leastPower(coefficients: readonly number[], arms: readonly number[]): number {
  const ends = (k: number): boolean => arms[k % 4] !== PASSES || !coefficients[k % 4] || !coefficients[(k + 3) % 4];
  if (![0, 1, 2, 3].some(ends)) {
    return firstRoot((power) => sweep(coefficients, power, 1, 0)[0] + sweep(coefficients, power, 0, 1)[1] - 2);
  }
  let least = 1;
  for (let first = 0; first < 4; first++) {
    if (!ends(first) || !coefficients[first]) continue;
    const sectors = [coefficients[first]];
    while (!ends(first + sectors.length)) sectors.push(coefficients[(first + sectors.length) % 4]);
    const held = arms[first] === HOLDS ? 1 : 0;
    const vanishing = arms[(first + sectors.length) % 4] === HOLDS ? 0 : 1;
    least = Math.min(
      least,
      firstRoot((power) => sweep(sectors, power, 1 - held, held)[vanishing]),
    );
  }
  return least;
}

/** Finds the power of the distance with which a field varies near crossings: 1 where it is smooth. */
export class Exponents {
  private readonly known = new Map<string, number>();

  constructor(
    private readonly layout: Layout,
    private readonly medium: Medium,
  ) {}

  at(i: number, j: number, { regions, arms }: Crossing = crossingAt(this.layout, i, j)): number {
    const { lines } = this.layout;
    const inside = (axis: number, line: number, step: number): number =>
      lines[axis][line] + 1e-7 * (lines[axis][line + 2 * step + 1] - lines[axis][line]);
    const coefficients = regions.map((region, k) =>
      region < 0 ? 0 : this.medium.coefficient(region, inside(0, i, QUADRANTS[k].di), inside(1, j, QUADRANTS[k].dj)),
    );
    const conditions = arms.map((segment) => (segment < 0 ? PASSES : this.medium.edge[segment]));
    return cached(this.known, `${coefficients} ${conditions}`, () => leastPower(coefficients, conditions));
  }
}

/** The order of convergence, 2λ, on uniform cells at the worst corner of any field. It is taken as at most 1. */
export function leastOrder(layout: Layout, fields: readonly Exponents[]): number {
  let least = 1;
  forEachCorner(layout, (i, j, crossing) => {
    // Where fewer than four edges meet, the exponent is a half or more, or nearly so.
    if (crossing.arms.includes(-1)) return;
    for (const exponents of fields) least = Math.min(least, 2 * exponents.at(i, j, crossing));
  });
  return least;
}

/** Visits the crossings that lie on an edge. */
function forEachCorner(layout: Layout, visit: (i: number, j: number, crossing: Crossing) => void): void {
  for (let j = 0; j < layout.lines[1].length; j++) {
    for (let i = 0; i < layout.lines[0].length; i++) {
      const crossing = crossingAt(layout, i, j);
      if (crossing.arms.some((segment) => segment >= 0)) visit(i, j, crossing);
    }
  }
}

/**
 * Cubic grading restores the second order at any corner with an exponent of a half or more. Stronger ones get the
 * fourth power, beyond which the thinnest cells would cost the matrix all its digits.
 */
const GRADED = 3;
const STEEP = 4;

/** The cubic grading alone gives a quarter of a block's cells to a layer that is this part of it. */
const GRADED_LAYER = 1 / 30;
/** No layer is taken to be thinner than this part of its block. */
const THINNEST = 1e-7;

/** For each line, the thickness of the thinnest layer along it. */
function layersByLine(layout: Layout, thicknessAt: (segment: number) => number): Float64Array[] {
  const thinnest = layout.lines.map((line) => new Float64Array(line.length).fill(Number.POSITIVE_INFINITY));
  if (layout.pixels) return thinnest;
  forEachCorner(layout, (i, j, { arms }) => {
    arms.forEach((segment, k) => {
      // The even arms run along x.
      const [list, line] = k % 2 === 0 ? [thinnest[1], j] : [thinnest[0], i];
      if (segment >= 0) list[line] = Math.min(list[line], thicknessAt(segment));
    });
  });
  return thinnest;
}

/**
 * Chooses the coarsest grid. `exponent` is that of the worst field at a crossing, and slightly below 1 where the
 * solution is not singular but has a layer to resolve. Data that `varies` gets more cells, so that its features are seen.
 */
export function chooseSpacing(
  layout: Layout,
  exponent: (i: number, j: number, crossing: Crossing) => number,
  thicknessAt: (segment: number) => number = () => Number.POSITIVE_INFINITY,
  varies = false,
): Pair<Spacing> {
  const powers = layout.lines.map((line) => new Uint8Array(line.length).fill(1));
  if (!layout.pixels) {
    forEachCorner(layout, (i, j, crossing) => {
      const least = exponent(i, j, crossing);
      if (least >= 1) return;
      const power = least < 0.45 ? STEEP : GRADED;
      powers[0][i] = Math.max(powers[0][i], power);
      powers[1][j] = Math.max(powers[1][j], power);
    });
  }
  const layers = layersByLine(layout, thicknessAt);
  const [x, y] = layout.lines.map((line, axis): Spacing => {
    const power = powers[axis];
    const stretch = new Float64Array(2 * line.length - 2).map((_, k) => {
      const [b, at] = [k >> 1, (k + 1) >> 1];
      const share = Math.max(THINNEST, layers[axis][at] / (line[b + 1] - line[b]));
      if (share < 0.2) power[at] = Math.max(power[at], GRADED);
      return Math.max(0, Math.log(GRADED_LAYER / share) / 0.75);
    });
    const extent = line[line.length - 1] - line[0];
    const cells = new Int32Array(line.length - 1).map((_, b) => {
      const graded = Number(power[b] > 1) + Number(power[b + 1] > 1);
      const layered = Math.round((stretch[2 * b] + stretch[2 * b + 1]) / 1.5);
      return layout.pixels
        ? 1
        : 2 + graded + layered + Math.floor(((varies ? 8.01 : 2.01) * (line[b + 1] - line[b])) / extent);
    });
    return { cells, power, stretch };
  });
  return [x, y];
}
