import { parseCase } from "../../api/case.ts";
import type { Result } from "../../api/models/index.ts";
import { solve } from "../../api/solve.ts";
import { areEqual } from "../../base/equal.ts";
import {
  type CasePath,
  describeError,
  InputError,
  type Place,
  SolveError,
  STANDARD_INPUT,
  shownName,
} from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { IndependentMemory, type Memory } from "../../forms/memory.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import { type Case, checkCase } from "../../io/case/index.ts";
import { isMap, KeyError } from "../../io/case/schema.ts";
import { Source } from "../../io/case/yaml.ts";
import { decodeText } from "../../io/formats/encoding.ts";
import { type LoadedCase, readerBeside } from "../cases.ts";
import { readBytes } from "../files.ts";
import { isParameter, type Request, readRequest } from "./request.ts";

/** Each memory holds a mesh and its factorisation, so only those of the latest few cases are kept. */
const MOST_CASES = 4;

const NUMBER = /-?\d[\d.]*(e[-+]?\d+)?/gi;

/** The answer to a line that has no result. */
export interface Failure {
  readonly format: 1;
  /** The whole message, as `galvafem run` prints it. */
  readonly error: string;
  readonly kind: "input" | "solve" | "internal";
  readonly place: Place & { readonly path?: CasePath };
}

export type Answer = (Result | Failure) & { readonly id?: unknown };

/** Gives the entry that `choose` picks or makes, and drops the one that has gone unused for longest. */
function recent<Value>(entries: Map<string, Value>, key: string, choose: (known: Value | undefined) => Value): Value {
  const value = choose(entries.get(key));
  entries.delete(key);
  entries.set(key, value);
  if (entries.size > MOST_CASES) entries.delete([...entries.keys()][0]);
  return value;
}

function failureOf(error: unknown, line: number): Failure {
  const here: Place = { file: STANDARD_INPUT, line };
  if (!(error instanceof InputError)) {
    const kind = error instanceof SolveError ? "solve" : "internal";
    const message = kind === "solve" ? describeError(error) : `galvafem itself failed (${describeError(error)}).`;
    return { ...failureOf(new InputError(message), line), kind };
  }
  const { file } = error.place;
  // Each line is read as a text of its own, so a place in it has only its column right.
  if (file === undefined || file === STANDARD_INPUT) error.place = { ...error.place, ...here };
  const place = { ...error.place, file: shownName(file ?? STANDARD_INPUT), path: error.path };
  return { format: 1, error: describeError(error), kind: "input", place };
}

/** Runs an action, and points its InputError at a part of the line, unless that error is about a file. */
function within<Value>(line: Source, pathInLine: Request["pathInLine"], action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.place.file !== undefined) throw error;
    const path = pathInLine(error.path);
    throw new InputError(error.message, path, line.locate(path, error instanceof KeyError));
  }
}

/** Solves one line after another. A case that differs from a recent one only in its numbers starts from that one's work. */
export class Batch {
  private readonly memories = new Map<string, Memory>();
  private readonly files = new Map<string, LoadedCase & { readonly bytes: Uint8Array }>();
  private readonly own?: LoadedCase;
  private line = 0;

  /** `file` is the case of the lines that name none. The `options` hold for every line that does not give its own. */
  constructor(
    file: string | undefined,
    private readonly options: Pick<ResolveOptions, "set" | "tolerance">,
  ) {
    this.own = file === undefined ? undefined : this.load(file);
  }

  /** Answers the next line, which is null if it was too long to read. A blank line has no answer. */
  answer(bytes: Uint8Array | null): Answer | undefined {
    this.line++;
    let id: { id?: unknown } = {};
    try {
      if (!bytes)
        throw new InputError(
          `The line is past the limit of ${LIMITS.caseBytes / 2 ** 20} MiB. Put its geometry in a file.`,
        );
      const text = decodeText(bytes).text.trimEnd();
      if (text === "") return undefined;
      if (text.includes("\0")) throw new InputError("The line holds a zero byte. Send JSON in UTF-8.");
      const source = new Source(text, STANDARD_INPUT);
      const { value } = source;
      // YAML would read a line of an indented text as a map too.
      if (!isMap(value) || !text.trimStart().startsWith("{"))
        throw new InputError("Expected a JSON object, from { to }, on one line.");
      const parameters = this.own && (this.own.spec.parameters ?? {});
      if ("id" in value && !isParameter(value, "id", parameters)) id = { id: value.id };
      const request = within(
        source,
        (path) => path,
        () => readRequest(value, parameters),
      );
      return { ...id, ...within(source, request.pathInLine, () => this.solve(request)) };
    } catch (error) {
      return { ...id, ...failureOf(error, this.line) };
    }
  }

  private solve({ case: given, set, tolerance = this.options.tolerance }: Request): Result {
    const { spec, readFile } = this.caseOf(given);
    return solve(spec, { set: { ...this.options.set, ...set }, tolerance, readFile, memory: this.memoryFor(spec) });
  }

  private caseOf(given: Request["case"]): LoadedCase {
    if (given === undefined && this.own) return this.own;
    if (typeof given === "string") return this.load(given);
    return { spec: checkCase(given), readFile: readerBeside(STANDARD_INPUT) };
  }

  private memoryFor(spec: Case): Memory {
    return recent(this.memories, JSON.stringify(spec).replace(NUMBER, ""), (known) => known ?? new IndependentMemory());
  }

  /** The file is read each time, since the program that sends the lines may have written it anew. */
  private load(name: string): LoadedCase {
    const file = name === STANDARD_INPUT ? `./${name}` : name;
    const bytes = readBytes(file, LIMITS.caseBytes);
    return recent(this.files, file, (known) =>
      known && areEqual(known.bytes, bytes)
        ? known
        : { bytes, spec: parseCase(bytes, { file }), readFile: readerBeside(file) },
    );
  }
}
