import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { createContext, runInContext } from "node:vm";
import { build } from "tsup";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { caseJsonSchema } from "../../io/index.ts";
import { BLOCKS, commandsIn, EXPORTED, ROOT, read, TUTORIAL } from "./manual.ts";

// All of this happens in a copy, since packing rebuilds dist/.
const top = mkdtempSync(join(tmpdir(), "galvafem-install-"));
const [source, fromGit, fromTarball] = ["source", "git", "tarball"].map((name) => join(top, name));
const tarball = join(top, "galvafem.tgz");
const tool = (name) => join(ROOT, "node_modules", ".bin", name);
const bin = (folder) => join(folder, "node_modules", ".bin", "galvafem");

/** What npm and git tell their scripts and hooks would point a child at this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK))/.test(name),
  ),
);

async function run(cwd, program, ...words) {
  try {
    return (await promisify(execFile)(program, words, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

async function install(folder, from) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", from);
  await run(folder, bin(folder), "new", "disk");
}

beforeAll(async () => {
  const files = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  }
  const git = (...words) =>
    run(source, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...words);
  await git("init");
  await git("add", ".");
  await git("commit", "--quiet", "--no-gpg-sign", "--message", "Copy the checkout");
  await install(fromGit, `git+${pathToFileURL(source)}`);

  // npm has just built the package from these sources, so packing takes that build and does not repeat it.
  cpSync(join(fromGit, "node_modules/galvafem/dist"), join(source, "dist"), { recursive: true });
  await run(source, "npm", "pkg", "delete", "scripts.prepare");
  const packed = await run(source, "npm", "pack", "--silent");
  cpSync(join(source, packed.trim()), tarball);
  await install(fromTarball, tarball);
}, 900_000);
afterAll(() => rmSync(top, { recursive: true, force: true }));

describe.each([
  ["a git URL", fromGit],
  ["the tarball", fromTarball],
])("installed from %s", (_, folder) => {
  const json = async (...words) => JSON.parse(await run(folder, bin(folder), ...words, "--json"));

  test("it runs, verifies and sweeps on threads", async () => {
    const { electrodes } = await json("run", "disk.yaml");
    expect(electrodes.disk.potential).toBeCloseTo(0.08721, 5);
    expect((await json("verify", "hemisphere")).passed).toBe(true);
    const { runs } = await json("sweep", "disk.yaml", "--vary", "r0=1mm,2mm", "--jobs", "2");
    expect(runs[1].result.electrodes.disk.area / runs[0].result.electrodes.disk.area).toBeCloseTo(4, 9);
  });

  test("it serves the workbench", async () => {
    const server = spawn(bin(folder), ["serve", "disk.yaml", "--port", "0", "--json"], { cwd: folder, env });
    try {
      const { url } = JSON.parse(String(await once(server.stdout, "data")));
      for (const file of ["", "page.js", "worker.js"]) expect((await fetch(url + file)).status).toBe(200);
      expect((await (await fetch(`${url}case.json`)).json()).name).toBe("disk.yaml");
    } finally {
      server.kill();
    }
  });
});

describe("the package", () => {
  const write = (name, text) => writeFileSync(join(fromTarball, name), text);
  const node = (code) => run(fromTarball, process.execPath, "--input-type=module", "--eval", code);
  const snippets = BLOCKS.filter(({ language, code }) => language === "ts" && code.startsWith("import"));

  test("publint and attw find nothing", async () => {
    expect(await run(top, tool("publint"), "run", tarball, "--strict")).toContain("All good");
    const types = await run(top, tool("attw"), tarball, "--profile", "esm-only", "--format", "ascii");
    expect(types).toContain("galvafem/analytic");
  });

  test("each entry imports, and so does the JSON Schema", async () => {
    const found = await node(`
      import { createRequire } from "node:module";
      const values = {};
      for (const entry of ${JSON.stringify(Object.keys(EXPORTED))}) values[entry] = Object.keys(await import(entry));
      console.log(JSON.stringify({ values, schema: createRequire(import.meta.url)("galvafem/case.schema.json") }));`);
    const values = Object.fromEntries(
      Object.entries(EXPORTED).map(([entry, names]) => [entry, names.values.toSorted()]),
    );
    expect(JSON.parse(found)).toEqual({ values, schema: caseJsonSchema() });
  });

  test("the examples and the manual's TypeScript compile against its types", async () => {
    cpSync(join(fromTarball, "node_modules/galvafem/examples"), join(fromTarball, "examples"), { recursive: true });
    for (const { place, code } of snippets) write(`${place.replace(/\W/g, "-")}.ts`, code);
    write("given.d.ts", 'declare const text: string, bytes: Uint8Array, cell: import("galvafem").Case;');
    write(
      "typed.ts",
      `import { defineCase, solve } from "galvafem";
      const { rates } = solve(defineCase({ geometry: {}, study: { type: "modes" } }));
      // @ts-expect-error The rates are numbers.
      export const wrong: string[] = rates;`,
    );
    const compilerOptions = { module: "nodenext", target: "es2022", strict: true, noEmit: true, types: [] };
    write("tsconfig.json", JSON.stringify({ compilerOptions: { ...compilerOptions, skipDefaultLibCheck: true } }));
    expect(await run(fromTarball, tool("tsc"))).toBe("");
  });

  /** The files that the manual's examples take for granted. */
  function writeGiven() {
    const { code: spectrum } = BLOCKS.find(({ note }) => note === "file=spectrum.csv");
    for (const name of ["spectrum.mpt", "run.mpt"]) write(name, spectrum);
    write("data.csv", "0.1,2\n0.2,5\n0.3,9\n");
    for (const name of ["disk", "impedance", "hull-cell"]) write(`${name}.yaml`, read(`cases/templates/${name}.yaml`));
    write("cell.yaml", BLOCKS.find(({ page }) => page === "docs/topics/finite-differences.md").code);
  }

  test("the manual's TypeScript runs", async () => {
    writeGiven();
    const given = `import { readFileSync } from "node:fs";
      Object.assign(globalThis, { text: readFileSync("impedance.yaml", "utf8"), bytes: readFileSync("spectrum.mpt") });
      globalThis.cell = (await import("galvafem/node")).loadCase("disk.yaml").spec;`;
    const printed = [];
    for (const { page, code } of snippets) {
      const script = ts.transpile(code, { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 });
      const output = await node(`${given}\n${script}`);
      if (page === "docs/reference/api.md") printed.push(output);
    }
    expect(Number.parseFloat(printed[0])).toBeCloseTo(0.1, 9);
    expect(printed[1]).toContain('cell.yaml:1:13: geometry.unti: Unknown key "unti". Did you mean "unit"?');
    expect(printed[2]).toMatch(/^0\.001 \d.*\n0\.002 \d/);
  });

  // The tutorial, the commands whose output is shown, the server, the benchmarks and joint fits have tests of their own,
  // and a cluster's sweep is too long for one.
  test("the manual's commands run, to a loose tolerance", async () => {
    const pages = BLOCKS.filter(({ language, page, output }) => language === "sh" && page !== TUTORIAL && !output);
    const calls = pages.flatMap(({ code }) => (/:10000|--each/.test(code) ? [] : commandsIn(code)));
    expect(calls.length).toBeGreaterThan(30);
    writeGiven();
    cpSync(join(ROOT, "cases/templates/disk.yaml"), join(fromTarball, "cases/templates/disk.yaml"));
    for (const words of calls.filter(([name]) => name !== "serve" && name !== "verify")) {
      if (words[0] === "new") rmSync(join(fromTarball, words[2] ?? `${words[1]}.yaml`), { force: true });
      rmSync(join(fromTarball, "study"), { recursive: true, force: true });
      const loose = words[0] === "run" || words[0] === "sweep" ? ["--tolerance", "0.05"] : [];
      await run(fromTarball, bin(fromTarball), ...words, ...loose);
    }
  });

  test("it bundles for a browser, and solves with nothing of Node's", async () => {
    const entries = Object.keys(EXPORTED).filter((entry) => entry !== "galvafem/node");
    write("page.js", entries.map((entry) => `export * from "${entry}";`).join("\n"));
    const [entry, outDir] = [[join(fromTarball, "page.js")], join(fromTarball, "public")];
    const target = { format: "iife", platform: "browser", globalName: "galvafem", noExternal: [/./] };
    await build({ ...target, entry, outDir, tsconfig: join(fromTarball, "package.json"), config: false, silent: true });
    const page = createContext({
      TextDecoder,
      TextEncoder,
      atob,
      text: readFileSync(join(fromTarball, "disk.yaml"), "utf8"),
    });
    runInContext(readFileSync(join(outDir, "page.global.js"), "utf8"), page);
    expect(runInContext("galvafem.solve(galvafem.parseCase(text))", page).electrodes.disk.potential).toBeCloseTo(
      0.08721,
      5,
    );
  });
});
