import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** Every colour is one of the page's, so the editor follows it between light and dark. */
export const theme: Extension = [
  EditorView.theme({
    "&": { height: "100%", fontSize: "12.5px", color: "var(--ink)", backgroundColor: "var(--paper)" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-content": { padding: "8px 0", caretColor: "var(--ink)" },
    ".cm-gutters": { backgroundColor: "var(--paper)", color: "var(--faint)", border: "none", paddingLeft: "6px" },
    ".cm-activeLine": { backgroundColor: "transparent" },
    "&.cm-focused .cm-activeLine": { backgroundColor: "var(--tint)" },
    "&.cm-focused .cm-matchingBracket": { backgroundColor: "var(--line)" },
    ".cm-tooltip": { backgroundColor: "var(--paper)", border: "1px solid var(--line)", borderRadius: "6px" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
    ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)", color: "var(--paper)" },
    ".cm-diagnostic": { maxWidth: "28em", fontFamily: "var(--sans)" },
    ".cm-lintRange-error": {
      backgroundImage: "none",
      backgroundColor: "var(--error-paper)",
      textDecoration: "underline wavy var(--error)",
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.definition(tags.propertyName), color: "var(--accent)" },
      { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
      { tag: tags.string, color: "var(--good)" },
      { tag: [tags.separator, tags.punctuation, tags.bracket], color: "var(--faint)" },
    ]),
  ),
];
