import { TEMPLATES } from "../cases/templates/index.ts";
import { button, byId, make, say } from "./dom.ts";
import { forgetDraft, listDrafts } from "./drafts.ts";
import { Engine } from "./engine.ts";
import { askServer } from "./navigation.ts";
import { drawPicture } from "./pictures.ts";

export interface GalleryHost {
  openTemplate(name: string): void;
  openDraft(id?: string): void;
}

const titleOf = (text: string): string | undefined => /^title: *["']?([^#\n"']*)/m.exec(text)?.[1].trim();

/** The templates, each with a figure of its own solution, and the cases edited in this browser. */
export class Gallery {
  private readonly dialog = byId<HTMLDialogElement>("gallery");
  private readonly engine = new Engine();
  private readonly host: GalleryHost;
  private readonly undrawn = new Map<HTMLElement, string>();

  constructor(host: GalleryHost) {
    this.host = host;
    const cards = TEMPLATES.map(({ name, about, text }) => {
      const thumbnail = make("span", { className: "thumbnail", ariaHidden: "true" });
      this.undrawn.set(thumbnail, text);
      const words = [make("strong", {}, titleOf(text) ?? name), make("span", { className: "hint" }, about)];
      const onclick = (): void => this.choose(() => host.openTemplate(name));
      return make("button", { type: "button", className: "card", name, onclick }, thumbnail, ...words);
    });
    byId("templates").append(...cards);
    byId("served").onclick = () => this.choose(() => host.openDraft());
    this.dialog.onclose = () => this.engine.stop(undefined);
  }

  async open(): Promise<void> {
    this.showDrafts();
    this.dialog.showModal();
    const served = await askServer().catch(() => null);
    say(byId("served"), served ? `Open ${served.name} as it is on the disk` : undefined);
    for (const [thumbnail, text] of this.undrawn) {
      if (!this.dialog.open) return;
      const outcome = await this.engine.call("thumbnail", text);
      if (!outcome) return;
      if ("value" in outcome && outcome.value) drawPicture(thumbnail, outcome.value);
      this.undrawn.delete(thumbnail);
    }
  }

  close(): void {
    this.dialog.close();
  }

  private choose(open: () => void): void {
    this.close();
    open();
  }

  private showDrafts(): void {
    const rows = listDrafts().map((draft) => {
      const when = new Date(draft.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
      const open = (): void => this.choose(() => this.host.openDraft(draft.id));
      const forget = (): void => {
        void forgetDraft(draft);
        this.showDrafts();
      };
      return make(
        "li",
        {},
        button(titleOf(draft.text) || draft.name, open, { className: "link" }),
        make("span", { className: "hint" }, `${draft.name}, ${when}`),
        button("Delete", forget, { className: "quiet", ariaLabel: `Delete ${draft.name} of ${when}` }),
      );
    });
    byId("recent").hidden = rows.length === 0;
    byId("drafts").replaceChildren(...rows);
  }
}
