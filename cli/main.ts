import { CommanderError } from "commander";
import { describeError, InputError, SolveError } from "../base/errors.ts";
import { gaugeMemory } from "../node/memory.ts";
import { BAD_INPUT, FAILED, printMessage } from "./output.ts";
import { program } from "./program.ts";

/** Names a faulty option as it was typed: `--time-zero`, and not the library's `options.timeZero`. */
function asTyped(error: Error): Error {
  if (!(error instanceof InputError) || (error.path[0] !== "set" && error.path[0] !== "options")) return error;
  const [key, ...rest] = error.path[0] === "set" ? error.path : error.path.slice(1);
  const options = program.commands.flatMap((command) => command.options);
  const flag = options.find((option) => option.attributeName() === key)?.long;
  return flag ? new InputError(`${[flag, ...rest.slice(0, 1)].join(" ")}: ${error.message}`, [], error.place) : error;
}

function exitStatus(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError || error instanceof SolveError) {
    printMessage(`error: ${describeError(asTyped(error))}`);
    return error instanceof InputError ? BAD_INPUT : FAILED;
  }
  if (process.env.GALVAFEM_DEBUG) throw error;
  printMessage(`error: galvafem itself failed (${describeError(error)}). Set GALVAFEM_DEBUG=1 to see where.`);
  return FAILED;
}

gaugeMemory();
program.parseAsync().catch((error) => {
  process.exitCode = exitStatus(error);
});
