/** The drafts' files, by id, in IndexedDB. */

const FILES = "files";

/** Runs one transaction. Rejects if the browser has no room, or forbids storage. */
async function withFiles<Value>(
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => IDBRequest<Value>,
): Promise<Value> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open("galvafem", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(FILES);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });

  const transaction = database.transaction(FILES, mode);
  const request = use(transaction.objectStore(FILES));
  database.close();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export async function readBlob(id: string): Promise<Blob | undefined> {
  const blob: unknown = await withFiles("readonly", (store) => store.get(id)).catch(() => undefined);
  return blob instanceof Blob ? blob : undefined;
}

export async function writeBlob(id: string, blob: Blob): Promise<void> {
  await withFiles("readwrite", (store) => store.put(blob, id));
}

/** `idsInUse` is asked within the transaction, so that a file which another tab has just stored is spared. */
export async function keepOnlyBlobs(idsInUse: () => ReadonlySet<string>): Promise<void> {
  await withFiles("readwrite", (store) => {
    const request = store.getAllKeys();
    request.onsuccess = () => {
      const used = idsInUse();
      for (const id of request.result) if (!used.has(String(id))) store.delete(id);
    };
    return request;
  });
}
