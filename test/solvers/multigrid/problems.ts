import { addPart, borderedMatrix } from "../../../solvers/multigrid/blocks.ts";
import type { Assembly, Part } from "../../../solvers/systems/assembly.ts";
import { addProduct } from "../../../solvers/systems/assembly.ts";
import { seeded } from "../dense/random.ts";

/** A constant symmetric part made of blocks of one size. */
export function blockPart(width: number, index: Int32Array, values: Float64Array, role: Part["role"] = "bulk"): Part {
  const start = new Int32Array(index.length / width + 1).map((_, b) => b * width);
  return {
    ...{ start, index, role, linear: true, symmetric: true, timeOrder: 0 },
    addResidual: (x, _, out) => addProduct({ start, index }, values, x, out),
    writeMatrices: (_, __, out) => out.set(values),
  };
}

/** n × n pixels after two border unknowns. The left side is grounded, and the right is joined to unknown 0. */
export function pixels(n: number, conductivity: (i: number, j: number) => number, stretch = 1): Assembly {
  const kappa = new Float64Array(n * n).map((_, c) => conductivity(c % n, Math.floor(c / n)));
  const index = new Int32Array(4 * n * n);
  const values = new Float64Array(8 * n * n);
  let count = 0;
  const link = (a: number, b: number, g: number): void => {
    index.set([a, b], 2 * count);
    values.set([g, -g, -g, g], 4 * count++);
  };
  for (let c = 0; c < n * n; c++) {
    if (c % n === 0) link(2 + c, -1, 2 * kappa[c]);
    else link(2 + c, 1 + c, 2 / (1 / kappa[c] + 1 / kappa[c - 1]));
    if (c % n === n - 1) link(2 + c, 0, 2 * kappa[c]);
    if (c >= n) link(2 + c, 2 + c - n, (2 * stretch) / (1 / kappa[c] + 1 / kappa[c - n]));
  }
  const size = 2 + n * n;
  return { size, borderSize: 2, parts: [blockPart(2, index, values)], scale: new Float64Array(size).fill(1) };
}

/** Laplace's equation on jittered triangles with random diagonals, grounded on the left, in a hierarchical basis. */
function triangles(n: number, order: 1 | 2): Assembly & { modes?: Uint8Array } {
  const random = seeded(3);
  const side = n + 1;
  const x = new Float64Array(side * side).map((_, v) => (v % side) + 0.5 * random());
  const y = new Float64Array(side * side).map((_, v) => Math.floor(v / side) + 0.5 * random());
  const width = 3 * order;
  const index = new Int32Array(2 * n * n * width);
  const values = new Float64Array(index.length * width);
  const edge = (a: number, b: number): number => {
    const [low, step] = [Math.min(a, b), Math.abs(a - b)];
    if (step === side && low % side === 0) return -1;
    return side * side + (step === side - 1 ? 3 * (low - 1) + 2 : 3 * low + [1, side, side + 1].indexOf(step));
  };
  for (let t = 0, rising = false; t < 2 * n * n; t++) {
    const v = ((t >> 1) % n) + side * Math.floor(t / (2 * n));
    if (t % 2 === 0) rising = random() < 0.5;
    const ring = [v, v + 1, v + side + 1, v + side];
    const corner = [0, 1, 2].map((k) => ring[(k + 2 * (t % 2) + (rising ? 0 : 1)) % 4]);
    const gx = corner.map((_, k) => y[corner[(k + 1) % 3]] - y[corner[(k + 2) % 3]]);
    const gy = corner.map((_, k) => x[corner[(k + 2) % 3]] - x[corner[(k + 1) % 3]]);
    const twiceArea = Math.abs(gx[0] * gy[1] - gx[1] * gy[0]);
    for (let k = 0; k < 3; k++) {
      index[t * width + k] = corner[k] % side === 0 ? -1 : corner[k];
      if (order === 2) index[t * width + 3 + k] = edge(corner[(k + 1) % 3], corner[(k + 2) % 3]);
    }
    // The midpoints of the sides integrate quadratics exactly.
    for (let q = 0; q < 3; q++) {
      const withModes = (g: number[]): number[] => [...g, ...g.map((own, k) => (k === q ? -own : g[q]) / 2)];
      const [dx, dy] = [withModes(gx), withModes(gy)];
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < width; j++) {
          values[(t * width + i) * width + j] += (dx[i] * dx[j] + dy[i] * dy[j]) / (6 * twiceArea);
        }
      }
    }
  }
  const number = new Int32Array(4 * side * side).fill(-1);
  for (const i of index) if (i >= 0) number[i] = 0;
  let size = 0;
  for (let i = 0; i < number.length; i++) if (number[i] === 0) number[i] = size++;
  const numbered = index.map((i) => (i < 0 ? -1 : number[i]));
  const modes = order === 2 ? new Uint8Array(size).fill(1, n * side) : undefined;
  return {
    size,
    borderSize: 0,
    parts: [blockPart(width, numbered, values)],
    scale: new Float64Array(size).fill(1),
    modes,
  };
}

export function innerMatrix({ size, borderSize, parts: [part] }: Assembly) {
  const border = new Int32Array(borderSize).map((_, k) => k);
  const matrix = borderedMatrix([part], size, border);
  addPart(matrix, part, new Float64Array(0), 0);
  return matrix.inner;
}

function noise(n: number, pick: (random: number) => number): Assembly {
  const random = seeded(7);
  return pixels(n, () => pick(random()));
}

/** Each has about n² unknowns. */
export const PROBLEMS: Record<string, (n: number) => Assembly & { modes?: Uint8Array }> = {
  uniform: (n) => pixels(n, () => 1),
  "anisotropy 1e4": (n) => pixels(n, () => 1, 1e4),
  "islands, contrast 1e6": (n) => pixels(n, (i, j) => (Math.sin(i / 3) * Math.sin(j / 4 + i / 9) > 0.2 ? 1e6 : 1)),
  "random pixels, contrast 1e6": (n) => noise(n, (random) => (random < 0.55 ? 1e6 : 1)),
  "percolating pixels, contrast 1e9": (n) => noise(n, (random) => (random < 0.593 ? 1e9 : 1)),
  "random pixels over six decades": (n) => noise(n, (random) => 1e6 ** random),
  "triangles, order 1": (n) => triangles(n, 1),
  "triangles, order 2": (n) => triangles(n / 2, 2),
};
