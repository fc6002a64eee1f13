/**
 * Solves seeded random cells, and sets each estimate beside the change to a solve 100 times tighter.
 *
 *   npx tsx bench/random-cells.ts [COUNT] [TOLERANCE]
 */
import { solve } from "../api/index.ts";
import { difference, imbalance, randomCell } from "../test/physics/steady/random-cells.ts";

const [count = 100, tolerance = 1e-4] = process.argv.slice(2).map(Number);
const ratios: number[] = [];
let faults = 0;
for (let seed = 0; seed < count; seed++) {
  try {
    const [result, truth] = [1, 0.01].map((factor) => solve(randomCell(seed), { tolerance: factor * tolerance }));
    const { error, where } = difference(result, truth);
    if (error > truth.errorEstimate) ratios.push(result.errorEstimate / error);
    if (error > result.errorEstimate + truth.errorEstimate) throw new Error(`${where} is off by ${error}.`);
    if (imbalance(result) > 1e-10) throw new Error(`The currents sum to ${imbalance(result)}.`);
  } catch (error) {
    faults++;
    console.log(`Seed ${seed}: ${error}`);
  }
}
ratios.sort((a, b) => a - b);
const [least, median] = [0, ratios.length >> 1].map((k) => ratios[k]?.toPrecision(3));
console.log(`Estimate over error: least ${least}, median ${median}. Faults: ${faults} of ${count}.`);
if (faults > 0) process.exitCode = 1;
