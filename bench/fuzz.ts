/**
 * Feeds damaged inputs to every parser, and lists each kind of crash, hang or number that is not finite.
 *
 *   npm run bench -- fuzz                  50,000 inputs for each
 *   npm run bench -- fuzz 1000 svg dxf     so many, for those that are named
 *   npm run bench -- fuzz 5000 solves      damaged templates, which are also solved
 *   npm run bench -- fuzz show svg 417     prints one input
 */
import "./yaml-as-text.ts";
import { createContext, Script } from "node:vm";

const { ALL_TARGETS, inputOf, outcomeOf, TARGETS } = await import("../test/reliability/fuzz.ts");

/** In seconds: the processor time that makes an input slow, and the time on the clock after which it is stopped. */
const [SLOW, HANG] = [6, 40];
const CLEAN = ["read", "refused", "failed"];
const [count = "50000", ...names] = process.argv.slice(2);

/** Only a script's time limit can stop a loop that never yields. */
const [script, context] = [new Script("work()"), createContext()];

async function fuzz(name: string): Promise<void> {
  const kinds = new Map<string, { outcome: string; runs: number[] }>();
  for (let run = 0; run < Number(count); run++) {
    const before = process.cpuUsage();
    const ending = await outcomeOf(inputOf(name, run), (input) => {
      context.work = () => ALL_TARGETS[name].read(input);
      return script.runInContext(context, { timeout: 1000 * HANG });
    });
    const { user, system } = process.cpuUsage(before);
    const outcome = user + system > 1e6 * SLOW && CLEAN.includes(ending) ? `${ending}, but slowly` : ending;
    const short = outcome.split("\n").slice(0, 3).join("\n");
    const kind = short.replace(/"[^"]*"|\([^)]*\)|-?\d[\d.e+-]*/g, "");
    if (!kinds.get(kind)?.runs.push(run)) kinds.set(kind, { outcome: short, runs: [run] });
  }
  const [read, refused, failed] = CLEAN.map((kind) => kinds.get(kind)?.runs.length ?? 0);
  const faults = Number(count) - read - refused - failed;
  console.log(`${name}: ${read} read, ${refused} refused, ${failed} failed with a cause, ${faults} faults`);
  for (const [kind, { outcome, runs }] of kinds) {
    if (CLEAN.includes(kind)) continue;
    console.log(`  ${runs.length} times, as in ${runs.slice(0, 12).join(", ")}: ${outcome}`);
    process.exitCode = 1;
  }
}

if (count === "show") process.stdout.write(inputOf(names[0], Number(names[1])));
else for (const name of names.length > 0 ? names : Object.keys(TARGETS)) await fuzz(name);
