import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sweepFile } from "../../node/index.ts";
import { copyCommand } from "../built.ts";

const folder = fs.mkdtempSync(join(tmpdir(), "galvafem-"));
const at = (name) => join(folder, name);
const read = (name) => fs.readFileSync(at(name), "utf8");
const words = (line) => [at("bin/galvafem.js"), ...line.split(" ")];
const galvafem = (line) =>
  spawnSync(process.execPath, words(line), { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 26 });
const journal = (name) =>
  read(name)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line));

const CASE = `parameters: { kappa: 1 S/m, cdl: 5 uF/cm2, E: 0 V }
geometry: { file: square.svg, unit: cm, depth: 1 cm, select: { we: { box: [[-1, -2], [0, 2]] }, ce: { box: [[1, -2], [2, 2]] } } }
materials: { "*": { conductivity: kappa } }
electrodes:
  we: { potential: E, kinetics: { law: linear, resistance: 100 ohm cm2 }, capacitance: cdl }
  ce: { potential: 0 }
`;
const SQUARE = '<svg xmlns="http://www.w3.org/2000/svg"><rect width="1" height="1"/></svg>';

/** Of a resistance in series with 100 Ω that has this time constant. */
function spectrum(series, lag) {
  const rows = [1, 10, 100, 1e3, 1e4].map((frequency) => {
    const turn = 2 * Math.PI * frequency * lag;
    return [frequency, series + 100 / (1 + turn ** 2), (100 * turn) / (1 + turn ** 2)].join(";").replaceAll(".", ",");
  });
  return ["f/Hz;Z'/ohm;-Z''/ohm", ...rows].join("\r\n");
}

