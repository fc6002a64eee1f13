import type { Attachment, Reply, Request } from "../protocol.ts";
import { problemOf } from "./problem.ts";
import { createTasks } from "./tasks.ts";

/** Only workers have it, so the page's types do not. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const PROGRESS_MS = 100;
const FILES_KEPT = 8;

const files = new Map<string, Uint8Array>();
let current = 0;
let toldAt = 0;

const reply = (message: Reply): void => postMessage(message);

const tasks = createTasks({
  bytesOf({ id, blob }: Attachment) {
    const bytes = files.get(id) ?? new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
    if (files.size > FILES_KEPT) files.clear();
    files.set(id, bytes);
    return bytes;
  },
  progress(progress) {
    if (performance.now() - toldAt < PROGRESS_MS) return;
    toldAt = performance.now();
    reply({ id: current, progress });
  },
});

self.onmessage = ({ data: { id, task, inputs } }: MessageEvent<Request>) => {
  [current, toldAt] = [id, performance.now()];
  try {
    reply({ id, value: Reflect.apply(tasks[task], tasks, inputs) });
  } catch (error) {
    reply({ id, problem: problemOf(error) });
  }
};
