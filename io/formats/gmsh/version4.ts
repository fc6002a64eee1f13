import type { Cursor } from "./cursor.ts";
import { Block, checkElementCount, shapeOf } from "./elements.ts";
import type { Nodes } from "./nodes.ts";

/** The physical tags of each entity, by `tagKey`. */
export type Entities = Map<string, readonly number[]>;

/** Tags are unique only within a dimension. */
export function tagKey(dimension: number, tag: number): string {
  return `${dimension} ${tag}`;
}

function readTags(cursor: Cursor, perEntry = 1): number[] {
  const tags: number[] = [];
  // The sign of a tag is only an orientation.
  for (let left = perEntry * cursor.size(); left > 0; left--) tags.push(Math.abs(cursor.integer()));
  return tags;
}

/** `$Entities` or `$PartitionedEntities` of MSH 4.1. */
export function readEntities(cursor: Cursor, entities: Entities, partitioned: boolean): void {
  cursor.startData();
  if (partitioned) {
    cursor.size();
    readTags(cursor, 2);
  }
  const counts = [cursor.size(), cursor.size(), cursor.size(), cursor.size()];
  for (const [dimension, count] of counts.entries()) {
    for (let i = 0; i < count; i++) {
      const tag = cursor.integer();
      const parentDimension = partitioned ? cursor.integer() : dimension;
      if (partitioned) {
        cursor.integer();
        readTags(cursor);
      }
      for (let k = dimension === 0 ? 3 : 6; k > 0; k--) cursor.skipReal();
      const groups = readTags(cursor);
      if (dimension > 0) readTags(cursor);
      // A cut between partitions carries the groups of the surface that it cuts.
      entities.set(tagKey(dimension, tag), parentDimension === dimension ? groups : []);
    }
  }
}

function readCounts(cursor: Cursor): { blocks: number; total: number } {
  cursor.startData();
  const [blocks, total] = [cursor.size(), cursor.size(), cursor.size(), cursor.size()];
  return { blocks, total };
}

export function readNodes4(cursor: Cursor, nodes: Nodes): void {
  const { blocks, total } = readCounts(cursor);
  nodes.reserve(total);
  for (let block = 0; block < blocks; block++) {
    const [dimension, , parametric, count] = [cursor.integer(), cursor.integer(), cursor.integer(), cursor.size()];
    const first = nodes.count;
    for (let i = 0; i < count; i++) nodes.add(cursor.size());
    for (let i = 0; i < count; i++) {
      nodes.readPosition(first + i);
      for (let k = parametric ? dimension : 0; k > 0; k--) cursor.skipReal();
    }
  }
}

export function readElements4(cursor: Cursor, nodes: Nodes, entities: Entities): Block[] {
  const { blocks, total } = readCounts(cursor);
  checkElementCount(total, cursor);
  const read: Block[] = [];
  let done = 0;
  for (let index = 0; index < blocks; index++) {
    const entity = tagKey(cursor.integer(), cursor.integer());
    const block = new Block(shapeOf(cursor.integer(), cursor), entities.get(entity) ?? []);
    const count = cursor.size();
    done = checkElementCount(done + count, cursor);
    for (let i = 0; i < count; i++) {
      cursor.size();
      for (let k = 0; k < block.shape.nodes; k++) block.push(nodes.indexOf(cursor.size()));
    }
    read.push(block);
  }
  return read;
}
