import { TEMPLATES } from "../cases/templates/index.ts";
import { quote, suggest } from "../io/suggest.ts";
import { notify, uniqueId } from "./dom.ts";
import type { Draft, Drafts } from "./drafts.ts";
import { runOnce } from "./engine.ts";
import { isLink, readLink } from "./link.ts";
import { missingFrom } from "./paths.ts";
import type { Served, Work } from "./protocol.ts";

const TEMPLATE = "#template=";
export const BLANK = "blank";
const BLANK_CASE = "# Write your case here. Ctrl+Space lists the keys that fit.\n";

function templateNamed(name: string): Work {
  if (name === BLANK) return { name: "case.yaml", text: BLANK_CASE, files: [] };
  const template = TEMPLATES.find((each) => each.name === name);
  if (template) return { name: `${name}.yaml`, text: template.text, files: [] };
  const names = TEMPLATES.map((each) => each.name);
  throw new Error(`There is no template ${quote(name)}. ${suggest(name, names, "templates", 4)}`);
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

/** What an entry of the history stands for. */
interface Found {
  readonly work?: Work;
  readonly draft?: Draft;
  readonly notice?: string;
}

async function linkedCase(fragment: string): Promise<Found> {
  const shared = await readLink(fragment);
  const work = { ...shared, files: shared.files.map((file) => ({ ...file, id: uniqueId() })) };
  // The case opens even if the worker does not start.
  const missing = missingFrom(work.files, await runOnce("needs", work.text).catch(() => [])).join(", ");
  const notice = `This link lacks ${missing}. Ask its sender for what is missing, and drop it on the page.`;
  return missing ? { work, notice } : { work };
}

const sameVersion = (a: Draft, b: Draft): boolean => a.time === b.time && a.text === b.text && a.name === b.name;

/**
 * Ties the case to the tab's history. An entry stands for a template, a link or the served case until it is edited,
 * and from then on for a draft, so that a reload and the Back button both keep the edits.
 */
export class Navigation {
  /** Counts the entries visited. While one is loading, the page still shows the case of an earlier visit. */
  private visits = 0;
  private shownVisit = 0;
  /** The draft of the case that is shown, as this tab last saw it. */
  private draft: Draft | undefined;

  constructor(
    private readonly drafts: Drafts,
    private readonly show: (work: Work) => void,
  ) {
    addEventListener("popstate", () => void this.arrive());
  }

  /** Opens what the entry stands for. Returns false if that is nothing, so that the first template is shown. */
  async arrive(): Promise<boolean> {
    const visit = ++this.visits;
    notify(undefined);
    const { work, draft, notice } = await this.find().catch(
      (error: Error): Found => ({ notice: `${error.message} A template is shown in its place.` }),
    );
    if (visit !== this.visits) return true;
    [this.shownVisit, this.draft] = [visit, draft];
    notify(notice);
    this.show(work ?? templateNamed(TEMPLATES[0].name));
    return work !== undefined || notice !== undefined;
  }

  openTemplate(name: string): void {
    history.pushState(null, "", TEMPLATE + name);
    void this.arrive();
  }

  /** Opens a draft or, if none is given, the served case as it is on the disk. */
  openDraft(draft?: string): void {
    history.pushState({ draft }, "", location.pathname);
    void this.arrive();
  }

  /** Opens a case from the user's disk. Opening the same unedited file again reuses its draft. */
  openNew(work: Work): void {
    const isTwin = ({ unedited, deleted, name, text }: Draft): boolean =>
      unedited === true && !deleted && name === work.name && text === work.text;
    this.shownVisit = ++this.visits;
    this.draft = this.drafts.store(this.drafts.list().find(isTwin)?.id ?? uniqueId(), work, true);
    history.pushState({ draft: this.draft.id }, "", location.pathname);
    this.show(work);
  }

  /** Stores an edit of the case that is shown. A draft that was changed or deleted meanwhile is left as it is. */
  keep(work: Work): void {
    const stored = this.draft && this.drafts.find(this.draft.id);
    const changed = stored && this.draft && !sameVersion(stored, this.draft);
    if (changed) notify("Another tab has changed this case. Templates lists its version and yours.");
    const own = stored && !changed && !stored.deleted ? stored.id : undefined;
    this.draft = this.drafts.store(own ?? uniqueId(), work, false);
    if (!own && this.shownVisit === this.visits) history.replaceState({ draft: this.draft.id }, "", location.pathname);
  }

  private async find(): Promise<Found> {
    const { hash } = location;
    if (history.state?.draft) {
      const draft = this.drafts.find(history.state.draft);
      if (!draft) throw new Error("This browser does not have the case that was here any more.");
      if (draft.deleted) throw new Error(`${draft.name} was deleted, and can be brought back under Templates.`);
      return { draft, work: await this.drafts.restore(draft) };
    }
    if (isLink(hash)) return linkedCase(hash);
    return { work: hash.startsWith(TEMPLATE) ? templateNamed(hash.slice(TEMPLATE.length)) : await servedCase() };
  }
}
