import { expect, test } from "vitest";
import { parseCase, solve } from "../../api/index.ts";
import { TEMPLATES } from "../../cases/templates/index.ts";
import { summarise } from "../../report/summary.ts";

test.each(TEMPLATES.map(({ name, text }) => [name, text]))("%s runs with each command in its heading", (name, text) => {
  const commands = text.split("\n").filter((line) => line.includes(`galvafem run ${name}.yaml`));
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands) {
    const set = Object.fromEntries([...command.matchAll(/--set (\w+)=(\S+)/g)].map((match) => match.slice(1)));
    // The template as it stands must meet its own tolerance. Its variations need only run, which is far quicker.
    const tolerance = command.includes("--set") ? 0.01 : Number(/^tolerance: (\S+)/m.exec(text)?.[1] ?? 1e-4);
    const result = solve(parseCase(text), { set, tolerance });
    expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
    // A potentiostat fixes no potential against ground, and the result must say where its zero is.
    expect(result.warnings.filter((warning) => !/reference probe "\w+" is taken as zero/.test(warning))).toEqual([]);
    expect(summarise(result)).not.toMatch(/NaN|undefined|Infinity/);
  }
});
