import type { Attachment, Work } from "./protocol.ts";

/** An edited case. Its text is stored at once, so that it outlives any reload; its files go to IndexedDB. */
export interface Draft {
  readonly id: string;
  readonly name: string;
  readonly text: string;
  readonly files: readonly Omit<Attachment, "blob">[];
  readonly time: number;
}

const PREFIX = "galvafem.draft.";
const MOST_DRAFTS = 40;
const FILES = "files";

const stored = new Set<string>();

function settled<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function withFiles<Value>(use: (store: IDBObjectStore) => IDBRequest<Value>): Promise<Value> {
  const opening = indexedDB.open("galvafem", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(FILES);
  const database = await settled(opening);
  const transaction = database.transaction(FILES, "readwrite");
  const request = use(transaction.objectStore(FILES));
  database.close();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** The newest first. A browser that forbids storage has none. */
export function listDrafts(): Draft[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key): Draft => JSON.parse(localStorage[key]))
      .sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

export function draftText(id: string): string | undefined {
  try {
    return JSON.parse(localStorage[PREFIX + id]).text;
  } catch {
    return undefined;
  }
}

export async function forgetDraft({ id }: Draft): Promise<void> {
  localStorage.removeItem(PREFIX + id);
  const used = new Set(listDrafts().flatMap(({ files }) => files.map((file) => file.id)));
  for (const key of (await withFiles((store) => store.getAllKeys())).map(String)) {
    if (used.has(key)) continue;
    stored.delete(key);
    await withFiles((store) => store.delete(key));
  }
}

/** Rejects if the browser has no room, or forbids storage. */
export async function storeDraft(id: string, { name, text, files }: Work): Promise<void> {
  const isNew = localStorage.getItem(PREFIX + id) === null;
  const draft: Draft = { id, name, text, files: files.map(({ name, id }) => ({ name, id })), time: Date.now() };
  localStorage.setItem(PREFIX + id, JSON.stringify(draft));
  for (const file of files) {
    if (stored.has(file.id)) continue;
    await withFiles((store) => store.put(file.blob, file.id));
    stored.add(file.id);
  }
  if (isNew) for (const old of listDrafts().slice(MOST_DRAFTS)) await forgetDraft(old);
}

/** A file that the browser has lost is left out, and the case then asks for it. */
export async function restoreDraft({ name, text, files }: Draft): Promise<Work> {
  const found: Attachment[] = [];
  for (const file of files) {
    const blob: unknown = await withFiles((store) => store.get(file.id)).catch(() => undefined);
    if (!(blob instanceof Blob)) continue;
    stored.add(file.id);
    found.push({ ...file, blob });
  }
  return { name, text, files: found };
}
