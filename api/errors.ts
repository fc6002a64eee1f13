import { type CasePath, InputError } from "../base/errors.ts";

function spellPath(path: CasePath): string {
  const spell = (step: string | number): string =>
    typeof step === "string" && /^[\p{L}_][\p{L}\d_-]*$/u.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
  return path.map(spell).join("").replace(/^\./, "");
}

/** An error as one message, with no stack: `file:line:column: path: cause. Fix.`, less the parts that are not known. */
export function describeError(error: unknown): string {
  if (!(error instanceof InputError)) return error instanceof Error ? error.message : String(error);
  const { file, line, column } = error.place;
  const place = [file ?? (line === undefined ? undefined : "case"), line, column].filter((part) => part !== undefined);
  return [place.join(":"), spellPath(error.path), error.message].filter((part) => part !== "").join(": ");
}
