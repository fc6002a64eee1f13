import { InputError } from "../base/errors.ts";
import { Source } from "../io/case/yaml.ts";

export function unlessFaulty<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The paths of a case's geometry and measured curves. The case need not be valid. */
export function namedFiles(spec: unknown): string[] {
  const found = new Set<string>();
  const visit = (value: unknown, isGeometry: boolean): void => {
    if (typeof value !== "object" || value === null) return;
    const readsFile = isGeometry || ("law" in value && value.law === "table");
    if (readsFile && "file" in value && typeof value.file === "string") found.add(value.file);
    for (const [key, part] of Object.entries(value)) visit(part, value === spec && key === "geometry");
  };
  visit(spec, false);
  return [...found];
}

/** Undefined if the text is not YAML. */
export function needsOf(text: string): string[] | undefined {
  return unlessFaulty(() => namedFiles(new Source(text).value));
}
