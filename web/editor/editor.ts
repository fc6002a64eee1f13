import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  redo,
  redoDepth,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { type ChangeDesc, EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { byId } from "../dom.ts";
import type { Names, Problem } from "../protocol.ts";
import { complete } from "./completion.ts";
import { indentation } from "./indentation.ts";
import type { Schema } from "./suggestions.ts";
import { theme } from "./theme.ts";
import { wrapping } from "./wrapping.ts";

export interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The event type of a change made by a slider or a fit. The undo history merges only changes that count as typing. */
const SET_EVENT = "input.type.set";
/** On a narrow screen an error message covers up to this many pixels at the foot, so the cursor is kept above them. */
const FAULT_HEIGHT = 120;

/** Left to itself, Chromium gives the new text an inline style, which the page's policy reports as an error. */
function typeOverSelection({ inputType, data, isComposing }: InputEvent, view: EditorView): boolean {
  if (inputType !== "insertText" || !data || isComposing || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** The case's text, with completion, its fault in place, and the buttons that undo and redo. */
export class Editor {
  schema: Schema = {};
  names: Names | undefined;
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private fault: number | undefined;
  /** The gesture that made the last change, and when it began. */
  private last: { readonly gesture: symbol; readonly time: number } | undefined;

  constructor(host: HTMLElement, onChange: (changes: ChangeDesc, typed: boolean) => void) {
    this.extensions = [
      lineNumbers(),
      history(),
      highlightActiveLine(),
      bracketMatching(),
      closeBrackets(),
      yaml(),
      indentation,
      autocompletion({ override: [(context) => complete(context, this.schema, this.names)], icons: false }),
      // Tab is left to move the focus.
      keymap.of([...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
      theme,
      wrapping,
      EditorView.cursorScrollMargin.of({ x: 5, y: FAULT_HEIGHT }),
      EditorView.contentAttributes.of({ "aria-label": "The case, in YAML" }),
      // The page takes dropped files; the editor would paste their text.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.updateListener.of(({ docChanged, changes, transactions }) => {
        if (!docChanged) return;
        const typed = !transactions.some((each) => each.isUserEvent(SET_EVENT));
        if (typed) this.last = undefined;
        this.showUndo();
        onChange(changes, typed);
      }),
    ];
    // In a shadow root the editor's styles need no <style> element, which the page's policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({ root, parent: root });
    byId("undo").onclick = () => undo(this.view);
    byId("redo").onclick = () => redo(this.view);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.fault = this.last = this.names = undefined;
    this.view.setState(EditorState.create({ doc: text.replace(/^\uFEFF/, ""), extensions: this.extensions }));
    this.showUndo();
  }

  /**
   * The changes of one gesture, such as a drag, are one step to undo, however long it pauses.
   * Returns false if the text already reads so.
   */
  replace(changes: readonly Replacement[], gesture = Symbol()): boolean {
    if (changes.every(({ from, to, insert }) => this.view.state.sliceDoc(from, to) === insert)) return false;
    const joined = this.last?.gesture === gesture ? this.last : undefined;
    this.last = joined ?? { gesture, time: Date.now() };
    // The history joins changes that are close in time, so each is given the time at which its gesture began.
    const annotations = [Transaction.time.of(this.last.time), ...(joined ? [] : [isolateHistory.of("before")])];
    this.view.dispatch({ changes, userEvent: SET_EVENT, annotations });
    return true;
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

  private showUndo(): void {
    byId<HTMLButtonElement>("undo").disabled = undoDepth(this.view.state) === 0;
    byId<HTMLButtonElement>("redo").disabled = redoDepth(this.view.state) === 0;
  }
}
