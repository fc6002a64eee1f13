import { closeSync, fstatSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { InputError, STANDARD_INPUT } from "../base/errors.ts";

const FIRST_BLOCK = 2 ** 16;
export const STDIN = 0;
/** An empty pipe that does not block is tried again after this many milliseconds. */
const PAUSE_MS = 1;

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

/** Waits for some bytes, and returns how many it has put in `bytes` from `offset` on. That is 0 at the end. */
export function readSome(descriptor: number, bytes: Uint8Array, offset: number): number {
  for (;;) {
    try {
      return readSync(descriptor, bytes, offset, bytes.length - offset, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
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
    const count = readSome(descriptor, bytes, length);
    if (count === 0) return bytes.subarray(0, length);
    length += count;
  }
  return undefined;
}

function withinLimit(file: string, limit: number, read: () => Uint8Array | undefined): Uint8Array {
  const bytes = onFile(file, read);
  if (bytes) return bytes;
  throw new InputError(`The file is past the limit of ${limit / 2 ** 20} MiB. Use a smaller one.`, [], { file });
}

export function readBytes(file: string, limit: number): Uint8Array {
  return withinLimit(file, limit, () => withOpen(file, "r", (descriptor) => readUpTo(descriptor, limit)));
}

/** Standard input can be read only once, so it is kept. */
let piped: Uint8Array | undefined;

/** Reads what a command was given as its case: a file, or standard input. A file that a case names is never the latter. */
export function readInput(file: string, limit: number): Uint8Array {
  if (file !== STANDARD_INPUT) return readBytes(file, limit);
  piped ??= withinLimit(file, limit, () => readUpTo(STDIN, limit));
  return piped;
}
