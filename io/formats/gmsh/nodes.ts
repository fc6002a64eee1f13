import { LIMITS } from "../../../base/limits.ts";
import type { Cursor } from "./cursor.ts";

/** Second-order elements have about two nodes for each triangle. */
const MOST_NODES = 3 * LIMITS.triangles;
/** The shortest way to write a node is `1 0 0 0` and a line ending. */
const LEAST_NODE_BYTES = 8;

/** The nodes of a mesh file, found by their tags, which may be sparse and in any order. */
export class Nodes {
  coordinates = new Float64Array(0);
  count = 0;
  private capacity = 0;
  /** One more than the index of each small tag. */
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();

  constructor(private readonly cursor: Cursor) {}

  reserve(more: number): void {
    const capacity = this.count + more;
    if (capacity > MOST_NODES) {
      this.cursor.fail(`The mesh declares ${capacity} nodes, past the limit of ${MOST_NODES}. Save a coarser mesh.`);
    }
    if (more * LEAST_NODE_BYTES > this.cursor.remaining) this.cursor.cutOff();
    const coordinates = new Float64Array(3 * capacity);
    coordinates.set(this.coordinates.subarray(0, 3 * this.count));
    this.coordinates = coordinates;
    this.capacity = capacity;
    if (this.count === 0) this.dense = new Int32Array(2 * capacity + 1024);
  }

  /** Returns the new node's index. */
  add(tag: number): number {
    const { cursor, dense } = this;
    if (this.count === this.capacity) cursor.fail("There are more nodes than $Nodes declares. Save the mesh again.");
    if (this.find(tag) >= 0) cursor.fail(`Node ${tag} is listed twice. Save the mesh again.`);
    if (tag >= 0 && tag < dense.length) dense[tag] = this.count + 1;
    else this.sparse.set(tag, this.count);
    return this.count++;
  }

  readPosition(index: number): void {
    for (let k = 0; k < 3; k++) {
      const value = this.cursor.real();
      if (!Number.isFinite(value))
        this.cursor.fail("A node's coordinate is not a finite number. Mesh the geometry again.");
      this.coordinates[3 * index + k] = value;
    }
  }

  indexOf(tag: number): number {
    const index = this.find(tag);
    if (index >= 0) return index;
    return this.cursor.fail(`An element uses node ${tag}, which $Nodes does not list. Save the mesh again.`);
  }

  private find(tag: number): number {
    return tag >= 0 && tag < this.dense.length ? this.dense[tag] - 1 : (this.sparse.get(tag) ?? -1);
  }
}
