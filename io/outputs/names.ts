import type { Input } from "../../physics/outputs/model.ts";
import type { Dimension } from "../quantity/dimension.ts";
import type { Expression } from "../quantity/expression.ts";
import { QuantityError } from "../quantity/value.ts";
import { quote, suggest } from "../suggest.ts";

/** An input, before it is known how the case wrote it. */
export type Source = Input extends infer Each ? (Each extends Input ? Omit<Each, "text"> : never) : never;

/** A number of a result that an expression may name. */
export interface Named {
  readonly dimension: Dimension;
  /** `use` gives the variable that stands for an input. Its key tells it from all others. */
  read(use: (key: string, source: Source) => Expression): Expression;
}

/** Things of one kind, such as the electrodes. One is named as `electrodes.NAME.KEY`, or as `NAME.KEY` if that is clear. */
export interface Group {
  readonly key: string;
  readonly owners: ReadonlySet<string>;
  /** The numbers of one, by keys that are joined with points. */
  numbersOf(owner: string): ReadonlyMap<string, Named>;
}

/** The numbers of a result, by the names that expressions give them. */
export interface ResultNames {
  readonly groups: readonly Group[];
  /** Those that belong to no group, by keys that are joined with points. */
  readonly others: ReadonlyMap<string, Named>;
  /** Finds what has too many names to list, such as an entry of a table. It may throw a QuantityError. */
  find?(keys: readonly string[]): Named | undefined;
  /** What to say of a name that other studies have, by its first key. */
  readonly absent?: ReadonlyMap<string, string>;
}

/** A name as an expression must write it. */
function spelt(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : `'${name}'`;
}

/** Each way to take the first keys as something in a group, with the keys that are left. */
function ownersIn({ groups }: ResultNames, keys: readonly string[]): { group: Group; owner: string; rest: string }[] {
  return groups.flatMap((group) =>
    (keys[0] === group.key ? [0, 1] : [0]).flatMap((k) =>
      group.owners.has(keys[k]) ? { group, owner: keys[k], rest: keys.slice(k + 1).join(".") } : [],
    ),
  );
}

/** The number that some keys name, if any. Throws if they could mean two. */
export function findNamed(names: ResultNames, keys: readonly string[]): Named | undefined {
  const found = ownersIn(names, keys).flatMap(({ group, owner, rest }) => {
    const named = group.numbersOf(owner).get(rest);
    return named ? { named, inFull: `${group.key}.${spelt(owner)}.${rest}` } : [];
  });
  if (found.length < 2) return found[0]?.named ?? names.others.get(keys.join(".")) ?? names.find?.(keys);
  throw new QuantityError(
    `${keys.join(".")} could mean ${found[0].inFull} or ${found[1].inFull}. Write the one that you mean.`,
  );
}

/** The names that can be listed, in their short forms. */
export function listNames({ groups, others }: ResultNames): string[] {
  const owned = groups.flatMap(({ owners, numbersOf }) =>
    [...owners].flatMap((owner) => [...numbersOf(owner).keys()].map((key) => `${spelt(owner)}.${key}`)),
  );
  return [...owned, ...others.keys()];
}

/** The error for keys that name nothing. `plain` lists the other names that the expression may use. */
export function unknownName(names: ResultNames, keys: readonly string[], plain: Iterable<string>): QuantityError {
  const written = keys.join(".");
  const absent = names.absent?.get(keys[0]);
  const owners = ownersIn(names, keys);
  if (owners.length > 0) {
    const [{ owner, rest }] = owners;
    const own = new Set(owners.flatMap(({ group, owner }) => [...group.numbersOf(owner).keys()]));
    if (rest === "" && own.size > 0)
      return new QuantityError(
        `${quote(owner)} is no number. Name one of its own, as in ${spelt(owner)}.${[...own][0]}.`,
      );
    return new QuantityError(
      `${quote(owner)} has no ${quote(rest)}. ${suggest(rest, own, `numbers of ${quote(owner)}`)}`,
    );
  }
  if (absent) return new QuantityError(absent);
  const group = names.groups.find(({ key }) => key === keys[0]);
  if (group && keys.length > 1)
    return new QuantityError(
      `${quote(keys[1])} is not among the ${group.key}. ${suggest(keys[1], group.owners, group.key)}`,
    );
  const heads = [...new Set(names.groups.flatMap(({ owners }) => [...owners]))];
  const others = [...names.others.keys()];
  if (keys.length === 1)
    return new QuantityError(
      `${quote(written)} names nothing. ${suggest(written, [...plain, ...others, ...heads], "names here")}`,
    );
  const related = others.filter((other) => other.startsWith(`${keys[0]}.`));
  const fix =
    related.length > 0 || heads.length === 0
      ? suggest(written, related.length > 0 ? related : others, "names here")
      : suggest(keys[0], heads, "names that may stand before a point");
  const awkward = heads.find((head) => spelt(head) !== head);
  const quoting = awkward === undefined ? "" : ` Put such a name as ${spelt(awkward)} in quotes.`;
  return new QuantityError(`${quote(written)} names nothing. ${fix}${quoting}`);
}
