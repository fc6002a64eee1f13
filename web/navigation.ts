import { TEMPLATES } from "../cases/templates/index.ts";
import { notify, uniqueId } from "./dom.ts";
import { draftText, listDrafts, restoreDraft, storeDraft } from "./drafts.ts";
import { isLink, readLink } from "./link.ts";
import type { Served, Work } from "./protocol.ts";

const TEMPLATE = "#template=";

function templateAt(fragment: string): Work | undefined {
  const template = TEMPLATES.find(({ name }) => fragment === TEMPLATE + name);
  return template && { name: `${template.name}.yaml`, text: template.text, files: [] };
}

/** The case that `galvafem serve` was given. The static folder has null in its place. */
export async function askServer(): Promise<Served | null> {
  const response = await fetch("case.json");
  if (response.status === 500) throw new Error(await response.text());
  return response.ok ? response.json() : null;
}

async function servedCase(): Promise<Work | undefined> {
  const served = await askServer();
  if (!served) return undefined;
  const files = served.files.map(async (name, k) => {
    const file = await fetch(`case/${k}`);
    return file.ok ? [{ name, id: uniqueId(), blob: await file.blob() }] : [];
  });
  return { name: served.name, text: served.text, files: (await Promise.all(files)).flat() };
}

/**
 * Ties the case to the tab's history. An entry stands for a template, a link or the served case until it is edited,
 * and from then on for a draft, so that a reload and the Back button both keep the edits.
 */
export class Navigation {
  private readonly show: (work: Work) => void;
  private visits = 0;
  /** The draft's text as this tab last saw it. */
  private seen: string | undefined;

  constructor(show: (work: Work) => void) {
    this.show = show;
    addEventListener("popstate", () => void this.arrive());
  }

  /** Opens what the entry stands for. Returns false if that is nothing, so that the first template is shown. */
  async arrive(): Promise<boolean> {
    const visit = ++this.visits;
    notify(undefined);
    const work = await this.find().catch((error: Error) =>
      notify(`${error.message} A template is shown in its place.`),
    );
    if (visit === this.visits) this.show(work ?? { ...TEMPLATES[0], name: `${TEMPLATES[0].name}.yaml`, files: [] });
    return Boolean(work) || location.hash !== "";
  }

  openTemplate(name: string): void {
    history.pushState(null, "", TEMPLATE + name);
    void this.arrive();
  }

  /** Without a draft, the served case as it is on the disk. */
  openDraft(draft?: string): void {
    history.pushState({ draft }, "", location.pathname);
    void this.arrive();
  }

  openNew(work: Work): void {
    this.visits++;
    history.pushState(null, "", location.pathname);
    this.show(work);
    this.keep(work);
  }

  keep(work: Work): void {
    // A draft that another tab has changed is left to that tab.
    const taken = (draftText(history.state?.draft) ?? this.seen) !== this.seen;
    if (taken || !history.state?.draft) history.replaceState({ draft: uniqueId() }, "", location.pathname);
    const stored = storeDraft(history.state.draft, work);
    this.seen = draftText(history.state.draft);
    stored.then(
      () => {
        window.onbeforeunload = null;
      },
      () => {
        window.onbeforeunload = (event) => event.preventDefault();
        notify(
          "This browser has no room to keep your edits, or does not allow it. Download the case before you leave.",
        );
      },
    );
  }

  private async find(): Promise<Work | undefined> {
    const draft = listDrafts().find(({ id }) => id === history.state?.draft);
    this.seen = draft?.text;
    if (draft) return restoreDraft(draft);
    if (!isLink(location.hash)) return templateAt(location.hash) ?? servedCase();
    const shared = await readLink(location.hash);
    return { ...shared, files: shared.files.map((file) => ({ ...file, id: uniqueId() })) };
  }
}
