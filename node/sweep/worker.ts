// The entry of a sweep's worker threads. It is sent the numbers of runs, and answers each in turn.
import { parentPort, workerData } from "node:worker_threads";
import { gaugeMemory } from "../memory.ts";
import { finished, openTask } from "./task.ts";

gaugeMemory();
const sweep = openTask(workerData);
parentPort?.on("message", (index: number) => parentPort?.postMessage(finished(index, sweep.run(index))));
parentPort?.postMessage(null);
