import { fstatSync, writeSync } from "node:fs";
import type { SolveProgress } from "../api/index.ts";
import { formatQuantity } from "../base/format.ts";
import { printable } from "../report/table.ts";
import type { JsonOption } from "./options.ts";

/** The exit status when a well-formed problem was not solved, or a verification failed. */
export const FAILED = 1;
export const BAD_INPUT = 2;

const CLEAR_LINE = "\r\x1b[K";

const [STDOUT, STDERR] = [1, 2];
/** A full pipe that does not block is tried again after this many milliseconds. */
const PAUSE_MS = 2;

/** The terminal's stream, if there is one. Creating Node's streams is slow, so the descriptor is tested first. */
function terminal(descriptor: number): NodeJS.WriteStream | undefined {
  if (!fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

/** A reader that has seen enough, such as `head`, closes its pipe. That is no fault, unlike a full disk. */
function giveUp(descriptor: number, error: NodeJS.ErrnoException): never {
  if (descriptor === STDERR || error.code === "EPIPE" || error.code === "EOF") process.exit();
  printMessage(`error: The output could not be written (${error.message}).`);
  process.exit(FAILED);
}

/** Returns once the text is written, so that a long output waits for its reader and does not pile up in memory. */
function write(descriptor: number, text: string): void {
  // A Windows console shows UTF-8 only through the stream.
  if (terminal(descriptor)?.write(text) !== undefined) return;
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") giveUp(descriptor, error as Error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

export function printText(text: string): void {
  write(STDOUT, text);
}

/** A command's result: its value as JSON, or else as text. */
export function printResult(value: unknown, { json }: JsonOption, text: () => string): void {
  printText(`${json ? JSON.stringify(value, null, 2) : text()}\n`);
}

export function printMessage(message: string): void {
  write(STDERR, `${message.split("\n").map(printable).join("\n")}\n`);
}

/** In a log, progress begins once the work has lasted `first` milliseconds, and goes on at intervals of `later`. */
const LOG_MS = { first: 5000, later: 10_000 };

/** Prints now and then the latest of the statuses that it is shown. */
export function progressLog(print: (line: string) => void): (status: string) => void {
  // The first use of `performance` would load modules for longer than many solves take.
  const started = 1000 * process.uptime();
  let due = started + LOG_MS.first;
  return (status) => {
    const now = 1000 * process.uptime();
    if (status === "" || now < due) return;
    due = now + LOG_MS.later;
    print(`progress: after ${Math.round((now - started) / 1000)} s, ${status}`);
  };
}

/** A way to show the status of long work: in a log, or on one line of a terminal, which an empty status clears. */
export function statusLine(): (status: string) => void {
  const screen = terminal(STDERR);
  if (!screen || process.env.TERM === "dumb") return progressLog(printMessage);
  return (status) => screen.write(CLEAR_LINE + status.slice(0, (screen.columns || 80) - 1));
}

/** Runs some work with a function that shows its status, and clears the status afterwards. */
export function withStatus<T>(work: (show: (status: string) => void) => T): T {
  const show = statusLine();
  try {
    return work(show);
  } finally {
    show("");
  }
}

export function describeProgress({ pass, unknowns, errorEstimate, time }: SolveProgress): string {
  const reached = errorEstimate === undefined ? "" : `, error so far ${errorEstimate.toExponential(1)}`;
  const stepped = time === undefined ? "" : `, at t = ${formatQuantity(time, "s")}`;
  return `pass ${pass}: ${unknowns} unknowns${reached}${stepped}`;
}
