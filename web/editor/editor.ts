import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { type ChangeDesc, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Names, Problem } from "../protocol.ts";
import { type Schema, suggestionsAt } from "./suggestions.ts";
import { theme } from "./theme.ts";
import { wrapping } from "./wrapping.ts";

export interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** Completion reads all the text before the cursor, which past this length would hold up the typing. */
const MOST_SCANNED = 200_000;
/** Counts as typing, so that one drag of a slider is one step to undo. */
const SET = "input.type.set";

/** Left to itself, Chromium gives the new text an inline style, which the page's policy reports as an error. */
function typeOverSelection({ inputType, data, isComposing }: InputEvent, view: EditorView): boolean {
  if (inputType !== "insertText" || !data || isComposing || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** The case's text, with completion and its fault in place. */
export class Editor {
  schema: Schema = {};
  names: Names | undefined;
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private fault: number | undefined;

  constructor(host: HTMLElement, onChange: (changes: ChangeDesc, typed: boolean) => void) {
    this.extensions = [
      lineNumbers(),
      history(),
      highlightActiveLine(),
      bracketMatching(),
      closeBrackets(),
      yaml(),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      // Tab is left to move the focus.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      theme,
      wrapping,
      EditorView.contentAttributes.of({ "aria-label": "The case, in YAML" }),
      // The page takes dropped files; the editor would paste their text.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.updateListener.of(({ docChanged, changes, transactions }) => {
        if (docChanged) onChange(changes, !transactions.some((each) => each.isUserEvent(SET)));
      }),
    ];
    // In a shadow root the editor's styles need no <style> element, which the page's policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({ root, parent: root });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.fault = undefined;
    this.view.setState(EditorState.create({ doc: text.replace(/^\uFEFF/, ""), extensions: this.extensions }));
  }

  replace(changes: readonly Replacement[]): void {
    this.view.dispatch({ changes, userEvent: SET });
  }

  mark(problem: Problem | undefined): void {
    const { state } = this.view;
    if (problem?.line === undefined) {
      if (this.fault !== undefined) this.view.dispatch(setDiagnostics(state, []));
      this.fault = undefined;
      return;
    }
    const line = state.doc.line(Math.min(problem.line, state.doc.lines));
    const start = Math.min(line.from + (problem.column ?? 1) - 1, line.to);
    const word = /^.[^,:#[\]{}]*/.exec(state.sliceDoc(start, line.to))?.[0].trimEnd();
    const [from, to] = word ? [start, start + word.length] : [line.from, line.to];
    this.fault = from;
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: "error", message: problem.message }]));
  }

  goToFault(): void {
    const anchor = Math.min(this.fault ?? 0, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  private complete(context: CompletionContext): CompletionResult | null {
    const word = context.matchBefore(/[\p{L}_][\p{L}\d_]*/u);
    const from = word?.from ?? context.pos;
    if (from > MOST_SCANNED) return null;
    const before = context.state.sliceDoc(0, from);
    // After a number comes its unit.
    if (/\d ?$/.test(before.slice(-2)) || !(word || context.explicit || before.endsWith(": "))) return null;
    const hasColon = /^"?:/.test(context.state.sliceDoc(context.pos, context.pos + 2)) || before.endsWith('"');
    const options = suggestionsAt(before, this.schema, this.names).map(({ label, type, detail }) => {
      const spelt = /^[\p{L}_][\p{L}\d_ -]*$/u.test(label) ? label : JSON.stringify(label);
      return { label, detail, apply: type === "key" && !hasColon ? `${spelt}: ` : spelt, boost: detail ? 1 : 0 };
    });
    return { from, options, validFor: /^[\p{L}\d_]*$/u };
  }
}
