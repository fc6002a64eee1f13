import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { edited } from "../../cases/benchmarks/benchmark.ts";
import benchmark from "../../cases/benchmarks/disk/case.yaml";
import { copyCommand } from "../built.ts";

const disk = edited(benchmark, { tolerance: undefined });
const folder = mkdtempSync(join(tmpdir(), "galvafem-"));
const program = join(folder, "bin", "galvafem.js");
const write = (name, text) => writeFileSync(join(folder, name), text);
const galvafem = (...words) => spawnSync(process.execPath, [program, ...words], { cwd: folder, encoding: "utf8" });

function json(...words) {
  const { status, stdout, stderr } = galvafem(...words, "--json");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

const SQUARE_MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n3\n1 1 "left"\n1 2 "right"\n2 3 "bath"\n$EndPhysicalNames
$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 1 0\n4 0 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 4 1\n2 1 2 2 2 2 3\n3 2 2 3 1 1 2 3\n4 2 2 3 1 1 3 4\n$EndElements\n`;
const meshCase = (file) => `geometry: { file: ${file} }
materials: { bath: { conductivity: 1 } }
electrodes: { left: { potential: 1 }, right: { potential: 0 } }`;

beforeAll(async () => {
  await copyCommand(join(folder, "bin"));
  write("package.json", '{ "type": "module" }');
  write("primary.yaml", disk);
  write("misspelt.yaml", disk.replace("conductivity", "conductivty"));
  write("rim.yaml", `${disk}  rim: [r0, 0]\n`);
  write("empty.yaml", "");
  mkdirSync(join(folder, "cell"));
  write("cell/square.msh", SQUARE_MESH);
  write("cell/case.yaml", meshCase("square.msh"));
  write("cell/lost.yaml", meshCase("lost.msh"));
});
afterAll(() => rmSync(folder, { recursive: true }));

describe("run", () => {
  test("prints a table in readable units, and nothing else off a terminal", () => {
    const { status, stdout, stderr } = galvafem("run", "primary.yaml", "--tolerance", "1e-6");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^disk +1.5625 mV +1 mA/m);
  });

  test("takes --set more than once, and --tolerance", () => {
    const result = json("run", "primary.yaml", "--set", "r0=1mm", "--set", "kappa = 1 S/m", "--tolerance", "1e-7");
    expect(result.errorEstimate).toBeLessThan(1e-7);
    expect(result.electrodes.disk.potential / 0.25).toBeCloseTo(1, 6);
  });

  test("names a faulty option as it was typed", () => {
    const { status, stderr } = galvafem("run", "primary.yaml", "--set", "r0=1V");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: --set r0: .*expected a length/)]);
  });

  test("reads a mesh beside the case", () => {
    expect(json("run", "cell/case.yaml").electrodes.left.current).toBeCloseTo(0.5, 10);
  });

  test("sends warnings to standard error", () => {
    const { status, stdout, stderr } = galvafem("run", "rim.yaml", "--json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout).probes.rim.currentDensity).toBeNull();
    expect(stderr).toMatch(/^warning: .*rim/);
  });

  test("gives status 1 for a tolerance that cannot be reached", () => {
    const { status, stdout, stderr } = galvafem("run", "primary.yaml", "--tolerance", "1e-17", "--json");
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(/^error: .*tolerance/);
  });
});

test("verify runs the benchmarks that are named, and lists them all", () => {
  const { checks } = json("verify", "motz", "moulton", "motz");
  expect(checks).toMatchObject([
    { case: "motz", expected: expect.closeTo(340.3170865, 6), passed: true },
    { case: "moulton", passed: true },
  ]);
  expect(galvafem("verify", "--list").stdout).toMatch(/^hull-cell +Hull cell/m);
});

test("verify gives status 1 when a check fails", () => {
  const { status, stdout } = galvafem("verify", "motz", "--tolerance", "1e-17");
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAILED[\s\S]*0 passed, 1 failed\n$/);
});

describe("verify on files", () => {
  beforeAll(() => {
    galvafem("new", "--benchmark", "rc-cell", "cell/mine.yaml");
    write("wrong.yaml", `${disk}expect: { disk.potential: 1.001*I/(4*kappa*r0) }\n`);
    write("amperes.yaml", `${disk}expect: { disk.potential: 1 mA }\n`);
  });

  test("a copied benchmark gives the built-in one's numbers, and mixes with names", () => {
    const { checks } = json("verify", "cell/mine.yaml", "rc-cell");
    const numbers = (name) => checks.filter((check) => check.case === name).map(({ computed }) => computed);
    expect(numbers("cell/mine.yaml")).toEqual(numbers("rc-cell").slice(0, 5));
  });

  test("a wrong value gives status 1, and passes at a looser tolerance", () => {
    const { status, stdout } = galvafem("verify", "wrong.yaml", "cell/mine.yaml");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^disk.potential .* V +1.0e-3 +1.0e-4 +FAILED[\s\S]*5 passed, 1 failed\n$/m);
    expect(json("verify", "wrong.yaml", "--tolerance", "1e-2").passed).toBe(true);
    expect(galvafem("run", "wrong.yaml")).toMatchObject({ status: 0, stdout: expect.stringContaining("FAILED") });
  });

  test("--set reaches each file that has the parameter, and --out plots a series", () => {
    const words = [
      "cell/mine.yaml",
      "wrong.yaml",
      "--set",
      "Rs=20ohm",
      "--tolerance",
      "0.01",
      "--out",
      "mine",
      "--json",
    ];
    const { checks } = JSON.parse(galvafem("verify", ...words).stdout);
    expect(checks[0]).toMatchObject({ expected: expect.closeTo(0.05, 12), passed: true });
    expect(existsSync(join(folder, "mine", "expect-cell-mine-yaml-1.svg"))).toBe(true);
  });

  test.each([
    ["primary.yaml", /primary.yaml.*expects nothing/],
    ["motz amperes.yaml", /amperes.yaml:\d+:\d+: .*expected a potential/],
    ["absent.yaml", /absent.yaml: There is no such file/],
    ["wrong.yaml cell/mine.yaml --set ro=1mm", /Did you mean "r0"/],
    ["disk --set r0=1mm", /--set: .*galvafem new --benchmark/],
  ])("verify %s is bad input", (line, message) => {
    expect(galvafem("verify", ...line.split(" "))).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("new", () => {
  test("lists the templates", () => {
    expect(galvafem("new").stdout).toMatch(/^three-electrode +a potentiostat/m);
  });

  test("writes a case under the template's name, as JSON, or to standard output", () => {
    expect(json("new", "hull-cell").file).toBe("hull-cell.yaml");
    expect(galvafem("new", "hull-cell", "-").stdout).toBe(readFileSync(join(folder, "hull-cell.yaml"), "utf8"));
    galvafem("new", "hull-cell", "hull.json");
    expect(JSON.parse(readFileSync(join(folder, "hull.json"), "utf8")).title).toBe("Hull cell");
    expect(json("inspect", "hull.json")).toEqual(json("inspect", "hull-cell.yaml"));
  });

  test("never overwrites", () => {
    expect(galvafem("new", "disk", "primary.yaml")).toMatchObject({ status: 2, stdout: "" });
    expect(readFileSync(join(folder, "primary.yaml"), "utf8")).toBe(disk);
  });
});

test("inspect takes a case or a mesh", () => {
  expect(json("inspect", "primary.yaml", "--set", "r0=1m").edges.disk.length).toBeCloseTo(1, 12);
  expect(json("inspect", "cell/square.msh")).toMatchObject({ area: 2, edges: { left: { length: 1 } } });
  expect(galvafem("inspect", "cell/square.msh", "--unit", "mm").stdout).toMatch(/^left +1 mm$/m);
  expect(galvafem("inspect", "primary.yaml").stdout).toMatch(/^disk +current +ideal$/m);
});

test.each([
  ["run misspelt.yaml --json", /misspelt.yaml:\d+:\d+: .*"conductivity"/],
  ["run absent.yaml", /absent.yaml: There is no such file/],
  ["run cell", /cell: This is a folder/],
  ["run empty.yaml", /empty.yaml/],
  ["run cell/lost.yaml", /lost.yaml:1:\d+: .*lost.msh.*no such file/],
  ["run primary.yaml --set r0", /as in --set r0=1mm/],
  ["run primary.yaml --set ro=1mm", /Did you mean "r0"/],
  ["run primary.yaml --set __proto__=1", /no parameter "__proto__"/],
  ["run primary.yaml --tolerance tight", /between 0 and 1/],
  ["run primary.yaml --jsno", /--json/],
  ["run primary.yaml rim.yaml", /too many arguments/],
  ["run", /missing required argument/],
  ["rnu", /Did you mean run/],
  ["", /Usage: galvafem/],
  ["verify mozt", /Did you mean "motz"/],
  ["new dsik", /Did you mean "disk"/],
  ["new disk absent/disk.yaml", /no such file or folder/],
])("galvafem %s gives status 2 and only a message", (line, message) => {
  const { status, stdout, stderr } = galvafem(...line.split(" ").filter(Boolean));
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.skipIf(!existsSync("/dev/zero"))("a file with no end is refused at the limit", () => {
  expect(galvafem("run", "/dev/zero")).toMatchObject({ status: 2, stderr: expect.stringContaining("limit of 8 MiB") });
});

test("--help and --version succeed", () => {
  expect(galvafem("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("verify") });
  expect(galvafem("--version")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+/) });
});

test("a closed pipe ends the command quietly", async () => {
  const child = spawn(process.execPath, [program, "new", "disk", "-"]);
  child.stdout.destroy();
  const [messages, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect({ status, messages }).toEqual({ status: 0, messages: [] });
});

test.skipIf(!existsSync("/dev/full"))("standard output on a full disk is a failure, with its cause", () => {
  const stdio = ["ignore", openSync("/dev/full", "w"), "pipe"];
  const { status, stderr } = spawnSync(process.execPath, [program, "new", "disk", "-"], { stdio, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*no space left.*\n$/)]);
});

describe("--out", () => {
  const read = (name) => readFileSync(join(folder, name), "utf8");

  test("run writes what it prints, may be repeated, and leaves another's file alone", () => {
    for (const tolerance of ["1e-2", "1e-3"]) {
      const { status, stdout } = galvafem("run", "primary.yaml", "--tolerance", tolerance, "--out", "out", "--json");
      expect(status).toBe(0);
      expect(read("out/result.json")).toBe(stdout);
    }
    expect(read("out/report.html")).toMatch(/tolerance = 0.001.*<svg.*conductivity/s);
    write("out/report.html", "mine");
    const { status, stderr } = galvafem("run", "primary.yaml", "--out", "out");
    expect([status, read("out/report.html")]).toEqual([2, "mine"]);
    expect(stderr).toMatch(/report.html.*has changed/);
  });

  test("inspect draws a mesh with its names", () => {
    expect(
      JSON.parse(galvafem("inspect", "cell/square.msh", "--out", "drawn", "--json").stdout).drawing,
    ).toBeUndefined();
    for (const name of ["left", "right", "bath"]) expect(read("drawn/geometry.svg")).toContain(`>${name}</text>`);
  });

  test("verify draws a paper's figures and a plot of convergence", () => {
    expect(galvafem("verify", "strip-line", "motz", "--out", "verified").status).toBe(0);
    expect(read("verified/strip-line-fig-4-modulus.svg")).toContain("Frequency (Hz)");
    expect(read("verified/convergence-motz.svg")).toContain("Unknowns");
    expect(JSON.parse(read("verified/verification.json")).passed).toBe(true);
  });
});
