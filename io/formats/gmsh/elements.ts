import { LIMITS } from "../../../base/limits.ts";
import type { FaceKind } from "../../../mesh/elements.ts";
import type { Cursor } from "./cursor.ts";

export interface Shape {
  readonly dimension: 0 | 1 | 2;
  readonly nodes: number;
  readonly corners: number;
  readonly face?: FaceKind;
}

/** By Gmsh's element type. */
const SHAPES = new Map<number, Shape>([
  [15, { dimension: 0, nodes: 1, corners: 1 }],
  [1, { dimension: 1, nodes: 2, corners: 2 }],
  [8, { dimension: 1, nodes: 3, corners: 2 }],
  [2, { dimension: 2, nodes: 3, corners: 3, face: "triangle3" }],
  [9, { dimension: 2, nodes: 6, corners: 3, face: "triangle6" }],
  [3, { dimension: 2, nodes: 4, corners: 4, face: "quad4" }],
  [16, { dimension: 2, nodes: 8, corners: 4, face: "quad8" }],
  [10, { dimension: 2, nodes: 9, corners: 4, face: "quad9" }],
]);
const SOLID_TYPES = new Set([4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93]);

export const FLAT_MESH_FIX = "Mesh a flat cross-section of the cell instead (gmsh -2).";

export function shapeOf(type: number, cursor: Cursor): Shape {
  const shape = SHAPES.get(type);
  if (shape) return shape;
  if (SOLID_TYPES.has(type)) cursor.fail(`This is a 3-D mesh: it has volume elements (type ${type}). ${FLAT_MESH_FIX}`);
  const kind = type >= 20 && type <= 66 ? "is of order 3 or higher" : "is not a line, a triangle or a quadrilateral";
  return cursor.fail(`Element type ${type} ${kind}. Save a mesh of order 1 or 2 (gmsh -2 -order 2).`);
}

/** Elements of one shape in the same physical groups. */
export class Block {
  length = 0;
  private data = new Int32Array(16);

  constructor(
    readonly shape: Shape,
    /** Physical tags. */
    readonly groups: readonly number[],
  ) {}

  get nodes(): Int32Array {
    return this.data.subarray(0, this.length);
  }

  push(node: number): void {
    if (this.length === this.data.length) {
      const data = new Int32Array(2 * this.length);
      data.set(this.data);
      this.data = data;
    }
    this.data[this.length++] = node;
  }
}

/** Refuses a declared number of elements that no mesh within the limits has. */
export function checkElementCount(count: number, cursor: Cursor): number {
  if (count <= LIMITS.triangles) return count;
  return cursor.fail(
    `The mesh declares ${count} elements, past the limit of ${LIMITS.triangles}. Save a coarser mesh.`,
  );
}

/** For each element of `nodes`, the first one that has the same corners. */
function firstCopies(nodes: Int32Array, { nodes: width, corners }: Shape): Int32Array {
  const first = new Int32Array(nodes.length / width);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * first.length + 2))).fill(-1);
  const sameCorners = (a: number, b: number): boolean => {
    let shared = 0;
    for (let i = 0; i < corners; i++) {
      for (let j = 0; j < corners; j++) if (nodes[a * width + i] === nodes[b * width + j]) shared++;
    }
    return shared === corners;
  };
  for (let element = 0; element < first.length; element++) {
    let hash = 0;
    for (let k = 0; k < corners; k++) {
      const mixed = Math.imul(nodes[element * width + k] + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
    let slot = (hash ^ (hash >>> 16)) & (table.length - 1);
    while (table[slot] >= 0 && !sameCorners(table[slot], element)) slot = (slot + 1) & (table.length - 1);
    if (table[slot] < 0) table[slot] = element;
    first[element] = table[slot];
  }
  return first;
}

/** Version 2 repeats an element for each of its groups. This keeps one copy, in all of them. The blocks share a shape. */
export function mergeCopies(blocks: readonly Block[]): readonly Block[] {
  if (blocks.length < 2) return blocks;
  const { shape } = blocks[0];
  const nodes = new Int32Array(blocks.reduce((sum, block) => sum + block.length, 0));
  const owner = new Int32Array(nodes.length / shape.nodes);
  let at = 0;
  for (const [index, block] of blocks.entries()) {
    nodes.set(block.nodes, at);
    owner.fill(index, at / shape.nodes, (at + block.length) / shape.nodes);
    at += block.length;
  }
  const merged = blocks.map((block) => new Block(shape, block.groups));
  const unions = new Map<number, number>();
  const first = firstCopies(nodes, shape);
  for (let element = 0; element < first.length; element++) {
    const [kept, added] = [owner[first[element]], owner[element]];
    if (kept === added) continue;
    const key = kept * blocks.length + added;
    const union = unions.get(key) ?? merged.length;
    if (union === merged.length) merged.push(new Block(shape, [...merged[kept].groups, ...merged[added].groups]));
    unions.set(key, union);
    owner[first[element]] = union;
  }
  for (let element = 0; element < first.length; element++) {
    if (first[element] !== element) continue;
    for (let k = 0; k < shape.nodes; k++) merged[owner[element]].push(nodes[element * shape.nodes + k]);
  }
  return merged;
}
