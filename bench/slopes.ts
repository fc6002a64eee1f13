/**
 * Shows how meshing, assembly and solving grow, on Poisson's equation at order 1. Times are ms of processor time.
 *
 *   npm run bench -- slopes
 *   npm run bench -- slopes 1e4 1e5   at other numbers of unknowns
 */
import type { Assembly } from "../solvers/systems/assembly.ts";
import { IterativeSystem } from "../solvers/systems/iterative-system.ts";
import { assemble, discretise, squareMesh } from "./peers/poisson.ts";

/** At every size, though the engine would factorise the smaller ones. */
function multigrid(assembly: Assembly): IterativeSystem {
  return new IterativeSystem(assembly, Int32Array.from(new Array(assembly.borderSize).keys()));
}

function timed<Value>(work: () => Value): [Value, number] {
  const before = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(before);
  return [value, Math.round((user + system) / 1000)];
}

function stages(wanted: number): Record<string, number> {
  const [triangles, mesh] = timed(() => squareMesh(2 * wanted));
  const [solver, assembly] = timed(() => assemble(discretise(triangles, 1), multigrid));
  const [, solve] = timed(() => solver(1e-8));
  return { unknowns: triangles.points.length / 2, mesh, assembly, solve, total: mesh + assembly + solve };
}

const given = process.argv.slice(2).map(Number);
for (let warming = 0; warming < 8; warming++) stages(1e4);
const rows = (given.length > 1 ? given : [1e4, 4e4, 2e5, 1e6, 4e6]).map(stages);

/** Of the least-squares line through the logarithms. */
function slopeOf(stage: string): number {
  const logs = rows.map(({ unknowns }) => Math.log(unknowns));
  const centred = logs.map((value) => value - logs.reduce((a, b) => a + b) / logs.length);
  const moment = (values: number[]): number => values.reduce((sum, value, k) => sum + value * centred[k], 0);
  return Number((moment(rows.map((row) => Math.log(row[stage]))) / moment(logs)).toFixed(2));
}

const slopes = Object.fromEntries(["mesh", "assembly", "solve", "total"].map((stage) => [stage, slopeOf(stage)]));
console.table({ ...rows, slope: slopes });
