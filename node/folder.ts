import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { jsonFile, type OutputFile } from "../report/files/file.ts";
import { onFile, withOpen } from "./files.ts";

const MANIFEST = ".galvafem-files.json";
const PLAIN_NAME = /^[a-z\d][\w.-]*$/i;
/** Characters gathered before each write. */
const BATCH_CHARACTERS = 2 ** 20;
const DRAFT = /^\.draft-[\da-f-]{36}-/;
/** A temporary file that is untouched for this many milliseconds was left by a run that has died. */
const ABANDONED_AFTER_MS = 3_600_000;

/** A file's entry in the manifest, which records what galvafem wrote to the folder. */
interface Entry {
  readonly name: string;
  readonly sha256: string;
  readonly command: string;
}

/** The entries of the folder's manifest. One that cannot be read counts as empty, so no file is taken to be ours. */
function readManifest(folder: string): Entry[] {
  try {
    const { files }: { files: Entry[] } = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    return files.filter(({ name }) => typeof name === "string" && PLAIN_NAME.test(name));
  } catch {
    return [];
  }
}

/** Undefined where there is nothing, and empty for a link or a folder. */
function hashAt(path: string): string | undefined {
  return onFile(path, () => {
    const found = lstatSync(path, { throwIfNoEntry: false });
    return found && (found.isFile() ? createHash("sha256").update(readFileSync(path)).digest("hex") : "");
  });
}

/** Writes a new file, and returns its hash. */
function writeNew(path: string, file: OutputFile): string {
  const hash = createHash("sha256");
  withOpen(path, "wx", (descriptor) => {
    let batch = "";
    const flush = (): void => {
      hash.update(batch);
      writeFileSync(descriptor, batch);
      batch = "";
    };
    for (const piece of file.pieces()) {
      batch += piece;
      if (batch.length > BATCH_CHARACTERS) flush();
    }
    flush();
  });
  return hash.digest("hex");
}

/** Removes what runs that were killed have left behind. */
function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((each) => DRAFT.test(each))) {
    const found = lstatSync(join(folder, name), { throwIfNoEntry: false });
    if (found?.isFile() && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS) rmSync(join(folder, name), { force: true });
  }
}

function isOurs(folder: string, entries: readonly Entry[], name: string): boolean {
  const hash = hashAt(join(folder, name));
  return hash === undefined || (hash !== "" && entries.some((entry) => entry.name === name && entry.sha256 === hash));
}

/** Throws if files of these names could not be written to a folder. It changes nothing, so it can come before a long solve. */
export function checkFolder(folder: string, names: readonly string[]): void {
  if (folder === "") throw new InputError("The name of the output folder is empty. Give one, as in --out results.");
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) {
    throw new InputError("This is a file, where a folder is needed. Name another folder.", [], { file: existing });
  }
  onFile(folder, () => accessSync(existing, constants.W_OK));
  const entries = readManifest(folder);
  const taken = names.find((name) => !isOurs(folder, entries, name));
  if (taken === undefined) return;
  const cause = entries.some(({ name }) => name === taken)
    ? "This file has changed since galvafem wrote it"
    : "This file was not written by galvafem";
  throw new InputError(`${cause}, and will not be written over. Move it, or name another folder.`, [], {
    file: join(folder, taken),
  });
}

/**
 * Writes files to a folder, each whole or not at all. It replaces only what galvafem wrote there and nobody has changed
 * since, and removes such files as the same command wrote before but not now.
 */
export function writeFolder(folder: string, command: string, files: readonly OutputFile[]): void {
  const names = new Set(files.map(({ name }) => name));
  checkFolder(folder, [...names]);
  const before = readManifest(folder);
  const prefix = join(folder, `.draft-${randomUUID()}-`);
  const record = (entries: readonly Entry[]): void => {
    writeNew(prefix + MANIFEST, jsonFile(MANIFEST, { format: 1, files: entries }));
    renameSync(prefix + MANIFEST, join(folder, MANIFEST));
  };
  onFile(folder, () => {
    mkdirSync(folder, { recursive: true });
    removeAbandoned(folder);
    try {
      const written = files.map((file) => ({ name: file.name, sha256: writeNew(prefix + file.name, file), command }));
      // The old and new hashes are both recorded first, so that the next run accepts the folder if this one is cut short.
      record([...before, ...written]);
      for (const name of names) renameSync(prefix + name, join(folder, name));
      const others = before.filter(({ name }) => !names.has(name));
      for (const { name, command: by } of others) {
        if (by === command && isOurs(folder, before, name)) rmSync(join(folder, name), { force: true });
      }
      record([...others.filter((entry) => entry.command !== command), ...written]);
    } finally {
      for (const name of [...names, MANIFEST]) rmSync(prefix + name, { force: true });
    }
  });
}
