import { readFileSync } from "node:fs";
import { parseCase, solve } from "../api/index.ts";
import { figuresOf } from "../report/figures/index.ts";

/** The median processor time of a warm run, in ms. */
function timed(work: () => unknown): string {
  const times = Array.from({ length: 41 }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return times
    .slice(20)
    .sort((a, b) => a - b)[10]
    .toFixed(1);
}

for (const name of ["disk", "hull-cell", "galvanic-couple"]) {
  const spec = parseCase(readFileSync(new URL(`../cases/templates/${name}.yaml`, import.meta.url)));
  const result = solve(spec, { detail: true });
  const [plain, detailed] = [false, true].map((detail) => timed(() => solve(spec, { detail })));
  console.log(
    `${name}: solve ${plain} ms, with detail ${detailed} ms, all figures ${timed(() => figuresOf(result))} ms`,
  );
}
