import { keepOnlyBlobs, readBlob, writeBlob } from "./blobs.ts";
import type { Attachment, Work } from "./protocol.ts";

/** A case as the browser keeps it. Its text goes to localStorage, which takes it at once; its files go to IndexedDB. */
export interface Draft {
  readonly id: string;
  readonly name: string;
  readonly text: string;
  readonly files: readonly Omit<Attachment, "blob">[];
  readonly time: number;
  /** It was opened from a file and has not been edited, so the disk has all of it. */
  readonly unedited?: boolean;
  /** It can be brought back until it is erased. */
  readonly deleted?: boolean;
}

const PREFIX = "galvafem.draft.";
/** Only unedited drafts are ever dropped unasked. */
const MOST_UNEDITED = 10;

function readStored(id: string): Draft | undefined {
  try {
    const draft: Draft = JSON.parse(localStorage[PREFIX + id]);
    return typeof draft.text === "string" && Array.isArray(draft.files) ? draft : undefined;
  } catch {
    return undefined;
  }
}

function storedIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

/** The drafts of this browser. What it refuses to store is held in memory, and offered to it again at each change. */
export class Drafts {
  private readonly unstored = new Map<string, Draft>();
  private readonly unstoredFiles = new Map<string, Blob>();
  private writing = Promise.resolve();

  /** `onStored` is told after each change whether the browser has taken everything. */
  constructor(private readonly onStored: (complete: boolean) => void) {}

  /** Whether leaving the page now would lose something. */
  get atRisk(): boolean {
    return this.unstoredFiles.size > 0 || [...this.unstored.values()].some(({ deleted }) => !deleted);
  }

  find(id: string): Draft | undefined {
    return this.unstored.get(id) ?? readStored(id);
  }

  /** The newest first. */
  list(): Draft[] {
    const ids = new Set([...storedIds(), ...this.unstored.keys()]);
    return [...ids].flatMap((id) => this.find(id) ?? []).sort((a, b) => b.time - a.time);
  }

  store(id: string, { name, text, files }: Work, unedited: boolean): Draft {
    const held = this.find(id)?.files ?? [];
    const added = files.filter((file) => !held.some((other) => other.id === file.id));
    for (const file of added) this.unstoredFiles.set(file.id, file.blob);
    const draft = { id, name, text, files: files.map(({ name, id }) => ({ name, id })), time: Date.now(), unedited };
    this.unstored.set(id, draft);
    const spare = unedited ? this.list().filter((each) => each.unedited && !each.deleted) : [];
    const dropped = spare.slice(MOST_UNEDITED);
    if (dropped.length > 0 || held.length + added.length > files.length) this.erase(dropped);
    else this.flush();
    return draft;
  }

  setDeleted(id: string, deleted: boolean): void {
    const draft = this.find(id);
    if (draft) this.unstored.set(id, { ...draft, deleted });
    this.flush();
  }

  /** Removes drafts for good, and every file that no draft holds any more. */
  erase(drafts: readonly Draft[]): void {
    for (const { id } of drafts) {
      this.unstored.delete(id);
      if (readStored(id)) localStorage.removeItem(PREFIX + id);
    }
    const used = this.filesInUse();
    for (const id of this.unstoredFiles.keys()) if (!used.has(id)) this.unstoredFiles.delete(id);
    // Should this fail, the files only take up room until the next time.
    this.writing = this.writing.then(() => keepOnlyBlobs(() => this.filesInUse())).catch(() => undefined);
    this.flush();
  }

  /** A file that the browser has lost is left out, and the case then asks for it. */
  async restore({ name, text, files }: Draft): Promise<Work> {
    const found = files.map(async (file) => {
      const blob = this.unstoredFiles.get(file.id) ?? (await readBlob(file.id));
      return blob ? [{ ...file, blob }] : [];
    });
    return { name, text, files: (await Promise.all(found)).flat() };
  }

  private filesInUse(): Set<string> {
    // The stored version of a draft keeps its files until the newer one in memory has taken its place.
    const drafts = [...storedIds().flatMap((id) => readStored(id) ?? []), ...this.unstored.values()];
    return new Set(drafts.flatMap(({ files }) => files.map(({ id }) => id)));
  }

  private flush(): void {
    for (const [id, draft] of this.unstored) {
      try {
        localStorage.setItem(PREFIX + id, JSON.stringify(draft));
        this.unstored.delete(id);
      } catch {
        // The draft stays in memory, and onStored reports it.
      }
    }
    const written = this.writing.then(async () => {
      for (const [id, blob] of this.unstoredFiles) {
        await writeBlob(id, blob).then(
          () => this.unstoredFiles.delete(id),
          () => undefined,
        );
      }
      if (this.writing === written) this.onStored(!this.atRisk);
    });
    this.writing = written;
  }
}
