import { DisjointSets } from "../base/disjoint-sets.ts";
import type { Layout } from "./layout.ts";

/** A segmented image with square pixels. Pixel (i, j) is number i + j · columns, from the bottom left. */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  /** In metres. */
  readonly pixel: number;
  readonly phase: Uint8Array;
}

/** An image that is no more than this many rectangles is graded like any other geometry. */
const MOST_BLOCKS = 400;

/** The blocks of an image with a region for each pixel: the pixels, or the few rectangles that they make up. */
export function rasterBlocks({ columns, rows, pixel }: Raster, region: Int32Array): Omit<Layout, "segmentAt"> {
  const changes = [columns, rows].map((count) => new Uint8Array(count + 1).fill(1).fill(0, 1, count));
  const [across, up] = changes;
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, p++) {
      if (i > 0 && region[p] !== region[p - 1]) across[i] = 1;
      if (j > 0 && region[p] !== region[p - columns]) up[j] = 1;
    }
  }
  const every = changes.map((flags) => Array.from(flags.keys()));
  const kept = every.map((lines, axis) => lines.filter((k) => changes[axis][k]));
  const pixels = (kept[0].length - 1) * (kept[1].length - 1) > MOST_BLOCKS;
  const [xs, ys] = (pixels ? every : kept).map((lines) => Float64Array.from(lines, (k) => k * pixel));
  if (pixels) return { lines: [xs, ys], region, pixels };
  const blocks = kept[1].slice(0, -1).flatMap((j) => kept[0].slice(0, -1).map((i) => region[i + j * columns]));
  return { lines: [xs, ys], region: Int32Array.from(blocks), pixels };
}

export interface Clusters {
  /** The cluster of each pixel. */
  readonly label: Int32Array;
  /** For each cluster: its group, its number of pixels, and bit k set if it reaches side k (−x, +x, −y, +y). */
  readonly group: readonly number[];
  readonly size: readonly number[];
  readonly sides: readonly number[];
}

/** Joins pixels that share a side and whose phases are in one group. A corner is no contact: it carries no current. */
export function findClusters({ columns, rows, phase }: Raster, groupOf: Uint8Array): Clusters {
  // Runs of pixels are joined, of which there are far fewer.
  const label = new Int32Array(phase.length);
  let runs = 0;
  for (let j = 0, p = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, p++) {
      if (i === 0 || groupOf[phase[p]] !== groupOf[phase[p - 1]]) runs++;
      label[p] = runs - 1;
    }
  }
  const sets = new DisjointSets(runs);
  for (let p = columns; p < phase.length; p++) {
    const below = p - columns;
    const begins = label[p] !== label[p - 1] || label[below] !== label[below - 1];
    if (begins && groupOf[phase[p]] === groupOf[phase[below]]) sets.join(label[p], label[below]);
  }
  const clusterOf = new Int32Array(runs);
  let count = 0;
  for (let run = 0; run < runs; run++) clusterOf[run] = sets.find(run) === run ? count++ : clusterOf[sets.find(run)];
  const [group, size, sides] = [0, 1, 2].map(() => new Array<number>(count).fill(0));
  for (let p = 0; p < phase.length; p++) {
    label[p] = clusterOf[label[p]];
    group[label[p]] = groupOf[phase[p]];
    size[label[p]]++;
  }
  for (let j = 0; j < rows; j++) {
    sides[label[j * columns]] |= 1;
    sides[label[j * columns + columns - 1]] |= 2;
  }
  for (let i = 0; i < columns; i++) {
    sides[label[i]] |= 4;
    sides[label[i + (rows - 1) * columns]] |= 8;
  }
  return { label, group, size, sides };
}

/** The block beyond a side of another, or −1 at the rim. */
export function blockBeyond({ lines, region }: Omit<Layout, "segmentAt">, block: number, side: number): number {
  const columns = lines[0].length - 1;
  const step = 2 * (side & 1) - 1;
  if (side < 2) return (block % columns) + step < 0 || (block % columns) + step >= columns ? -1 : block + step;
  const beyond = block + step * columns;
  return beyond >= 0 && beyond < region.length ? beyond : -1;
}
