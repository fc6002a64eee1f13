import { Worker } from "node:worker_threads";
import type { Finished, Task } from "./task.ts";

/** The build puts the worker beside the file that this ends up in. */
const WORKER = new URL("./sweep-worker.js", import.meta.url);
/** After a run quicker than this, a thread is sent one more ahead, so that it never waits for the next. */
const QUICK_MS = 200;
/** Left alone, each thread's young heap keeps growing in a long sweep, and gains no speed by it. */
const HEAP = { maxYoungGenerationSizeMb: 12 };

export interface Work {
  /** The next run to solve, if any is left. */
  next(): number | undefined;
  finish(run: Finished): void;
  /** A thread died during this run, as it does when its memory runs out. */
  lose(index: number, cause: Error): void;
}

/** Threads inherit Node's flags, but with --input-type, as in `node -e`, Node refuses to start a worker from a file. */
const FLAGS = process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined;

/** Keeps one thread busy until no run is left, and replaces it if it dies. */
function lane(task: Task, work: Work, threads: Set<Worker>, sent: number[] = []): Promise<void> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(WORKER, { workerData: task, resourceLimits: HEAP, execArgv: FLAGS });
    threads.add(worker);
    let since: number | undefined;
    let cause = new Error("Its thread stopped.");
    worker.on("message", (run: Finished | null) => {
      try {
        if (run) {
          sent.shift();
          work.finish(run);
        } else for (const index of sent) worker.postMessage(index);
        const ahead = since !== undefined && performance.now() - since < QUICK_MS ? 2 : 1;
        since = performance.now();
        while (sent.length < ahead) {
          const index = work.next();
          if (index === undefined) break;
          sent.push(index);
          worker.postMessage(index);
        }
        if (sent.length === 0) resolve();
      } catch (error) {
        reject(error);
      }
    });
    worker.on("error", (error) => {
      cause = error;
    });
    worker.on("exit", () => {
      if (!threads.delete(worker)) return;
      try {
        if (since === undefined) throw cause;
        if (sent.length === 0) return;
        work.lose(sent[0], cause);
        resolve(lane(task, work, threads, sent.slice(1)));
      } catch (error) {
        reject(error);
      }
    });
  });
}

export async function runOnThreads(task: Task, work: Work, count: number): Promise<void> {
  const threads = new Set<Worker>();
  try {
    await Promise.all(Array.from({ length: count }, () => lane(task, work, threads)));
  } finally {
    const running = [...threads];
    threads.clear();
    await Promise.all(running.map((worker) => worker.removeAllListeners("message").terminate()));
  }
}
