import { button, byId, make, say } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Engine } from "./engine.ts";
import { Fitting } from "./fitting.ts";
import { findFile } from "./paths.ts";
import { Pictures } from "./pictures.ts";
import type { Attachment, Outline, Work } from "./protocol.ts";
import { Results } from "./results.ts";
import { Sliders } from "./sliders.ts";

/** Pauses in the typing after which the case is checked, and then solved. */
const CHECK_MS = 120;
const SOLVE_MS = 300;

/** Keeps the drawing, the sliders and the results in step with the case's text. */
export class Workbench {
  work: Work = { name: "", text: "", files: [] };
  readonly fitting: Fitting;
  /** Checks and draws, so that the drawing follows the typing even during a long solve. */
  private readonly checker = new Engine();
  private readonly editor: Editor;
  private readonly sliders = new Sliders((replacements) => this.editor.replace(replacements));
  private readonly drawing = new Pictures(byId("drawing"), this.checker);
  private readonly results = new Results();
  private readonly onEdit: (work: Work) => void;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private redraw: ReturnType<typeof setTimeout> | undefined;
  /** Whether the text was typed, and is to be solved once it has been found sound. */
  private unsolved = false;
  private opened = 0;

  constructor(onEdit: (work: Work) => void) {
    this.onEdit = onEdit;
    this.editor = new Editor(byId("editor"), (changes, typed) => {
      this.sliders.follow(changes);
      this.edit({ text: this.editor.text }, typed);
    });
    this.fitting = new Fitting({ work: () => this.work, apply: (values) => this.sliders.apply(values) });
    byId("problem").onclick = () => this.editor.goToFault();
    byId("to-editor").onclick = () => byId("source").scrollIntoView();
    byId("solve").onclick = () => this.solve();
  }

  open(work: Work): void {
    this.opened++;
    this.editor.open(work.text);
    this.work = { ...work, text: this.editor.text };
    byId("case-name").textContent = work.name;
    say(byId("problem"), undefined);
    this.sliders.show([]);
    this.drawing.show([]);
    this.results.clear();
    this.fitting.reset();
    this.solve();
  }

  attach(added: readonly Attachment[]): void {
    const kept = this.work.files.filter(({ name }) => !findFile(added, name));
    this.edit({ files: [...kept, ...added] }, false);
  }

  solve(): void {
    clearTimeout(this.timer);
    this.unsolved = false;
    this.results.solve(this.work);
    this.check();
  }

  private edit(change: Partial<Work>, typed: boolean): void {
    this.work = { ...this.work, ...change };
    this.unsolved = typed;
    clearTimeout(this.timer);
    if (typed) {
      this.results.hold("Edited");
      this.timer = setTimeout(() => this.check(), CHECK_MS);
    } else {
      this.results.solve(this.work);
      // Under a slider the answer comes first, and the drawing follows a few times a second.
      this.redraw ??= setTimeout(() => {
        this.redraw = undefined;
        this.check();
      }, CHECK_MS);
    }
    this.fitting.refresh();
    this.onEdit(this.work);
  }

  private check(): void {
    const { work, opened } = this;
    this.checker.latest(async () => {
      const outcome = await this.checker.call("outline", work);
      if (!outcome || opened !== this.opened) return;
      const outline: Outline = "value" in outcome ? outcome.value : outcome;
      if (outline.picture) this.drawing.show([outline.picture]);
      if (work !== this.work) return;
      this.show(outline);
      if (outline.problem) this.results.hold("The case has a mistake");
      else if (this.unsolved) {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.results.solve(work), SOLVE_MS - CHECK_MS);
      }
      if (this.editor.schema.anyOf) return;
      const schema = await this.checker.call("schema");
      if (schema && "value" in schema) this.editor.schema = schema.value;
    });
  }

  private show({ title, knobs, names, picture, problem, needs }: Outline): void {
    document.title = `${title ?? this.work.name} – galvafem`;
    this.editor.names = names ?? this.editor.names;
    this.editor.mark(problem);
    say(byId("problem"), problem && (problem.line ? `Line ${problem.line}: ${problem.message}` : problem.message));
    byId("drawing").classList.toggle("stale", !picture);
    this.sliders.show(knobs);
    if (knobs) this.fitting.offer(knobs);
    if (needs) this.showFiles(needs);
  }

  private showFiles(needs: readonly string[]): void {
    const { files } = this.work;
    const held = files.map((file) => {
      const remove = (): void => this.edit({ files: files.filter((other) => other !== file) }, false);
      const properties = { className: "quiet", ariaLabel: `Remove ${file.name}` };
      return make("li", {}, make("span", {}, file.name), button("Remove", remove, properties));
    });
    const missing = needs
      .filter((path) => !findFile(files, path))
      .map((path) => make("li", { className: "missing" }, `${path} is missing: drop it on the page`));
    byId("files").replaceChildren(...held, ...missing);
    byId("files-section").hidden = held.length + missing.length === 0;
  }
}
