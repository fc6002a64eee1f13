/**
 * Times the sparse factorisation on triangulated grids.
 *
 *   npm run bench -- cholesky              typical small problems, with one side kept
 *   npm run bench -- cholesky 1000 1000 1  one grid of nx × ny cells and the given order, with nothing kept
 */
import { analyse, factorise } from "../solvers/sparse/index.ts";
import { seeded } from "../test/solvers/dense/random.ts";
import { dominantValues, triangleGrid } from "../test/solvers/sparse/problems.ts";
import { median } from "./median.ts";

function measure(nx: number, ny: number, order: number, keepSide: boolean): Record<string, number> {
  const { pattern, bottom } = triangleGrid(nx, ny, order);
  const values = dominantValues(pattern, true, seeded(1));
  const b = new Float64Array(pattern.size);
  const runs = Array.from({ length: Math.min(300, Math.ceil(1e6 / pattern.size)) }, () => {
    const started = performance.now();
    const elimination = analyse(pattern, keepSide ? bottom : new Int32Array(0));
    const analysed = performance.now();
    const factor = factorise(elimination, values, { symmetric: true });
    const factorised = performance.now();
    factor.condense(b.fill(1));
    factor.expand(b);
    const { flops, entries } = elimination;
    return { flops, entries, ms: [analysed - started, factorised - analysed, performance.now() - factorised] };
  });
  const typical = (phase: number): number => median(runs.map(({ ms }) => ms[phase]));
  const row = {
    "entries (1e6)": runs[0].entries / 1e6,
    MFLOP: runs[0].flops / 1e6,
    "first ms": runs[0].ms[0] + runs[0].ms[1] + runs[0].ms[2],
    "analyse ms": typical(0),
    "factorise ms": typical(1),
    "solve ms": typical(2),
  };
  const rounded = Object.entries(row).map(([name, value]) => [name, Number(value.toPrecision(3))]);
  return { order, blocks: 2 * nx * ny, unknowns: pattern.size, ...Object.fromEntries(rounded) };
}

const SMALL = [
  [8, 8, 6],
  [5, 5, 4],
  [14, 14, 2],
  [14, 14, 5],
  [10, 6, 10],
];
const [nx, ny = nx, order = 1] = process.argv.slice(2).map(Number);
console.table(nx ? [measure(nx, ny, order, false)] : SMALL.map(([x, y, p]) => measure(x, y, p, true)));
console.log(`Peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
