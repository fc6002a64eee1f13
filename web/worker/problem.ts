import { describeError, InputError, SolveError } from "../../api/index.ts";
import type { Problem } from "../protocol.ts";

/** Cases are read with no file name, so a place that has one lies in another file. */
export function problemOf(error: unknown): Problem {
  if (error instanceof InputError && error.place.file === undefined) {
    return { message: error.message, line: error.place.line, column: error.place.column };
  }
  const message = describeError(error);
  if (error instanceof InputError || error instanceof SolveError) return { message };
  return { message: `galvafem itself failed (${message}).` };
}
