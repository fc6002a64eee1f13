import { type CasePath, InputError } from "../../base/errors.ts";
import type { ResolveOptions } from "../../io/case/common.ts";
import { isMap, KeyError } from "../../io/case/schema.ts";
import { quote, suggest } from "../../io/suggest.ts";

type Entries = Record<string, unknown>;

/** What a line of a batch asks for. */
export interface Request extends Pick<ResolveOptions, "set" | "tolerance"> {
  /** A whole case, or the name of its file. It is absent if the line only gives values to the batch's own case. */
  readonly case?: Entries | string;
  /** Turns the path of a solve's error, which leads into the case or the options, into one that leads into the line. */
  pathInLine(path: CasePath): CasePath;
}

const KEYS = ["case", "set", "tolerance", "id"];

const NO_CASE =
  'The line has no case. Send a whole one with its "geometry", or name a file under "case", or start with "galvafem batch CASE".';

function valuesUnder(key: string, values: unknown = {}): Entries {
  if (isMap(values)) return values;
  throw new InputError('Expected a value for each name, such as { "r0": 0.001 }.', [key]);
}

/** Whether a key of a line is a parameter of the batch's own case. That wins over a key of the line with the same name. */
export function isParameter(line: Entries, key: string, parameters: Entries | undefined): boolean {
  const value = line[key];
  return parameters !== undefined && Object.hasOwn(parameters, key) && (!isMap(value) || "formula" in value);
}

/** Tells the forms of a line apart. `parameters` are those of the batch's own case, if it has one. */
export function readRequest(line: Entries, parameters: Entries | undefined): Request {
  const given = (key: string): unknown => (isParameter(line, key, parameters) ? undefined : (line[key] ?? undefined));
  const without = (keys: readonly string[]): Entries =>
    Object.fromEntries(
      Object.entries(line).filter(([key]) => !keys.includes(key) || isParameter(line, key, parameters)),
    );
  // The solve checks the values themselves.
  const set = valuesUnder("set", given("set")) as Request["set"];
  const tolerance = given("tolerance") as Request["tolerance"];
  const named = given("case");
  const pathInLine = (path: CasePath): CasePath => {
    if (path[0] === "options") return path.slice(1);
    return named === undefined || path[0] === "set" ? path : ["case", ...path];
  };
  if (named !== undefined) {
    const [stray] = Object.keys(without(KEYS));
    if (stray !== undefined) {
      const fix = `${suggest(stray, KEYS, "keys")} The values of parameters go under "set".`;
      throw new KeyError(`${quote(stray)} does not go with "case". ${fix}`, [stray]);
    }
    if (typeof named === "string" || isMap(named)) return { case: named, set, tolerance, pathInLine };
    throw new InputError("Expected a whole case, or the name of its file.", ["case"]);
  }
  if (given("geometry") ?? given("model")) return { case: without(["case", "set", "id"]), set, pathInLine };
  if (!parameters) throw new InputError(NO_CASE);
  // A case has its values under "parameters", so a line may have them there too.
  const listed = valuesUnder("parameters", given("parameters"));
  const bare = without([...KEYS, "parameters"]);
  return {
    set: { ...set, ...listed, ...bare } as Request["set"],
    tolerance,
    pathInLine(path) {
      if (path[0] !== "set") return pathInLine(path);
      if (Object.hasOwn(bare, path[1])) return path.slice(1);
      return Object.hasOwn(listed, path[1]) ? path.with(0, "parameters") : path;
    },
  };
}
