import { cached } from "../base/cached.ts";

/**
 * Lets a solve start from the refinement and solution of the one before, when only values such as kinetics, drives or
 * dimensions have changed. Pass one `new Memory()` to all of them. Results then depend on that order, within their tolerance.
 */
export class Memory {
  /** This brand stops other objects from matching the type. What is remembered is kept apart, in slots. */
  declare private readonly memory: never;
}

/** A memory for solves that have nothing to do with one another. It is not used where it could choose among steady states. */
export class IndependentMemory extends Memory {}

const contents = new WeakMap<Memory, Map<Slot<unknown>, unknown>>();

/** The place in every memory for one kind of thing. */
export class Slot<Value> {
  /** Takes the value out, so that a solve which is cut short leaves nothing half changed behind. */
  take(memory: Memory | undefined): Value | undefined {
    const slots = memory && contents.get(memory);
    const value = slots?.get(this);
    slots?.delete(this);
    return value as Value | undefined;
  }

  put(memory: Memory | undefined, value: Value): void {
    if (memory) cached(contents, memory, () => new Map()).set(this, value);
  }
}

/** Runs a solve. If it fails in a way that what was remembered may have caused, it is run again with nothing remembered. */
export function orAfresh<Result>(
  memory: Memory | undefined,
  solve: () => Result,
  mayBeItsFault: (error: unknown) => boolean,
): Result {
  if (!memory || !contents.get(memory)?.size) return solve();
  try {
    return solve();
  } catch (error) {
    if (!mayBeItsFault(error)) throw error;
    contents.delete(memory);
    return solve();
  }
}
