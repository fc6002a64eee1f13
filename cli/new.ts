import { parse } from "yaml";
import { TEMPLATES } from "../cases/templates/index.ts";
import { createFile } from "../node/files.ts";
import { formatTable, printable } from "../report/table.ts";
import { findNamed } from "./named.ts";
import type { JsonOption } from "./options.ts";
import { printResult } from "./output.ts";

export function newCommand(name: string | undefined, target: string | undefined, options: JsonOption): void {
  if (name === undefined) {
    const templates = TEMPLATES.map(({ name, about }) => ({ name, about }));
    const table = formatTable(["template", "about"], templates.map(Object.values), [0, 1]);
    printResult({ format: 1, templates }, options, () => table);
    return;
  }
  const { text } = findNamed(TEMPLATES, name, "template");
  const file = target ?? `${name}.yaml`;
  if (file === "-") {
    printResult(parse(text), options, () => text.trimEnd());
    return;
  }
  const contents = /\.json$/i.test(file) ? `${JSON.stringify(parse(text), null, 2)}\n` : text;
  createFile(file, contents);
  printResult({ format: 1, template: name, file }, options, () =>
    printable(`Wrote ${file}. Next: galvafem run ${file}`),
  );
}
