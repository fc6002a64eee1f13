/** A priority queue for small integer scores. Among equals, the latest comes out first. */
export class BucketQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The previous item in the bucket, or the complement of the score for its first. */
  private readonly previous: Int32Array;
  /** Its one entry is a score below which all buckets are empty. */
  private readonly lowest: Int32Array;

  constructor(items: number, highestScore: number, list: (length: number) => Int32Array) {
    this.head = list(highestScore + 1).fill(-1);
    this.next = list(items);
    this.previous = list(items);
    this.lowest = list(1);
  }

  insert(item: number, score: number): void {
    const bucket = Math.min(score, this.head.length - 1);
    const first = this.head[bucket];
    this.next[item] = first;
    this.previous[item] = ~bucket;
    if (first >= 0) this.previous[first] = item;
    this.head[bucket] = item;
    if (bucket < this.lowest[0]) this.lowest[0] = bucket;
  }

  remove(item: number): void {
    const before = this.previous[item];
    const after = this.next[item];
    if (before < 0) this.head[~before] = after;
    else this.next[before] = after;
    if (after >= 0) this.previous[after] = before;
  }

  /** Removes and returns an item of the lowest score, or -1 if there is none within `highest`. */
  pop(highest: number): number {
    const { head } = this;
    let lowest = this.lowest[0];
    const last = Math.min(highest, head.length - 1);
    while (lowest <= last && head[lowest] < 0) lowest++;
    this.lowest[0] = lowest;
    if (lowest > last) return -1;
    const item = head[lowest];
    this.remove(item);
    return item;
  }
}
