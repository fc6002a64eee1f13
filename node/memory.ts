import { freemem } from "node:os";
import { setMemoryGauge } from "../base/memory.ts";

/** Lets solves see the machine's memory, or a container's. What the process holds already can be used again. */
export function gaugeMemory(): void {
  // On macOS, the file cache does not count as free, though it gives way.
  if (process.platform === "darwin") return;
  setMemoryGauge(() => (process.availableMemory?.() ?? freemem()) + process.memoryUsage.rss());
}
