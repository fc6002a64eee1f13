import { seeded } from "../../solvers/dense/random.ts";

export function draw(columns: number, rows: number, at: (i: number, j: number) => string): string {
  return Array.from({ length: rows }, (_, j) => Array.from({ length: columns }, (_, i) => at(i, j)).join("")).join(
    "\n",
  );
}

/** 1 inside overlapping discs that cover about `share` of n × n pixels. */
export function grains(n: number, radius: number, share: number, seed = 1): Uint8Array {
  const random = seeded(seed);
  const covered = new Uint8Array(n * n);
  for (let k = (-Math.log(1 - share) * n * n) / (Math.PI * radius ** 2); k > 0; k--) {
    const [x, y] = [n * random(), n * random()];
    for (let j = Math.max(0, Math.ceil(y - radius)); j < Math.min(n, y + radius); j++) {
      const half = Math.sqrt(radius ** 2 - (j - y) ** 2);
      covered.fill(1, j * n + Math.max(0, Math.ceil(x - half)), j * n + Math.min(n, Math.ceil(x + half)));
    }
  }
  return covered;
}
