// The entry of a sweep's worker threads. It is sent the numbers of runs, and answers each in turn.
import { parentPort, workerData } from "node:worker_threads";
import { finished, openTask } from "./task.ts";

const sweep = openTask(workerData);
parentPort?.on("message", (index: number) => parentPort?.postMessage(finished(index, sweep.run(index))));
parentPort?.postMessage(null);
