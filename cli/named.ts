import { InputError } from "../base/errors.ts";
import { quote, suggest } from "../io/suggest.ts";

/** The item with a name that the user typed. `kind` says what the items are, in the singular. */
export function findNamed<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
  kind: string,
): Item {
  const found = items.find((item) => item.name === name);
  if (found) return found;
  const names = items.map((item) => item.name);
  throw new InputError(`There is no ${kind} ${quote(name)}. ${suggest(name, names, `${kind}s`, names.length)}`);
}
