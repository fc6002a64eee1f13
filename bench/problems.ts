/**
 * Solves seeded problems of two coupled fields by `solveProblem`, in every study, and sets each estimate beside the true error.
 *
 *   npm run bench -- problems [COUNT] [FIRST SEED]   so many of each kind; one in five is in the plane
 */
import { KINDS, verdictOf } from "../test/api/coupled-problems.ts";
import { median } from "./median.ts";

const [count = 50, first = 0] = process.argv.slice(2).map(Number);
const rows = KINDS.map((kind) => {
  const ratios: number[] = [];
  let faults = 0;
  for (let seed = first; seed < first + count; seed++) {
    try {
      const { about, error, estimate, tolerance } = verdictOf(kind, seed, seed % 5 === 4);
      if (!(error <= estimate && estimate <= tolerance))
        throw new Error(`${about}: error ${error}, estimate ${estimate}`);
      if (error > 0) ratios.push(estimate / error);
    } catch (error) {
      faults++;
      console.log(`${kind} ${seed}: ${error}`);
      process.exitCode = 1;
    }
  }
  return [kind, { cases: count, faults, "median ratio": Number(median(ratios)?.toPrecision(3)) }];
});
console.table(Object.fromEntries(rows));
console.log("Aim: no fault.");
