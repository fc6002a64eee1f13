import { type Case, checkCase, locating, readCase } from "../io/case/index.ts";
import type { Source } from "../io/case/yaml.ts";
import type { CellCase } from "../io/models/cell/cell.ts";
import type { ImageCase } from "../io/models/image.ts";
import type { PlatesCase } from "../io/models/plates/spec.ts";
import type { StripLineCase } from "../io/models/strip-line/strip-line.ts";
import type { StudyType } from "../physics/studies/keys.ts";

/** Kept beside the cases, so that they stay plain data. */
const sources = new WeakMap<Case, Source>();

/** Types a case written in TypeScript, and checks its keys. */
export function defineCase<Type extends StudyType = "steady">(spec: CellCase<Type>): CellCase<NoInfer<Type>>;
export function defineCase(spec: ImageCase): ImageCase;
export function defineCase(spec: PlatesCase): PlatesCase;
export function defineCase(spec: StripLineCase): StripLineCase;
export function defineCase(spec: Case): Case {
  checkCase(spec);
  return spec;
}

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
