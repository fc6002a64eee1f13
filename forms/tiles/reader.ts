import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { newSite, SITE_SIZE } from "../patches.ts";
import type { Site } from "../terms.ts";
import type { Piecewise, State, Tile } from "./tile.ts";

const barycentric: Float64Array[] = [];

/** Sets `out` to the Lagrange polynomials of n Gauss points at s. Returns the point that s is, or −1. */
export function writeCardinals(n: number, s: number, out: Float64Array): number {
  const { nodes, weights } = gaussRule(n);
  barycentric[n] ??= nodes.map((node, q) => (q % 2 ? -1 : 1) * Math.sqrt(node * (1 - node) * weights[q]));
  const signed = barycentric[n];
  let total = 0;
  for (let q = 0; q < n; q++) {
    if (s === nodes[q]) {
      out.fill(0, 0, n)[q] = 1;
      return q;
    }
    out[q] = signed[q] / (s - nodes[q]);
    total += out[q];
  }
  for (let q = 0; q < n; q++) out[q] /= total;
  return -1;
}

/** Sets `out` to a sum of rows of `width` numbers, which lie `stride` apart. If `only` is a row, the others have no weight. */
function blend(
  rows: Float64Array,
  first: number,
  stride: number,
  count: number,
  weights: Float64Array,
  only: number,
  out: Float64Array,
  at: number,
  width: number,
): void {
  for (let c = 0; c < width; c++) {
    const base = rows[first + Math.max(0, only) * stride + c];
    // Differences from one row keep a constant exact, and a coordinate's digits within a tiny element.
    let sum = 0;
    if (only < 0) for (let k = 1; k < count; k++) sum += weights[k] * (rows[first + k * stride + c] - base);
    out[at + c] = base + sum;
  }
}

const MOST_POINTS = 32;

/**
 * Reads a function anywhere in a tile. The tile is read line by line, so that a point costs only an interpolation along its
 * line. It also gathers the gradient of a weighted sum of such readings.
 */
export class TileReader {
  private readonly site: Site;
  private readonly operands: number;
  /** The numbers of a point: those of its site, then each operand's deviation, and then its rate if there is one. */
  private width = 0;
  private nodes = new Float64Array(0);
  private readonly line: Float64Array;
  private readonly point: Float64Array;
  private readonly gradient: Float64Array;
  /** What has been gathered for each operand, at the points of the line and at those of the tile. */
  private readonly onLine: Float64Array;
  private onTile = new Float64Array(0);
  private readonly across = new Float64Array(MOST_POINTS);
  private readonly along = new Float64Array(MOST_POINTS);
  private axis = 1;
  /** Whether anything has been gathered on the line, and on the tile. */
  private lineHasGathered = false;
  private tileHasGathered = false;
  private tile: Tile | undefined;

  constructor(readonly piecewise: Piecewise) {
    const operands = piecewise.of.length;
    this.operands = operands;
    this.site = newSite(operands, (length) => new Float64Array(length));
    this.line = new Float64Array(MOST_POINTS * (SITE_SIZE + 2 * operands));
    this.point = new Float64Array(SITE_SIZE + 2 * operands);
    this.gradient = new Float64Array(operands);
    this.onLine = new Float64Array(MOST_POINTS * operands);
  }

  get shape(): Tile["shape"] {
    return this.tile?.shape ?? [1, 1];
  }

  /** The tile's area or volume, for each of the unit square, at the point last read. */
  get density(): number {
    return this.point[2];
  }

