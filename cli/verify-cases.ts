import { existsSync } from "node:fs";
import { inspect } from "../api/inspect.ts";
import { requireExpect } from "../api/verify.ts";
import { InputError, shownName } from "../base/errors.ts";
import type { Benchmark } from "../cases/benchmarks/benchmark.ts";
import { BENCHMARKS } from "../cases/benchmarks/index.ts";
import { loadCase } from "../node/cases.ts";
import { findNamed } from "./named.ts";
import type { CommonOptions } from "./options.ts";

/** A built-in name wins over a file of that very name, which `./` then picks out. */
function isFile(word: string): boolean {
  if (BENCHMARKS.some(({ name }) => name === word)) return false;
  return word === "-" || /[./\\]/.test(word) || existsSync(word);
}

/**
 * The benchmarks that some names and files stand for. Every file is read before any is solved. `set` changes a parameter in
 * each file that has it, and one that no file has is an error.
 */
export function chooseBenchmarks(
  words: readonly string[],
  { set = {}, tolerance }: CommonOptions,
): readonly Benchmark[] {
  const files = new Map(words.filter(isFile).map((file) => [file, loadCase(file)]));
  const declares = (name: string, spec: { readonly parameters?: object }): boolean =>
    Object.hasOwn(spec.parameters ?? {}, name);
  const isStray = (name: string): boolean => ![...files.values()].some(({ spec }) => declares(name, spec));
  const chosen = words.map((word): Benchmark => {
    const loaded = files.get(word);
    if (!loaded) return findNamed(BENCHMARKS, word, "benchmark");
    const { spec, readFile } = loaded;
    const own = Object.entries(set).filter(([name]) => declares(name, spec) || isStray(name));
    const options = { readFile, set: Object.fromEntries(own) };
    requireExpect(spec);
    // A fault in a later file should not wait for the solves before it.
    if (words.length > 1) inspect(spec, { ...options, tolerance });
    return { name: shownName(word), title: spec.title ?? "", variants: [{ source: spec, options }] };
  });
  if (files.size === 0 && Object.keys(set).length > 0) {
    const fix = "Copy one with galvafem new --benchmark NAME, and verify that file.";
    throw new InputError(`The built-in benchmarks have their own values. ${fix}`, ["set"]);
  }
  return words.length > 0 ? chosen : BENCHMARKS;
}
