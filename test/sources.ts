import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const ROOT = new URL("../", import.meta.url);
const OUTSIDE = ["test", "bench", "docs", "examples", "scripts", "dist", "node_modules"];
const IMPORT = /^(?:import|export)\s(?:[^;"]*?\sfrom\s)?"([^"]+)"|\bimport\(\s*"([^"]+)"/gm;

export const readSource = (file) => readFileSync(new URL(file, ROOT), "utf8");

/** The TypeScript files in a folder, by their paths from the root of the repository. */
export const filesIn = (folder) =>
  readdirSync(new URL(folder, ROOT), { recursive: true })
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts"));

export const importsOf = (from) =>
  [...readSource(from).matchAll(IMPORT)].map((match) => {
    const target = match[1] ?? match[2];
    const local = target.startsWith(".");
    return { from, local, to: local ? posix.join(posix.dirname(from), target) : target };
  });

export const sourceFiles = readdirSync(ROOT, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !entry.name.startsWith(".") && !OUTSIDE.includes(entry.name))
  .flatMap(({ name }) => filesIn(name));
export const imports = sourceFiles.flatMap(importsOf);
export const localImports = imports.filter((each) => each.local);
