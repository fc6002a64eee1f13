import { printable } from "../report/table.ts";
import type { JsonOption } from "./options.ts";

/** The exit status when a well-formed problem was not solved, or a verification failed. */
export const FAILED = 1;
export const BAD_INPUT = 2;

const CLEAR_LINE = "\r\x1b[K";

/** A reader that has seen enough, such as `head`, closes its pipe. That is no fault, unlike a full disk. */
export function watchStreams(): void {
  process.stderr.on("error", () => process.exit());
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") process.exit();
    printMessage(`error: The output could not be written (${error.message}).`);
    process.exit(FAILED);
  });
}

/** A command's one write to standard output: its value as JSON, or else as text. */
export function printResult(value: unknown, { json }: JsonOption, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(value, null, 2) : text()}\n`);
}

export function printMessage(message: string): void {
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

/** A way to show a line of status, which only a terminal gets. An empty one clears it. */
export function statusLine(): (status: string) => void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return () => undefined;
  return (status) => stderr.write(CLEAR_LINE + status.slice(0, (stderr.columns || 80) - 1));
}

/** Lends some work a status line, which is gone afterwards. */
export function withStatus<T>(work: (show: (status: string) => void) => T): T {
  const show = statusLine();
  try {
    return work(show);
  } finally {
    show("");
  }
}
