import { InputError } from "../base/errors.ts";
import { quote } from "../io/suggest.ts";

/** In 1,2,5mm the unit is meant for all, but bare numbers would be taken in SI units. */
export function checkUnits(flag: string, name: string, values: readonly string[]): void {
  const bare = values.find((value) => Number.isFinite(Number(value)) && Number(value) !== 0);
  const unit = /^[-+]?[\d.]+(?:e[-+]?\d+)?(?![\d.]|e[-+\d])( ?[^\s*/^+-].*)/i.exec(values[values.length - 1])?.[1];
  if (bare === undefined || unit === undefined) return;
  throw new InputError(
    `${flag} ${name}: ${quote(bare)} has no unit, unlike the last value. Write it with each, as in ${bare}${unit}.`,
  );
}

/** Reads the repeats of an option such as `--vary r0=1mm,2mm`, and gives the entries of each name. */
export function readLists(flag: string, given: readonly string[]): [name: string, entries: string[]][] {
  const lists = new Map<string, string[]>();
  for (const text of given) {
    const [name, values] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text)?.slice(1) ?? [];
    if (!name) throw new InputError(`${flag} takes a name, = and the values, as in ${flag} r0=1mm,2mm.`);
    if (lists.has(name)) throw new InputError(`${quote(name)} is varied twice. Give all its values in one ${flag}.`);
    const entries = [""];
    let depth = 0;
    // A comma inside brackets belongs to a function, as in max(a, b).
    for (const character of values) {
      depth += Number(character === "(") - Number(character === ")");
      if (character === "," && depth <= 0) entries.push("");
      else entries[entries.length - 1] += character;
    }
    lists.set(name, entries);
  }
  return [...lists].map(([name, entries]) => [name, entries.map((entry) => entry.trim())]);
}
