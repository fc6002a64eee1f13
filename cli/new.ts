import { parse } from "yaml";
import { TEMPLATES, type Template } from "../cases/templates/index.ts";
import { createFile } from "../node/files.ts";
import { formatTable, printable } from "../report/table.ts";
import { findNamed } from "./named.ts";
import type { JsonOption } from "./options.ts";
import { printResult } from "./output.ts";

/** The benchmarks that are case files, in the form of templates. */
async function benchmarkTemplates(): Promise<Template[]> {
  const { BENCHMARK_FILES } = await import("../cases/benchmarks/files.ts");
  return Object.entries(BENCHMARK_FILES).map(([name, text]) => ({ name, about: parse(text).title, text }));
}

export async function newCommand(
  name: string | undefined,
  target: string | undefined,
  options: JsonOption & { readonly benchmark?: boolean },
): Promise<void> {
  const [known, kind] = options.benchmark ? [await benchmarkTemplates(), "benchmark file"] : [TEMPLATES, "template"];
  if (name === undefined) {
    const templates = known.map(({ name, about }) => ({ name, about }));
    const table = formatTable([kind, "about"], templates.map(Object.values), [0, 1]);
    printResult({ format: 1, templates }, options, () => table);
    return;
  }
  const { text } = findNamed(known, name, kind);
  const file = target ?? `${name}.yaml`;
  if (file === "-") {
    printResult(parse(text), options, () => text.trimEnd());
    return;
  }
  const contents = /\.json$/i.test(file) ? `${JSON.stringify(parse(text), null, 2)}\n` : text;
  createFile(file, contents);
  printResult({ format: 1, template: name, file }, options, () =>
    printable(`Wrote ${file}. Next: galvafem ${options.benchmark || name === "benchmark" ? "verify" : "run"} ${file}`),
  );
}
