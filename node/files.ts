import { closeSync, fstatSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { InputError } from "../base/errors.ts";

const FIRST_BLOCK = 2 ** 16;

const TROUBLES: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file or folder. Check the path.",
  ENOTDIR: "Part of the path is a file, not a folder. Check the path.",
  EISDIR: "This is a folder. Name a file in it.",
  EEXIST: "The file exists already. Give another name, or remove it first.",
  EACCES: "Permission is denied. Change the permissions, or use another place.",
  EPERM: "Permission is denied. Change the permissions, or use another place.",
  EROFS: "The disk is read-only. Use another place.",
  ENOSPC: "The disk is full. Free some space, or use another place.",
  EDQUOT: "The disk quota is used up. Free some space, or use another place.",
  ENAMETOOLONG: "The name is too long. Use a shorter one.",
};

/** Runs an action on a file, and turns what the system refuses into an InputError that names the file. */
export function onFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    throw new InputError(TROUBLES[String(error.code)] ?? `The file cannot be used: ${error.message}.`, [], { file });
  }
}

/** Lends an open file to an action, and closes it afterwards. */
export function withOpen<T>(file: string, flags: "r" | "wx", action: (descriptor: number) => T): T {
  const descriptor = openSync(file, flags);
  try {
    return action(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes a file that does not exist yet, or else leaves none. */
export function createFile(file: string, text: string): void {
  onFile(file, () => {
    // "wx" fails if the file exists, with no moment between the check and the write.
    withOpen(file, "wx", (descriptor) => {
      try {
        writeFileSync(descriptor, text);
      } catch (error) {
        rmSync(file, { force: true });
        throw error;
      }
    });
  });
}

/** Reads in growing blocks, because a pipe or a device does not tell its size and may never end. */
function readUpTo(descriptor: number, limit: number): Uint8Array | undefined {
  const { size } = fstatSync(descriptor);
  if (size > limit) return undefined;
  let bytes = new Uint8Array(size > 0 ? size + 1 : FIRST_BLOCK);
  for (let length = 0; length <= limit; ) {
    if (length === bytes.length) {
      const filled = bytes;
      bytes = new Uint8Array(Math.min(2 * length, limit + 1));
      bytes.set(filled);
    }
    const count = readSync(descriptor, bytes, length, bytes.length - length, null);
    if (count === 0) return bytes.subarray(0, length);
    length += count;
  }
  return undefined;
}

export function readBytes(file: string, limit: number): Uint8Array {
  const bytes = onFile(file, () => withOpen(file, "r", (descriptor) => readUpTo(descriptor, limit)));
  if (bytes) return bytes;
  throw new InputError(`The file is past the limit of ${limit / 2 ** 20} MiB. Use a smaller one.`, [], { file });
}
