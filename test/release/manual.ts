import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const read = (file) => readFileSync(join(ROOT, file), "utf8");

export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll(sep, "/")}`)
    .sort(),
];

/** The names that each entry of the package exports, from its stored signatures. */
export const EXPORTED = Object.fromEntries(
  read("test/release/stored/api.txt")
    .split(/^# /m)
    .filter((section) => section.startsWith("galvafem"))
    .map((section) => {
      const names = (pattern) => [...new Set([...section.matchAll(pattern)].map(([, name]) => name))];
      return [
        section.split("\n")[0],
        { values: names(/^(?:function|class|const) (\w+)/gm), types: names(/^type (\w+)/gm) },
      ];
    }),
);

const FENCE = /^```(\w*) *(.*)\n([\s\S]*?)^```$/gm;

export const proseOf = (page) => read(page).replace(FENCE, "");

/** Every fenced block of the manual. `note` is what follows the language, such as `file=cell.yaml`. */
export const BLOCKS = PAGES.flatMap((page) => {
  const text = read(page);
  return [...text.matchAll(FENCE)].map(({ 1: language, 2: note, 3: code, index }) => {
    return { page, place: `${page}:${text.slice(0, index).split("\n").length}`, language, note, code };
  });
});

/** The arguments of each call of galvafem in a shell script. */
export function commandsIn(script) {
  return script
    .replaceAll("\\\n", " ")
    .replace(/(^| )#.*/gm, "")
    .split(/\n|&&|\|/)
    .flatMap((line) => /(?:^|\s)(?:galvafem|dist\/galvafem\.js) (.*)/.exec(line)?.[1] ?? [])
    .map((line) => line.match(/("[^"]*"|\S)+/g).map((word) => word.replaceAll('"', "")));
}
