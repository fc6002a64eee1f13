import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

const DEEPEST_INDENT = 16;

function hangingIndents({ state, viewport }: EditorView): DecorationSet {
  const lines = new RangeSetBuilder<Decoration>();
  for (let at = viewport.from; at <= viewport.to; ) {
    const line = state.doc.lineAt(at);
    const indent = Math.min(DEEPEST_INDENT, line.text.search(/[^ -]|$/) + 2);
    const style = `padding-left: calc(6px + ${indent}ch); text-indent: -${indent}ch`;
    lines.add(line.from, line.from, Decoration.line({ attributes: { style } }));
    at = line.to + 1;
  }
  return lines.finish();
}

/** Indentation is YAML's structure, so the rest of a wrapped line stays to the right of its start. */
export const wrapping: Extension = [EditorView.lineWrapping, EditorView.decorations.of(hangingIndents)];