beforeAll(async () => {
  await copyCommand(at("bin"));
  const files = { "package.json": '{ "type": "module" }', "cell.yaml": CASE, "square.svg": SQUARE };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(at(name), text);
  fs.writeFileSync(at("z.csv"), spectrum(10, 1e-3));
  fs.writeFileSync(at("z2.csv"), spectrum(5, 2e-3));
  fs.writeFileSync(at("both.csv"), `${spectrum(10, 1e-3)}\r\n\r\n${spectrum(10, 3e-3)}`);
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

describe("sweep", () => {
  test("gives the runs in order on two threads, with a failed one among them", () => {
    const { status, stdout, stderr } = galvafem(
      "sweep cell.yaml --vary kappa=max(1,0.5),-1 --vary E=1V:3V:3 -j 2 --json",
    );
    const { runs } = JSON.parse(stdout);
    expect(runs.map(({ parameters }) => parameters)).toEqual(
      [1, -1].flatMap((kappa) => [1, 2, 3].map((E) => ({ kappa, E }))),
    );
    expect(runs[2].result.electrodes.we.current).toBeCloseTo(3 / 200, 10);
    expect(runs[3].error).toMatch(/^cell.yaml:3:\d+: .*must be positive/);
    expect(stderr).toMatch(/3 of 6 runs failed/);
    expect(status).toBe(1);
  });

  test("resumes after a kill and a torn line, with nothing lost or repeated", async () => {
    const line = "sweep cell.yaml --vary E=1mV:120mV:120 --out killed -j 2";
    const child = spawn(process.execPath, words(line), { cwd: folder, stdio: "ignore" });
    const ended = once(child, "exit");
    const lines = () => (fs.existsSync(at("killed/runs.jsonl")) ? read("killed/runs.jsonl").split("\n") : []);
    while (lines().length < 6 && child.exitCode === null) await pause(5);
    child.kill("SIGKILL");
    await ended;
    const kept = lines().slice(0, -1).join("\n");
    fs.appendFileSync(at("killed/runs.jsonl"), '{"run":119,"parameters":{"E":0.2');

    const { status, stdout, stderr } = galvafem(`${line} --json`);
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^\d+ of 120 runs are in the folder/),
    });
    expect(read("killed/runs.jsonl").startsWith(kept)).toBe(true);
    const numbers = Array.from({ length: 120 }, (_, k) => k + 1);
    expect(
      journal("killed/runs.jsonl")
        .map(({ run }) => run)
        .sort((a, b) => a - b),
    ).toEqual(numbers);
    expect(JSON.parse(stdout).runs.map(({ result }) => Math.round(2e5 * result.electrodes.we.current))).toEqual(
      numbers,
    );
    expect(fs.readdirSync(at("killed"))).toEqual(
      expect.arrayContaining(["sweep.csv", "sweep-we-current-against-e.svg"]),
    );
  });

  test("shards cover the runs once, and merge into what one sweep gives", async () => {
    const options = { vary: { E: [1, 2, 3, 4, 5] }, jobs: 1 };
    const whole = await sweepFile(at("cell.yaml"), { ...options, out: at("whole") });
    for (const index of [1, 2])
      await sweepFile(at("cell.yaml"), { ...options, out: at("parts"), shard: { index, count: 2 } });
    expect(journal("parts/runs-2-of-2.jsonl").map(({ run }) => run)).toEqual([2, 4]);
    const seen = [];
    const merged = await sweepFile(at("cell.yaml"), {
      ...options,
      out: at("parts"),
      onProgress: (now) => seen.push(now),
    });
    expect(seen).toEqual([{ total: 5, done: 5, resumed: 5, failed: 0 }]);
    expect(merged).toEqual(whole);
    expect(read("parts/sweep.csv")).toBe(read("whole/sweep.csv"));
  });

  test("takes a new comment in its stride, but never mixes in the runs of another case or drawing", async () => {
    const again = (text, drawing) => {
      fs.writeFileSync(at("edited.yaml"), text.replace("square", "edited"));
      fs.writeFileSync(at("edited.svg"), drawing);
      return sweepFile(at("edited.yaml"), { vary: { E: [1] }, out: at("edited") });
    };
    await again(CASE, SQUARE);
    await again(`# tidied\n${CASE}`, SQUARE);
    expect(journal("edited/runs.jsonl")).toHaveLength(1);
    await expect(again(CASE.replace("1 S/m", "2 S/m"), SQUARE)).rejects.toThrow(/another sweep/);
    await expect(again(CASE, SQUARE.replace('height="1"', 'height="2"'))).rejects.toThrow(/another sweep/);
  });

  test("its folder says what it came from, with each warning and each reason for a failure", () => {
    const text = CASE.replace("depth: 1 cm", "depth: d").replace("E: 0 V", "E: 0 V, d: 1 cm");
    fs.writeFileSync(at("told.yaml"), `# <b>mine</b>\ntemperature: 25\n${text}`);
    const line = "sweep told.yaml --vary d=1cm:3cm:3 --vary kappa=1,-1,-2 --set E=100V --tolerance 0.001";
    const { stderr } = galvafem(`${line} --out told -j 1`);
    const [, warning] = /^warning: run 1 \(.*?\): (.*)/m.exec(stderr);
    const page = read("told/sweep.html");
    expect(page).not.toContain("<b>");
    for (const shown of [page.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)), read("told/origin.txt")]) {
      expect(shown).toMatch(/Swept by galvafem \d\S+ from told.yaml/);
      expect(shown).toMatch(/largest estimated relative error of a run is \d/);
      expect(shown).toMatch(/In run 3 \(d = 10 mm, kappa = -2 S\/m\), run 6 .*is -2 S\/m. It must be positive/);
      const parts = ["E = 100V", "from 10 mm to 30 mm deep", "6 of 9 runs failed", "is -1 S/m", "# <b>mine</b>"];
      for (const part of [...parts, `galvafem ${line}`, warning]) expect(shown).toContain(part);
    }
    expect(read("told/sweep.csv")).toContain(warning.replaceAll('"', '""'));
  });

  test("solves failed runs again only when asked", async () => {
    const options = { vary: { kappa: [1, -1] }, out: at("retried"), jobs: 1 };
    for (const retry of [false, false, true]) await sweepFile(at("cell.yaml"), { ...options, retry });
    expect(journal("retried/runs.jsonl").map(({ run }) => run)).toEqual([1, 2, 2]);
  });
});

test("fit prints intervals, and writes a case that runs from its new place", () => {
  const { stdout, status } = galvafem("fit cell.yaml z.csv --free kappa,cdl --out fitted/here --json");
  expect(status).toBe(0);
  const { kappa, cdl } = JSON.parse(stdout).parameters;
  expect([kappa.low, kappa.value, kappa.high, cdl.value]).toEqual(
    [10, 10, 10, 0.1].map((exact) => expect.closeTo(exact, 4)),
  );
  expect(fs.readdirSync(at("fitted/here"))).toEqual(expect.arrayContaining(["fit.csv", "fit.svg", "residuals.svg"]));
  const rerun = JSON.parse(galvafem("run fitted/here/fitted.yaml --set E=1V --json").stdout);
  expect(rerun.electrodes.we.current).toBeCloseTo(1 / 110, 7);
});

