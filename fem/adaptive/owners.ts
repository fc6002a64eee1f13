import type { Sample } from "../../forms/discretisation.ts";
import { OWNED_SHARE } from "./tuning.ts";

/** Each element's error is the largest that any sample has there. This keeps track of whose it is. */
export class Owners {
  private readonly seen: Float64Array;
  private readonly times: number[] = [];

  /** The estimate raises the entries of `share` as it goes through the samples. */
  constructor(private readonly share: Float64Array) {
    this.seen = new Float64Array(share.length);
  }

  /** To be called after each sample. */
  note({ time }: Sample): void {
    const { share, seen, times } = this;
    for (let k = 0; time !== undefined && k < share.length; k++) if (share[k] > seen[k]) times[k] = time;
    seen.set(share);
  }

  /** The times of the samples that own a notable part of the error. */
  notable(): Set<number> {
    const { seen, times } = this;
    const owned = new Map<number, number>();
    times.forEach((time, k) => void owned.set(time, (owned.get(time) ?? 0) + seen[k]));
    const least = OWNED_SHARE * seen.reduce((sum, part) => sum + part, 0);
    return new Set([...owned].flatMap(([time, part]) => (part > least ? time : [])));
  }
}
