import type { FitResult } from "../api/index.ts";
import { byId, make, save, say, showBlocks, showWarnings } from "./dom.ts";
import { Engine } from "./engine.ts";
import { Pictures } from "./pictures.ts";
import type { Answer, Attachment, Data, Work } from "./protocol.ts";

export interface FitHost {
  work(): Work;
  /** Writes values into the case, and says whether it could. */
  apply(values: readonly (readonly [string, number])[]): boolean;
}

/** The fields of a form that are filled in. Their names are those of the library's options, which checks them. */
function optionsIn(form: HTMLFormElement): Record<string, unknown> {
  const read = (name: string, text: string): unknown => {
    if (name === "table") return Number(text);
    if (name !== "units" && name !== "columns") return text;
    const pairs = text.split(/,(?= *\w+ *=)/).map((pair) => pair.split(/=(.*)/, 2).map((part) => part.trim()));
    return Object.fromEntries(pairs.map(([role, value = ""]) => [role, value]));
  };
  const filled = [...new FormData(form).entries()].map(([name, value]) => [name, String(value).trim()]);
  return Object.fromEntries(filled.filter(([, text]) => text).map(([name, text]) => [name, read(name, text)]));
}

/** Fits the case to a measurement, in a worker of its own so that the sliders stay alive. */
export class Fitting {
  private readonly engine = new Engine();
  private readonly pictures = new Pictures(byId("fit-figures"), this.engine);
  private readonly reading = byId<HTMLFormElement>("reading");
  private readonly form = byId<HTMLFormElement>("fit-form");
  private readonly host: FitHost;
  private file: Attachment | undefined;
  private result: FitResult | undefined;
  private boxes = new Map<string, HTMLInputElement>();

  constructor(host: FitHost) {
    this.host = host;
    this.engine.onProgress = (progress) => say(byId("fit-status"), `Fitting: ${progress}`);
    this.reading.onchange = () => this.read();
    this.reading.onsubmit = (event) => event.preventDefault();
    this.form.onsubmit = (event) => {
      event.preventDefault();
      void this.fit();
    };
    byId("fit-cancel").onclick = () => this.engine.cancel();
    byId("fit-save").onclick = async () => {
      const outcome = this.result && (await this.engine.call("fitArchive", this.result));
      if (outcome && "value" in outcome) save("fit.zip", outcome.value);
    };
    byId("fit-apply").onclick = () => {
      const values = Object.entries(this.result?.parameters ?? {}).map(([name, { value }]) => [name, value] as const);
      const done = host.apply(values);
      say(
        byId("fit-status"),
        done ? "The case now has the fitted values." : "The case no longer has these parameters.",
      );
    };
  }

  offer(names: readonly string[]): void {
    const old = this.boxes;
    if (names.length > 0 && names.join() === [...old.keys()].join()) return;
    this.boxes = new Map(names.map((name) => [name, old.get(name) ?? make("input", { type: "checkbox" })]));
    const labels = [...this.boxes].map(([name, box]) => make("label", { className: "chip" }, box, name));
    const none = 'The case has no parameters. Name the values to fit under "parameters".';
    byId("free").replaceChildren(...(names.length > 0 ? labels : [none]));
  }

  /** Drops the fit, which was of another case, and keeps the measurement. */
  reset(): void {
    if (this.file) void this.read();
  }

  load(file: Attachment): void {
    this.file = file;
    this.reading.reset();
    byId("fit-empty").hidden = true;
    byId("fit-body").hidden = false;
    byId("data-name").textContent = file.name;
    void this.read();
  }

  private data(file: Attachment): Data {
    return { file, options: optionsIn(this.reading) };
  }

  private show({ pictures = [], blocks = [], warnings = [] }: Partial<Answer>, result?: FitResult): void {
    this.result = result;
    this.pictures.show(pictures);
    showBlocks(byId(result ? "fit-numbers" : "understood"), blocks);
    if (!result) byId("fit-numbers").replaceChildren();
    showWarnings(byId(result ? "fit-warnings" : "data-warnings"), warnings);
    if (!result) byId("fit-warnings").replaceChildren();
    byId("fit-apply").hidden = byId("fit-save").hidden = !result;
  }

  private async read(): Promise<void> {
    if (!this.file) return;
    this.engine.cancel();
    const outcome = await this.engine.call("measurement", this.data(this.file));
    if (!outcome) return;
    const problem = "problem" in outcome ? outcome.problem.message : undefined;
    this.show("value" in outcome ? outcome.value : {});
    say(byId("fit-failure"), problem);
    say(byId("fit-status"), undefined);
    if (problem) byId<HTMLDetailsElement>("reading-options").open = true;
  }

  private async fit(): Promise<void> {
    const free = [...this.boxes].filter(([, box]) => box.checked).map(([name]) => name);
    say(byId("fit-failure"), free.length > 0 ? undefined : "No parameter is free. Tick those to fit.");
    if (!this.file || free.length === 0) return;
    const [start, cancel] = [byId<HTMLButtonElement>("fit-start"), byId("fit-cancel")];
    [start.disabled, cancel.hidden] = [true, false];
    say(byId("fit-status"), "Fitting…");
    const options = { ...optionsIn(this.form), free };
    const outcome = await this.engine.call("fit", this.host.work(), this.data(this.file), options);
    [start.disabled, cancel.hidden] = [false, true];
    say(byId("fit-status"), outcome ? undefined : "Cancelled");
    if (outcome && "value" in outcome) this.show(outcome.value, outcome.value.result);
    else say(byId("fit-failure"), outcome?.problem.message);
  }
}
