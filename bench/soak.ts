/**
 * Solves seeded random cells across shapes, scales, kinetics and studies. Each must conserve current and agree within
 * its estimate with a solve 100 times tighter, or be refused.
 *
 *   npm run bench -- soak [COUNT] [TOLERANCE] [FIRST SEED]
 */
import { type CellResult, InputError, solve } from "../api/index.ts";
import { checkAgainst, soakCase } from "../test/reliability/soak.ts";

const [count = 10_000, tolerance = 1e-3, first = 0] = process.argv.slice(2).map(Number);
const ratios: number[] = [];
const tally = { agreed: 0, refused: 0, faults: 0 };
for (let seed = first; seed < first + count; seed++) {
  const spec = soakCase(seed);
  const started = process.cpuUsage();
  try {
    const [result, truth] = [1, 0.01].map((factor) => solve(spec, { tolerance: factor * tolerance }) as CellResult);
    ratios.push(checkAgainst(result, truth));
    tally.agreed++;
  } catch (error) {
    tally[error instanceof InputError ? "refused" : "faults"]++;
    console.log(`Seed ${seed}, ${spec.study?.type ?? "steady"}: ${error}`);
  }
  const seconds = process.cpuUsage(started).user / 1e6;
  if (seconds > 10) console.log(`Seed ${seed} took ${seconds.toFixed(0)} s.`);
  if (seed % 250 === 249) console.error(seed + 1, tally);
}
const sorted = ratios.filter(Number.isFinite).sort((a, b) => a - b);
const [least, median] = [0, sorted.length >> 1].map((k) => sorted[k]?.toPrecision(3));
console.log(`${tally.agreed} agreed, ${tally.refused} refused, ${tally.faults} faults.`);
console.log(`Estimate over error: least ${least}, median ${median}.`);
if (tally.faults > 0) process.exitCode = 1;
