import { STANDARD_INPUT } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { Batch } from "../node/batch/index.ts";
import { linesOf, type Read } from "../node/batch/lines.ts";
import { onFile, readSome, STDIN } from "../node/files.ts";
import type { CommonOptions } from "./options.ts";
import { printText } from "./output.ts";

/** Warnings are only in the answers, because a program that never reads standard error would be blocked once that is full. */
export function batchCommand(file: string | undefined, { set, tolerance }: CommonOptions): void {
  // The lines come from standard input in any case, which some will say with a dash.
  const batch = new Batch(file === STANDARD_INPUT ? undefined : file, { set, tolerance });
  const read: Read = (bytes, offset) => onFile(STANDARD_INPUT, () => readSome(STDIN, bytes, offset));
  for (const line of linesOf(read, LIMITS.caseBytes)) {
    const answer = batch.answer(line);
    if (answer) printText(`${JSON.stringify(answer)}\n`);
  }
}
