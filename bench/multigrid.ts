/**
 * Times multigrid, in seconds of processor time, on problems of about n² unknowns solved to 1e-8.
 *
 *   npm run bench -- multigrid [n = 1000]
 */
import { Multigrid } from "../solvers/multigrid/index.ts";
import { innerMatrix, PROBLEMS } from "../test/solvers/multigrid/problems.ts";

const seconds = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const [n = "1000"] = process.argv.slice(2);
const rows = Object.entries(PROBLEMS).map(([problem, make]) => {
  const assembly = make(Number(n));
  const matrix = innerMatrix(assembly);
  const started = seconds();
  const multigrid = new Multigrid(matrix, assembly.modes);
  const built = seconds();
  const converged = multigrid.solve(matrix.arena.take(Float64Array, matrix.diagonal.length).fill(1), 1e-8);
  const [setup, solve, complexity] = [built - started, seconds() - built, multigrid.complexity].map((value) =>
    Number(value.toFixed(2)),
  );
  return { problem, unknowns: assembly.size, setup, solve, iterations: multigrid.iterations, complexity, converged };
});
console.table(rows);
