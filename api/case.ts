import { type Case, checkCase, locating, readCase } from "../io/case/index.ts";
import type { Source } from "../io/case/yaml.ts";

/** The text that each case was parsed from. It is kept here, and not in the case, so that a case stays plain data. */
const sources = new WeakMap<Case, Source>();

/** Reads a case from YAML or JSON. Later errors about the returned object point into this text, under the name `file`. */
export function parseCase(text: string | Uint8Array, options: { readonly file?: string } = {}): Case {
  const { spec, source } = readCase(text, options.file);
  sources.set(spec, source);
  return spec;
}

/** Hands a checked case to an action, and gives its errors their line and column if the case came from a text. */
export function withCase<T>(spec: Case, action: (checked: Case) => T): T {
  return locating(sources.get(spec), () => action(checkCase(spec)));
}
