import { appendFileSync, closeSync, openSync, renameSync, rmSync } from "node:fs";
import { onFile } from "../files.ts";

/** Writes a file whole or not at all. */
export function writeWhole(file: string, content: string | Iterable<string>): void {
  const draft = `${file}.${process.pid}.part`;
  onFile(file, () => {
    const descriptor = openSync(draft, "w");
    try {
      try {
        for (const piece of typeof content === "string" ? [content] : content) appendFileSync(descriptor, piece);
      } finally {
        closeSync(descriptor);
      }
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
