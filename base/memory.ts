import { SolveError } from "./errors.ts";
import { formatQuantity } from "./format.ts";
import { LIMITS } from "./limits.ts";

/** Below this many bytes the free memory is not checked, since any machine has that much. */
const UNCHECKED_BYTES = 2 ** 26;

let room: () => number = () => Number.POSITIVE_INFINITY;

export const SMALLER_SOLVE =
  "Ask for a looser tolerance, or use fewer species, probes or corners, or a coarser mesh or image.";

/** Tells the engine how to find the bytes that this process may grow to. Without that, only the fixed limit holds. */
export function setMemoryGauge(gauge: () => number): void {
  room = gauge;
}

/** Throws before a solve allocates more than there is room for. `bytes` is about all that it would then hold. */
export function checkMemory(bytes: number, unknowns: number): void {
  if (bytes < UNCHECKED_BYTES) return;
  const most = Math.min(LIMITS.solveBytes, room());
  if (bytes <= most) return;
  const [needed, had] = [bytes, most].map((size) => formatQuantity(size, "B", 2));
  const limit = most < LIMITS.solveBytes ? `only ${had} is free` : `the limit is ${had}`;
  throw new SolveError(
    `The solve would need about ${needed} of memory for ${unknowns} unknowns, and ${limit}. ${SMALLER_SOLVE}`,
  );
}
