import { indentService } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

/** A line that ends with a key, but for a comment. The first group runs up to the key, over any dashes. */
const OPEN_KEY = /^( *(?:- +)*)(?:"[^"]*"|'[^']*'|[^\s"'#:[\]{}-][^#:[\]{}]*):(?: +#.*| *)$/;

/** A key with no value is followed by its block, one step further in. Other lines are left to the language's rules. */
export const indentation: Extension = indentService.of((context, pos) => {
  const opening = OPEN_KEY.exec(context.lineAt(pos, -1).text);
  return opening && context.simulatedBreak === pos ? opening[1].length + context.unit : undefined;
});
