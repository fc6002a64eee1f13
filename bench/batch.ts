/**
 * Times the answers of `galvafem batch` for the disk template, each from sending its line to reading the answer, and
 * follows the memory of a long batch.
 *
 *   npm run bench -- batch [FOLDER]   with the build in dist/ or FOLDER
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { median } from "./median.ts";

const program = resolve(process.argv[2] ?? fileURLToPath(new URL("../dist", import.meta.url)), "galvafem.js");
const file = fileURLToPath(new URL("../cases/templates/disk.yaml", import.meta.url));
const disk = parse(readFileSync(file, "utf8"));
const REPORT_USE = "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

const USUAL = { r0: 2.5e-3, kappa: 64, i0: 10, I: 1e-3 };
type Name = keyof typeof USUAL;

/** Each value lies within a factor of two of the usual one, and none comes twice. */
function valuesFor(line: number, names: readonly Name[]): Record<string, number> {
  return Object.fromEntries(names.map((name, k) => [name, USUAL[name] * 2 ** Math.sin(line * (1 + k))]));
}

async function batch(count: number, lineFor: (line: number) => object): Promise<Record<string, number>> {
  const child = spawn(process.execPath, ["--import", REPORT_USE, program, "batch", file]);
  const use = text(child.stderr);
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  const times: number[] = [];
  for (let line = 0; line < count; line++) {
    const sent = performance.now();
    child.stdin.write(`${JSON.stringify(lineFor(line))}\n`);
    const { error } = JSON.parse((await answers.next()).value);
    if (error) throw new Error(error);
    times.push(performance.now() - sent);
  }
  child.stdin.end();
  await once(child, "close");
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(await use);
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return {
    "median ms": rounded(median(times)),
    "CPU ms, with the start": rounded((userCPUTime + systemCPUTime) / 1000 / count),
    "peak MB": Math.round(maxRSS / 1024),
  };
}

const all = Object.keys(USUAL) as Name[];
const rows: Record<string, object> = {};
for (const name of all) rows[`200 lines that set ${name}`] = await batch(200, (line) => valuesFor(line, [name]));
const wholeCase = (line: number): object => ({ ...disk, parameters: valuesFor(line, all) });
for (const count of [200, 2000, 10_000])
  rows[`${count} whole cases, with all four changed`] = await batch(count, wholeCase);
console.table(rows);
console.log("Aim: under 10 ms for a line, and no more memory for 10,000 lines than for 2000.");
