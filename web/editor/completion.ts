import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { findUnit } from "../../io/quantity/units.ts";
import type { Names } from "../protocol.ts";
import { type Schema, type Suggestion, suggestionsAt } from "./suggestions.ts";

/** Completion reads all the text before the cursor, which past this length would hold up the typing. */
const MOST_SCANNED = 200_000;

/** A key, a choice or a name, which may hold hyphens and spaces. It starts after a line's dashes, or a mark. */
const PHRASE = /(?<=^[\s-]*|[:,[{] *|["'])[\p{L}\d_][\p{L}\d_ .-]*$/u;
/** A name within an expression, where a hyphen subtracts. That of a result's number has points in it. */
const WORD = /[\p{L}_][\p{L}\d_.]*$/u;
/** The constants and variables of expressions, which no case lists. */
const BUILT_IN = ["pi", "F", "R", "T", "t", "x", "y", "eta"];

function isUnitOrBuiltIn(word: string): boolean {
  return BUILT_IN.includes(word) || findUnit(word.replace(/\d+$/, "")) !== undefined;
}

/** Whether what is typed can stand as it is. Enter must then start a new line, so nothing is offered unasked. */
function isFinished(typed: string, before: string, suggestions: readonly Suggestion[]): boolean {
  if (typed === "") return !before.endsWith(": ") || suggestions.some(({ orBlock }) => orBlock);
  return suggestions.some(({ label, type }) => {
    return (type !== "key" && label === typed) || (type === "parameter" && isUnitOrBuiltIn(typed));
  });
}

/** Completes keys, choices and the case's own names. */
export function complete(
  { state, pos, explicit }: CompletionContext,
  schema: Schema,
  names: Names | undefined,
): CompletionResult | null {
  if (pos > MOST_SCANNED) return null;
  const line = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 200), pos);
  const offersFor = (pattern: RegExp) => {
    const typed = pattern.exec(line)?.[0] ?? "";
    const before = state.sliceDoc(0, pos - typed.length);
    return { typed, before, suggestions: suggestionsAt(before, schema, names) };
  };
  const forWord = offersFor(WORD);
  const inExpression = forWord.suggestions.some(({ type }) => type === "parameter");
  const { typed, before, suggestions } = inExpression ? forWord : offersFor(PHRASE);
  // After a number comes its unit.
  if (/\d ?$/.test(before.slice(-2)) || (!explicit && isFinished(typed, before, suggestions))) return null;
  const inQuotes = /["']/.test(before.slice(-1));
  const hasColon = inQuotes || state.sliceDoc(pos, pos + 1) === ":";
  const options = suggestions.map(({ label, type, detail }): Completion => {
    const spelt =
      inQuotes || type === "parameter" || /^[\p{L}_][\p{L}\d_ .-]*$/u.test(label) ? label : JSON.stringify(label);
    return { label, detail, apply: type === "key" && !hasColon ? `${spelt}: ` : spelt, boost: detail ? 1 : 0 };
  });
  return { from: before.length, options };
}
