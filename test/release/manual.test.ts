import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import Ajv from "ajv";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { inspect, parseCase } from "../../api/index.ts";
import { BENCHMARKS } from "../../cases/benchmarks/index.ts";
import { TEMPLATES } from "../../cases/templates/index.ts";
import { caseJsonSchema } from "../../io/index.ts";
import { copyCommand } from "../built.ts";
import { BLOCKS, commandsIn, PAGES, proseOf, ROOT, read } from "./manual.ts";

const blocksIn = (language) => BLOCKS.filter((block) => block.language === language);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].map(([link, path, anchor]) => {
    return { link, target: path ? join(dirname(page), path) : join(page), anchor };
  });

test.each(PAGES)("every link of %s leads somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test("the README leads to the index, and the index to every page", () => {
  const targetsOf = (page) => linksOf(page).map(({ target }) => target);
  expect(targetsOf("README.md")).toContain(join("docs/README.md"));
  const linked = ["README.md", join("docs/README.md"), ...targetsOf("docs/README.md")];
  expect(PAGES.filter((page) => !linked.includes(join(page)))).toEqual([]);
});

test.each(PAGES)("every path of the repository that %s names exists", (page) => {
  const folders =
    "api|base|bench|cases|cli|docs|examples|fdm|fem|forms|io|mesh|node|physics|report|scripts|solvers|test|web";
  const paths = [...proseOf(page).matchAll(new RegExp(`\`((?:${folders})/[\\w./-]*)\``, "g"))].map(([, path]) => path);
  // NAME stands for a file or a folder that the reader is to add.
  expect(paths.filter((path) => !existsSync(join(ROOT, path.replace(/NAME.*/, ""))))).toEqual([]);
});

test("the citation names this version", () => {
  expect(parse(read("CITATION.cff")).version).toBe(JSON.parse(read("package.json")).version);
});

describe("cases", () => {
  const compile = (schema) => new Ajv({ allowUnionTypes: true }).compile(schema);
  const whole = compile(caseJsonSchema());
  const part = compile(JSON.parse(JSON.stringify(caseJsonSchema(), (key, value) => (key === "required" ? [] : value))));
  const topKeys = caseJsonSchema().anyOf.flatMap(({ properties }) => Object.keys(properties));

  test.each(TEMPLATES)("the JSON Schema accepts the template $name, but not with a misspelt key", ({ text }) => {
    expect(whole(parse(text)) || whole.errors).toBe(true);
    expect(whole({ ...parse(text), tolerence: 1e-4 })).toBe(false);
  });

  test.each(blocksIn("yaml"))("$place is a case, or a part of one", ({ code }) => {
    const spec = parse(code, { uniqueKeys: false }) ?? {};
    // Some show only the inside of a key, or several ways to write it.
    if (!Object.keys(spec).some((key) => topKeys.includes(key))) return;
    expect(part(spec) || part.errors).toBe(true);
    if (whole(spec) && !/\bfile:/.test(code)) expect(inspect(parseCase(code)).format).toBe(1);
  });
});

describe("commands", () => {
  const folder = mkdtempSync(join(tmpdir(), "galvafem-manual-"));
  const program = join(folder, "bin", "galvafem.js");

  function galvafem(words) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...words], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(status, `galvafem ${words.join(" ")}\n${stderr}`).toBe(0);
    return stdout;
  }

  beforeAll(async () => {
    await copyCommand(join(folder, "bin"));
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test("each names a command, options, templates and benchmarks that exist", () => {
    const inline = PAGES.flatMap((page) =>
      [...proseOf(page).matchAll(/`(galvafem [a-z][^`]*)`/g)].map(([, line]) => line),
    );
    const calls = [...blocksIn("sh").map(({ code }) => code), ...inline].flatMap(commandsIn);
    expect(calls.length).toBeGreaterThan(30);
    const helps = new Map([...new Set(calls.map(([name]) => name))].map((name) => [name, galvafem([name, "--help"])]));
    for (const [name, ...words] of calls) {
      expect(helps.get(name)).toContain(`Usage: galvafem ${name}`);
      const options = words.filter((word) => word.startsWith("--"));
      for (const option of options) expect(helps.get(name).split(/[\s,]+/)).toContain(option);
      const names = words.slice(0, options.length > 0 ? words.indexOf(options[0]) : undefined);
      const known = { new: TEMPLATES, verify: BENCHMARKS }[name]?.map((each) => each.name);
      const given = (name === "new" ? names.slice(0, 1) : names).filter((word) => /^[a-z][^.]*$/.test(word));
      if (known) expect(known).toEqual(expect.arrayContaining(given));
    }
  });
});
