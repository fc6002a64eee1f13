import { randomUUID } from "node:crypto";
import { appendFileSync, closeSync, ftruncateSync, mkdirSync, openSync, readdirSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { SweepRun } from "../../api/sweep/index.ts";
import { InputError } from "../../base/errors.ts";
import manifest from "../../package.json" with { type: "json" };
import { modelOfResult } from "../../report/models/index.ts";
import { onFile, withOpen } from "../files.ts";

/** Part `index` of `count`, counted from 1. It takes every `count`th run, so that the parts cost about the same. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const JOURNAL_NAME = /^runs(-\d+-of-\d+)?\.jsonl$/;
/** The version to assume for a heading that names none, since the first release did not write it. */
const FIRST_VERSION = "0.1.0";
const BLOCK_BYTES = 2 ** 16;
const NEWLINE = 10;

function shardSuffix({ index, count }: Shard): string {
  return count > 1 ? `-${index}-of-${count}` : "";
}

/** The whole lines of a file from `start` on, each with its offset. A line is valid only until the next is asked for. */
function* linesOf(descriptor: number, start: number): Generator<[line: Buffer, offset: number]> {
  let buffer = Buffer.allocUnsafe(BLOCK_BYTES);
  for (let offset = start; ; ) {
    const filled = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, offset));
    let from = 0;
    for (let end = filled.indexOf(NEWLINE); end >= 0; from = end + 1, end = filled.indexOf(NEWLINE, from)) {
      yield [filled.subarray(from, end), offset + from];
    }
    offset += from;
    if (filled.length < buffer.length) return;
    if (from === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
  }
}

function parseLine(line: Buffer): Partial<Record<"sweep" | "version" | "run" | "error" | "result", unknown>> {
  try {
    return Object(JSON.parse(line.toString()));
  } catch {
    // A power cut can leave anything in a line. Its run is then solved again.
    return {};
  }
}

/**
 * The finished runs of a sweep, as lines of JSON: a file for each shard, headed by the sweep's fingerprint and the
 * version of galvafem. Another version puts a heading of its own before its runs. Memory holds only where each run is.
 * Without a folder it is a nameless temporary file.
 */
export class Journal {
  /** The other versions that solved some of the runs. */
  readonly otherVersions = new Set<string>();
  /** This shard's own file comes first. `read` is how far each has been indexed, and `version` is that of its last heading. */
  private readonly files: { readonly path: string; read: number; version?: string }[];
  private readonly descriptor: number;
  private headed = false;
  /** For each run: its file's number plus one, or 0 if it is not done. */
  private readonly sources: Uint32Array;
  private readonly offsets: Float64Array;
  private readonly lengths: Uint32Array;
  private readonly failures: Uint8Array;

  constructor(
    private readonly folder: string | undefined,
    private readonly fingerprint: (version: string) => string,
    count: number,
    private readonly shard: Shard,
  ) {
    this.sources = new Uint32Array(count);
    this.offsets = new Float64Array(count);
    this.lengths = new Uint32Array(count);
    this.failures = new Uint8Array(count);
    const path =
      folder === undefined
        ? join(tmpdir(), `galvafem-${randomUUID()}`)
        : join(folder, `runs${shardSuffix(shard)}.jsonl`);
    this.files = [{ path, read: 0 }];
    if (folder !== undefined) onFile(folder, () => mkdirSync(folder, { recursive: true }));
    // The other shards' files are checked first, so that nothing is written to the folder of a different sweep.
    this.scanOthers();
    this.descriptor = onFile(path, () => openSync(path, folder === undefined ? "ax+" : "a+"));
    try {
      if (folder === undefined) rmSync(path);
      this.scan(0);
      // A kill may have cut the last line short.
      onFile(path, () => ftruncateSync(this.descriptor, this.files[0].read));
      if (this.files[0].read === 0) this.addHeading();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  owns(index: number): boolean {
    return index % this.shard.count === this.shard.index - 1;
  }

  has(index: number): boolean {
    return this.sources[index] > 0;
  }

  failed(index: number): boolean {
    return this.failures[index] > 0;
  }

  /** Hands the line to the system at once, where it outlives this process. */
  append(line: string): void {
    if (!this.headed && this.files[0].version !== manifest.version) this.addHeading();
    this.write(line);
  }

  /** Takes in the lines that have been added since the last time. */
  refresh(): void {
    this.scanOthers();
    this.scan(0);
  }

  at(index: number): SweepRun | undefined {
    if (!this.has(index)) return undefined;
    const line = Buffer.allocUnsafe(this.lengths[index]);
    this.using(this.sources[index] - 1, (descriptor) =>
      readSync(descriptor, line, 0, line.length, this.offsets[index]),
    );
    const { run: _number, ...run } = JSON.parse(line.toString());
    if (run.result) run.result.model = modelOfResult(run.result);
    return run;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private write(line: string): void {
    onFile(this.files[0].path, () => appendFileSync(this.descriptor, `${line}\n`));
  }

  private addHeading(): void {
    const { version } = manifest;
    this.write(JSON.stringify({ sweep: this.fingerprint(version), runs: this.sources.length, version }));
    this.headed = true;
  }

  private using(file: number, action: (descriptor: number) => void): void {
    const { path } = this.files[file];
    onFile(path, () => (file === 0 ? action(this.descriptor) : withOpen(path, "r", action)));
  }

  private scanOthers(): void {
    const { folder, files } = this;
    if (folder === undefined) return;
    const known = new Set(files.map(({ path }) => path));
    for (const name of onFile(folder, () => readdirSync(folder)).sort()) {
      const path = join(folder, name);
      if (JOURNAL_NAME.test(name) && !known.has(path)) files.push({ path, read: 0 });
    }
    for (let file = 1; file < files.length; file++) this.scan(file);
  }

  /** Returns the version of a heading that belongs to this sweep. */
  private checkHeading(sweep: unknown, version: string, file: string): string {
    if (sweep === this.fingerprint(version)) return version;
    const cause = "This holds the runs of another sweep: the case, its files, the values or the tolerance differ.";
    throw new InputError(`${cause} Use another folder, or remove it.`, [], { file });
  }

  private scan(file: number): void {
    const entry = this.files[file];
    this.using(file, (descriptor) => {
      for (const [line, offset] of linesOf(descriptor, entry.read)) {
        const { sweep, version = FIRST_VERSION, run, error, result } = parseLine(line);
        if (offset === 0 || sweep !== undefined) entry.version = this.checkHeading(sweep, String(version), entry.path);
        entry.read = offset + line.length + 1;
        const index = Number(run) - 1;
        if (!(index in this.sources && this.owns(index) && (result ?? error))) continue;
        if (this.has(index) && !this.failed(index)) continue;
        this.sources[index] = file + 1;
        this.offsets[index] = offset;
        this.lengths[index] = line.length;
        this.failures[index] = result ? 0 : 1;
        if (entry.version !== manifest.version) this.otherVersions.add(entry.version ?? FIRST_VERSION);
      }
    });
  }
}
