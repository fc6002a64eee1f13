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

export const TUTORIAL = "docs/tutorial.md";

/**
 * Every fenced block of the manual. `note` is what follows the language, such as `file=cell.yaml`, and `start` is where
 * the code begins in the page. Commands or a script have as `output` the `text` block that follows them, if one does.
 */
export const BLOCKS = PAGES.flatMap((page) => {
  const text = read(page);
  const blocks = [...text.matchAll(FENCE)].map(({ 1: language, 2: note, 3: code, index }) => {
    const place = `${page}:${text.slice(0, index).split("\n").length}`;
    return { page, place, language, note, code, start: text.indexOf("\n", index) + 1 };
  });
  return blocks.map((block, k) => {
    const shown = ["sh", "ts"].includes(block.language) && blocks[k + 1]?.language === "text";
    return { ...block, output: shown ? blocks[k + 1] : undefined };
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
