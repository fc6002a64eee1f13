/**
 * Feeds damaged inputs to every parser, and lists each kind of crash, hang or number that is not finite.
 *
 *   npx tsx bench/fuzz.ts                  50,000 inputs for each
 *   npx tsx bench/fuzz.ts 1000 svg dxf     so many, for those that are named
 *   npx tsx bench/fuzz.ts show svg 417     prints one input
 */
import "./yaml-as-text.ts";
import { createContext, Script } from "node:vm";

const { inputOf, outcomeOf, TARGETS } = await import("../test/reliability/fuzz.ts");

const HANG_MS = 5000;
const [count = "50000", ...names] = process.argv.slice(2);

/** Only a script's time limit can stop a loop that never yields. */
const [script, context] = [new Script("work()"), createContext()];

async function fuzz(name: string): Promise<void> {
  const kinds = new Map<string, { outcome: string; runs: number[] }>();
  for (let run = 0; run < Number(count); run++) {
    const outcome = await outcomeOf(inputOf(name, run), (input) => {
      context.work = () => TARGETS[name].read(input);
      return script.runInContext(context, { timeout: HANG_MS });
    });
    const short = outcome.split("\n").slice(0, 3).join("\n");
    const kind = short.replace(/"[^"]*"|\([^)]*\)|-?\d[\d.e+-]*/g, "");
    if (!kinds.get(kind)?.runs.push(run)) kinds.set(kind, { outcome: short, runs: [run] });
  }
  const [read, refused] = ["read", "refused"].map((kind) => kinds.get(kind)?.runs.length ?? 0);
  console.log(`${name}: ${read} read, ${refused} refused, ${Number(count) - read - refused} faults`);
  for (const [kind, { outcome, runs }] of kinds) {
    if (kind === "read" || kind === "refused") continue;
    console.log(`  ${runs.length} times, as in ${runs.slice(0, 4).join(", ")}: ${outcome}`);
    process.exitCode = 1;
  }
}

if (count === "show") process.stdout.write(inputOf(names[0], Number(names[1])));
else for (const name of names.length > 0 ? names : Object.keys(TARGETS)) await fuzz(name);
