import { expect, test } from "vitest";
import { parseCase, SolveError, solve } from "../../api/index.ts";
import interruption from "../../cases/templates/interruption.yaml";
import pulse from "../../cases/templates/strip-line-pulse.yaml";
import trench from "../../cases/templates/trench-plating.yaml";
import { inputOf, outcomeOf, TARGETS } from "./fuzz.ts";
import { SVGS } from "./seeds.ts";

const RUNS = { cases: 200, dxf: 100, svg: 100, measurements: 300, links: 150 };

test.each(Object.keys(TARGETS))("damaged %s give finite numbers or a clear refusal", async (name) => {
  const { seeds, read } = TARGETS[name];
  for (const seed of seeds) expect(await outcomeOf(seed, read), String(seed)).toBe("read");
  const firstRuns = new Map();
  for (let run = RUNS[name] ?? 400; run > 0; run--) firstRuns.set(await outcomeOf(inputOf(name, run), read), run);
  expect(Object.fromEntries(firstRuns)).toEqual({ read: expect.any(Number), refused: expect.any(Number) });
});

test.each([
  ["svg", SVGS[2].replace("20mm", "1e-170mm")],
  ["svg", SVGS[4].replace("0 0 40", "0 0 1e308")],
  ["measurements", "t/min,E/V\n0,1\n1e308,2\n"],
])("numbers that would underflow or overflow in %s are refused", (name, input) => {
  expect(() => TARGETS[name].read(input)).toThrow(/^(?!.*limit).*\. [A-Z]/);
});

test("damaged cases that once ran on for long end at once", () => {
  const run = (text, from, to) => solve(parseCase(text.replace(from, to)), { tolerance: 0.03 });
  expect(() => run(trench, "formal: 0.34 V", "formal: 1e170 V")).toThrow(/within the limit of 1e\+9/);
  expect(() => run(trench, /copper: [\d.]+ M/, "copper: 0 M")).toThrow(/limiting current is 0 A/);
  expect(run(pulse, /permittivity: \d+/, "permittivity: -0")).toEqual(
    run(pulse, /permittivity: \d+/, "permittivity: 0"),
  );
});

test("a value that wrecks the equations fails the solve, and not the program", () => {
  const spec = parseCase(interruption.replace("alphaC: 0.5", "alphaC: 1e30*(1 + x/r0)"));
  expect(() => solve(spec, { tolerance: 0.03 })).toThrow(SolveError);
});
