/** A priority queue for small integer scores. Among equals, the latest comes out first. */
export class BucketQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The previous item in the bucket, or the complement of the score for its first. */
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(items: number, highestScore: number) {
    this.head = new Int32Array(highestScore + 1).fill(-1);
    this.next = new Int32Array(items);
    this.previous = new Int32Array(items);
  }

  insert(item: number, score: number): void {
    const bucket = Math.min(score, this.head.length - 1);
    const first = this.head[bucket];
    this.next[item] = first;
    this.previous[item] = ~bucket;
    if (first >= 0) this.previous[first] = item;
    this.head[bucket] = item;
    if (bucket < this.lowest) this.lowest = bucket;
  }

  remove(item: number): void {
    const before = this.previous[item];
    const after = this.next[item];
    if (before < 0) this.head[~before] = after;
    else this.next[before] = after;
    if (after >= 0) this.previous[after] = before;
  }

  /** Removes and returns an item of the lowest score, or -1 if there is none. */
  pop(): number {
    const { head } = this;
    while (this.lowest < head.length && head[this.lowest] < 0) this.lowest++;
    if (this.lowest === head.length) return -1;
    const item = head[this.lowest];
    this.remove(item);
    return item;
  }
}