  load(tile: Tile, { x, t, rate, shift = 0 }: State): void {
    const { operands, site } = this;
    const { points, sites, unknowns, region } = tile.patch;
    const width = SITE_SIZE + (rate ? 2 : 1) * operands;
    if (this.nodes.length < width * points) this.nodes = new Float64Array(width * points);
    if (this.onTile.length < operands * points) this.onTile = new Float64Array(operands * points);
    const { nodes } = this;
    const [first, second] = [gaussRule(tile.shape[0]).weights, gaussRule(tile.shape[1]).weights];
    nodes.fill(0, 0, width * points);
    for (let q = 0; q < points; q++) {
      for (let c = 0; c < SITE_SIZE; c++) nodes[q * width + c] = sites[SITE_SIZE * q + c];
      nodes[q * width + 2] /= first[Math.floor(q / second.length)] * second[q % second.length];
    }
    for (let k = 0; k < operands; k++) {
      const { first: start, count, table, lift } = tile.patch.operands[k];
      site.level[k] = unknowns[start] < 0 ? 0 : table[0] * x[unknowns[start]];
      site.rate[k] = 0;
      for (let q = 0; lift && q < points; q++) nodes[q * width + SITE_SIZE + k] = lift[q];
      for (let i = 0; i < count; i++) {
        const unknown = unknowns[start + i];
        const value = unknown < 0 || i === 0 ? 0 : x[unknown];
        const change = unknown < 0 || !rate ? 0 : rate[unknown];
        for (let q = 0; value !== 0 && q < points; q++)
          nodes[q * width + SITE_SIZE + k] += value * table[i * points + q];
        for (let q = 0; change !== 0 && q < points; q++)
          nodes[q * width + SITE_SIZE + operands + k] += change * table[i * points + q];
      }
    }
    this.tile = tile;
    this.width = width;
    site.t = t;
    site.shift = shift;
    site.region = region;
  }

  /** Takes the line that runs along an axis, at some place on the other. */
  select(axis: number, s: number): void {
    this.gatherLine();
    const { shape, width } = this;
    const [own, other] = axis === 1 ? [width, width * shape[1]] : [width * shape[1], width];
    const only = writeCardinals(shape[1 - axis], s, this.across);
    for (let k = 0; k < shape[axis]; k++)
      blend(this.nodes, k * own, other, shape[1 - axis], this.across, only, this.line, k * width, width);
    this.axis = axis;
  }

  /**
   * The function, or one of its breaks, at a place on the line. Its gradient is gathered `weight` times, and for an integral
   * also times the density.
   */
  read(which: number, s: number, weight = 0, isIntegral = false): number {
    const { site, point, width, operands, along, gradient, onLine } = this;
    const count = this.shape[this.axis];
    blend(this.line, 0, width, count, along, writeCardinals(count, s, along), point, 0, width);
    site.x = point[0];
    site.y = point[1];
    site.nx = point[3];
    site.ny = point[4];
    for (let k = 0; k < operands; k++) {
      site.deviation[k] = point[SITE_SIZE + k];
      site.value[k] = site.level[k] + site.deviation[k];
      if (width > SITE_SIZE + operands) site.rate[k] = point[SITE_SIZE + operands + k];
    }
    if (weight === 0) return this.piecewise.read(which, site);
    const value = this.piecewise.read(which, site, gradient.fill(0));
    const factor = isIntegral ? weight * point[2] : weight;
    for (let k = 0; k < operands; k++) {
      if (gradient[k] === 0) continue;
      for (let q = 0; q < count; q++) onLine[q * operands + k] += factor * gradient[k] * along[q];
      this.lineHasGathered = true;
    }
    return value;
  }

  /** Adds what has been gathered in this tile to a gradient by the unknowns. */
  addGathered(out: Float64Array): void {
    this.gatherLine();
    if (!this.tile || !this.tileHasGathered) return;
    this.tileHasGathered = false;
    const { onTile, operands } = this;
    const { points, unknowns } = this.tile.patch;
    for (let k = 0; k < operands; k++) {
      const { first, count, table } = this.tile.patch.operands[k];
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let q = 0; q < points; q++) sum += table[i * points + q] * onTile[q * operands + k];
        if (unknowns[first + i] >= 0) out[unknowns[first + i]] += sum;
      }
    }
    onTile.fill(0, 0, operands * points);
  }

  private gatherLine(): void {
    if (!this.lineHasGathered) return;
    const { shape, axis, operands, across, onLine, onTile } = this;
    const [own, other] = axis === 1 ? [1, shape[1]] : [shape[1], 1];
    for (let i = 0; i < shape[1 - axis]; i++) {
      for (let q = 0; across[i] !== 0 && q < shape[axis]; q++)
        for (let k = 0; k < operands; k++)
          onTile[(i * other + q * own) * operands + k] += across[i] * onLine[q * operands + k];
    }
    onLine.fill(0);
    this.tileHasGathered = true;
    this.lineHasGathered = false;
  }
}