test("fit takes several files, and its folder says what it came from", () => {
  const line = "fit cell.yaml z.csv z2.csv --local cdl --each kappa=10,20 --set E=1V";
  const { stdout, status } = galvafem(`${line} --out joint`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^cdl\[1\] +10 uF\/cm2 .*\ncdl\[2\] +20 uF\/cm2 /m);
  const rerun = JSON.parse(galvafem("run joint/fitted-2.yaml --json").stdout);
  expect(rerun.electrodes.we.current).toBeCloseTo(1 / 105, 7);
  for (const text of [read("joint/fit.html"), read("joint/origin.txt")]) {
    expect(text).toMatch(/Fitted by galvafem \d\S+ from cell.yaml/);
    for (const part of ["E = 1V", "z.csv, z2.csv", "10 mm deep", "estimated relative error", "file: square.svg"]) {
      expect(text).toContain(part);
    }
    const [, typed] = /galvafem fit ([^<\n]*)/.exec(text);
    expect(typed.split(" --").sort()).toEqual(line.slice(4).split(" --").sort());
  }
});

test("fit takes the chosen tables of a file, and warns if it joins them unasked", () => {
  const valuesFor = (flags) => {
    const { parameters } = JSON.parse(galvafem(`fit cell.yaml both.csv --set kappa=10 ${flags} --json`).stdout);
    return Object.values(parameters).map(({ value }) => Number(value.toFixed(4)));
  };
  expect(valuesFor("--local cdl --table all")).toEqual([0.1, 0.3]);
  expect(valuesFor("--free cdl --table 2")).toEqual([0.3]);
  expect(galvafem("fit cell.yaml both.csv --free cdl").stderr).toMatch(/warning: Joined 2 tables.*pick one/);
});

test.each([
  ["fit cell.yaml z.csv z2.csv --free cdl --each E=1V", /--each.*there are 2, and the list has 1/],
  ["fit cell.yaml z.csv z2.csv --free cdl --each E", /--each takes a name, = and the values/],
  ["fit cell.yaml z.csv z2.csv --free cdl --each E=10,20mV", /"10" has no unit/],
  ["fit cell.yaml z.csv z2.csv --local cld", /--local.*"cdl"/],
  ["fit cell.yaml z.csv z.csv --free cdl", /z.csv: This is named twice/],
  ["fit cell.yaml both.csv --free cdl --table 3", /both.csv.*table/],
  ["sweep cell.yaml", /nothing to sweep/],
  ["sweep cell.yaml --vary E=1:2", /cannot read "1:2"/],
  ["sweep cell.yaml --vary E=1,2 --shard 0/2", /counted from 1/],
  ["sweep cell.yaml --vary E=0V:1V:0.1V", /range with its count/],
  ["sweep cell.yaml --vary E=0,10,20mV", /"10" has no unit.*as in 10mV/],
  ["fit z.csv cell.yaml --free cdl", /Name the case first/],
  ["fit cell.yaml z.csv", /--free/],
  ["fit cell.yaml absent.csv --free cdl", /absent.csv: There is no such file/],
])("%s is bad input", (line, message) => {
  expect(galvafem(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("converge gives a series for each order, and can fill the same folder twice", () => {
  expect(galvafem("new convergence shell.yaml").status).toBe(0);
  for (const levels of [2, 3]) {
    const { status, stdout } = galvafem(
      `converge shell.yaml --orders 1,2 --levels ${levels} --set b=3mm --out rates --json`,
    );
    expect(status).toBe(0);
    const result = JSON.parse(stdout);
    expect(result.series.map(({ order, rate, points }) => [order, Math.round(rate), points.length])).toEqual([
      [1, 2, levels],
      [2, 4, levels],
    ]);
    expect(JSON.parse(read("rates/convergence.json"))).toEqual(result);
  }
  expect(read("rates/origin.txt")).toContain("galvafem converge shell.yaml --orders 1,2 --levels 3 --set b=3mm");
  expect(read("rates/error-against-size.svg")).toContain("slope");
  const { status, stderr } = galvafem("converge shell.yaml --methods fd");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: --methods: .*is curved/)]);
});
