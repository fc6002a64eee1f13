/** One map or list around the cursor. */
export interface Level {
  /** The key whose value holds the cursor; 0 in a list; undefined where a key is being written. */
  step: string | 0 | undefined;
  /** The keys before the cursor, with their values if those are plain. */
  readonly entries: Map<string, string>;
  /** Undefined within brackets. */
  readonly indent?: number;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const KEY = new RegExp(String.raw`(${QUOTED}|[^\s"'#,:[\]{}][^#,:[\]{}]*):(?=\s|$|(?<=["']:))`, "y");
const VALUE = new RegExp(String.raw`${QUOTED}|[^\s,[\]{}](?:(?! #)[^,[\]{}])*`, "y");

const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/, "$2");

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(line);
}

/** Makes the innermost level the block map or list that begins at a column. */
function enter(levels: Level[], column: number, list: boolean): Level {
  // A list may stand at the column of the key that holds it.
  const ended = ({ indent = 0, step }: Level): boolean => indent > column || (indent === column && step === 0 && !list);
  while (levels.length > 0 && ended(levels[levels.length - 1])) levels.pop();
  const last = levels.at(-1);
  if (last?.indent === column && (last.step === 0) === list) return last;
  const level: Level = { step: list ? 0 : undefined, entries: new Map(), indent: column };
  levels.push(level);
  return level;
}

/** Returns false if the line ends in a comment. */
function scanLine(levels: Level[], line: string): boolean {
  for (let at = 0; at < line.length; ) {
    const last = levels.at(-1);
    const flow = last && last.indent === undefined ? last : undefined;
    const character = line[at];
    if (character === "#") return false;
    const key = matchAt(KEY, line, at);
    if (!flow && character === "-" && /^\s?$/.test(line.charAt(at + 1))) enter(levels, at, true);
    else if (character === "{" || character === "[") {
      levels.push({ step: character === "[" ? 0 : undefined, entries: new Map() });
    } else if (flow && (character === "}" || character === "]")) levels.pop();
    else if (flow && character === "," && flow.step !== 0) flow.step = undefined;
    else if (key) {
      const level = flow ?? enter(levels, at, false);
      level.step = unquoted(key[1]);
      level.entries.set(level.step, "");
      at += key[0].length - 1;
    } else {
      const [value] = matchAt(VALUE, line, at) ?? [];
      if (value && last?.step) last.entries.set(last.step, unquoted(value));
      at += (value?.length ?? 1) - 1;
    }
    at++;
  }
  return true;
}

/**
 * The maps and lists around the end of some YAML or JSON, outermost first; undefined in a comment.
 * A parser would not do, since the text is seldom valid while a word is being typed.
 */
export function levelsAt(before: string): Level[] | undefined {
  const levels: Level[] = [];
  const lines = before.split("\n");
  if (!lines.map((line) => scanLine(levels, line)).at(-1)) return undefined;
  const line = lines[lines.length - 1];
  const inFlow = levels.length > 0 && levels[levels.length - 1].indent === undefined;
  if (!inFlow && /^[\s-]*$/.test(line)) enter(levels, line.length, false).step = undefined;
  return levels;
}
