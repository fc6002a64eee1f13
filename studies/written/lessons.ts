// A user's integrand is a closed box. Whether it reads the time or the position, and whether its Jacobian is right, shows
// only as it is called. Trial calls find out most of that before a solve. If the solve shows more, it starts again.

import type { Layer } from "../../forms/terms.ts";

class Relearned extends Error {}

/** What has been found out about some integrands. */
export class Lessons {
  private readonly facts = new Set<string>();
  /** The thin layers that solutions have shown, each by the place of the term whose edges it lines. */
  readonly layers = new Map<number, Layer>();
  /** A solve is under way that relies on the facts so far. */
  isReliedOn = false;

  has(fact: string): boolean {
    return this.facts.has(fact);
  }

  learn(fact: string): void {
    if (this.facts.has(fact)) return;
    this.facts.add(fact);
    if (this.isReliedOn) throw new Relearned();
  }

  learnLayers(found: readonly (readonly [number, Layer])[]): void {
    for (const [k, layer] of found) this.layers.set(k, layer);
    if (found.length > 0) throw new Relearned();
  }

  /** Repeats some work until it shows nothing new. Each fact is learned once and layers only get thinner, so that ends. */
  settle<Result>(work: () => Result): Result {
    for (;;) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof Relearned)) throw error;
      } finally {
        this.isReliedOn = false;
      }
    }
  }
}
