import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { evenness } from "./bulge.ts";
import type { ElementMesh, FaceBlock, FaceKind } from "./elements.ts";

export const ELEMENT_PATH = ["geometry", "file"];

const NODES: Record<FaceKind, number> = { triangle3: 3, triangle6: 6, quad4: 4, quad8: 8, quad9: 9 };
/** A height below this fraction of the sides is rounding. */
const LEAST_HEIGHT_SHARE = 1e-12;

/** A file's faces as anticlockwise triangles. */
export interface Faces {
  readonly triangles: Int32Array;
  readonly region: Int32Array;
  readonly regionNames: readonly (readonly string[])[];
  /** By side 3t + k, where curved. A parabola's bulge is the same in both directions. */
  readonly bulges: ReadonlyMap<number, Float64Array>;
}

type Bulge = Float64Array | null;

function cornersOf({ kind }: FaceBlock): number {
  return kind.startsWith("quad") ? 4 : 3;
}

/** Numbers the distinct sets of names. */
class NameSets {
  readonly sets: (readonly string[])[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(names: readonly string[]): number {
    const set = [...new Set(names)];
    const key = JSON.stringify(set.toSorted());
    if (!this.numbers.has(key)) this.numbers.set(key, this.sets.push(set) - 1);
    return this.numbers.get(key) as number;
  }
}

/** For each face, the number of its set of names; −1 for a face that repeats an earlier one, which takes its names. */
function mergeRepeats({ points, faces }: ElementMesh, total: number, names: NameSets): Int32Array {
  const setOf = new Int32Array(total);
  const sorted = new Int32Array(4 * total).fill(-1);
  const mask = 2 ** Math.ceil(Math.log2(2 * total)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  let face = 0;
  for (const block of faces) {
    const { nodes } = block;
    const [set, corners, stride] = [names.numberOf(block.names), cornersOf(block), NODES[block.kind]];
    const unions: number[] = [];
    for (const node of nodes) {
      if (Number.isFinite(points[2 * node] + points[2 * node + 1])) continue;
      throw new InputError("An element has a node that is missing or not a number. Save the mesh again.", ELEMENT_PATH);
    }
    for (let first = 0; first < nodes.length; first += stride, face++) {
      const at = 4 * face;
      for (let k = 0; k < corners; k++) {
        let place = at + k;
        for (; place > at && sorted[place - 1] > nodes[first + k]; place--) sorted[place] = sorted[place - 1];
        sorted[place] = nodes[first + k];
      }
      let hash = 0;
      for (let k = 0; k < 4; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ sorted[at + k], 0x9e3779b1);
      let slot = (hash ^ (hash >>> 16)) & mask;
      for (; table[slot] >= 0; slot = (slot + 1) & mask) {
        let same = 0;
        while (same < 4 && sorted[4 * table[slot] + same] === sorted[at + same]) same++;
        if (same === 4) break;
      }
      const earlier = table[slot];
      setOf[face] = earlier < 0 ? set : -1;
      if (earlier < 0) table[slot] = face;
      else {
        unions[setOf[earlier]] ??= names.numberOf([...names.sets[setOf[earlier]], ...block.names]);
        setOf[earlier] = unions[setOf[earlier]];
      }
    }
  }
  return setOf;
}

class Splitter {
  count = 0;
  readonly triangles: Int32Array;
  readonly region: Int32Array;
  readonly bulges = new Map<number, Float64Array>();

  constructor(
    private readonly points: Float64Array,
    capacity: number,
  ) {
    this.triangles = new Int32Array(3 * capacity);
    this.region = new Int32Array(capacity);
  }

  /** Twice the signed area over the sum of the squared sides. */
  private shape(a: number, b: number, c: number): number {
    const { points } = this;
    const bx = points[2 * b] - points[2 * a];
    const by = points[2 * b + 1] - points[2 * a + 1];
    const cx = points[2 * c] - points[2 * a];
    const cy = points[2 * c + 1] - points[2 * a + 1];
    return (bx * cy - by * cx) / (bx * bx + by * by + cx * cx + cy * cy + (bx - cx) ** 2 + (by - cy) ** 2) || 0;
  }

  private bulgeThrough(a: number, b: number, x: number, y: number): Bulge {
    const { points } = this;
    const dx = x - (points[2 * a] + points[2 * b]) / 2;
    const dy = y - (points[2 * a + 1] + points[2 * b + 1]) / 2;
    const length = Math.abs(points[2 * a] - points[2 * b]) + Math.abs(points[2 * a + 1] - points[2 * b + 1]);
    // Gmsh places the middle of a straight edge to about 1e-11 of its length.
    const noise = 1e-9 * length + 1e-14 * (Math.abs(x) + Math.abs(y));
    return Math.abs(dx) + Math.abs(dy) > noise ? Float64Array.of(4 * dx, 4 * dy) : null;
  }

  /** The least Jacobian over the greatest; not positive for a triangle that is flat or folded. */
  private soundness(corners: readonly number[], bulges: readonly Bulge[]): number {
    const shape = this.shape(corners[0], corners[1], corners[2]);
    if (shape <= LEAST_HEIGHT_SHARE) return 0;
    if (!bulges.some((bulge) => bulge)) return 1;
    const sides = bulges.map((bulge) => bulge && { bulge, reversed: false });
    return evenness(this.points, corners, sides, [], 6);
  }

  private refuse(corners: readonly number[]): InputError {
    const { points } = this;
    const places = corners.map((node) => formatPoint(points[2 * node], points[2 * node + 1])).join(", ");
    const isFlat = corners.every(
      (_, k) => k < 2 || Math.abs(this.shape(corners[0], corners[k - 1], corners[k])) <= LEAST_HEIGHT_SHARE,
    );
    const cause = isFlat
      ? "has no area. Merge duplicate nodes and mesh again."
      : "is inverted: its sides fold over each other. Mesh more finely there, or optimise the high-order elements.";
    return new InputError(`The element with corners ${places} ${cause}`, ELEMENT_PATH);
  }

  private add(corners: readonly number[], bulges: readonly Bulge[], region: number): void {
    for (let k = 0; k < 3; k++) {
      const bulge = bulges[k];
      this.triangles[3 * this.count + k] = corners[k];
      if (bulge) this.bulges.set(3 * this.count + k, bulge);
    }
    this.region[this.count++] = region;
  }

  addFace(nodes: Int32Array, first: number, size: number, stride: number, region: number): void {
    const { points } = this;
    let corners: number[] = [];
    let bulges: Bulge[] = [];
    for (let k = 0; k < size; k++) {
      const [a, b] = [nodes[first + k], nodes[first + ((k + 1) % size)]];
      // Some programs write a triangle as a quadrilateral with a corner repeated.
      if (a === b && size === 4 && corners.length === k) continue;
      const middle = stride > size ? 2 * nodes[first + size + k] : -1;
      corners.push(a);
      bulges.push(middle < 0 ? null : this.bulgeThrough(a, b, points[middle], points[middle + 1]));
    }
    if (this.isClockwise(corners)) {
      corners = [corners[0], ...corners.slice(1).reverse()];
      bulges = bulges.reverse();
    }
    if (corners.length === 4) this.addQuad(corners, bulges, stride === 9 ? nodes[first + 8] : -1, region);
    else if (this.soundness(corners, bulges) > 0) this.add(corners, bulges, region);
    else throw this.refuse(corners);
  }

  private isClockwise(corners: readonly number[]): boolean {
    const { points } = this;
    const [a, b, c, d] = [2 * corners[0], 2 * corners[1], 2 * corners[2], 2 * (corners[3] ?? corners[0])];
    return (
      (points[c] - points[a]) * (points[d + 1] - points[b + 1]) <
      (points[c + 1] - points[a + 1]) * (points[d] - points[b])
    );
  }

  /** Cuts along the better diagonal. In a thin curved element that must bend too, through the element's centre. */
  private addQuad(corners: readonly number[], bulges: readonly Bulge[], centreNode: number, region: number): void {
    const { points } = this;
    const centre = (axis: number): number =>
      centreNode >= 0
        ? points[2 * centreNode + axis]
        : corners.reduce((sum, node, k) => sum + points[2 * node + axis] / 4 + (bulges[k]?.[axis] ?? 0) / 8, 0);
    const halve = (k: number, bends: boolean): { halves: [number[], Bulge[]][]; soundness: number; shape: number } => {
      const diagonal = bends ? this.bulgeThrough(corners[k], corners[k + 2], centre(0), centre(1)) : null;
      const halves = [k, k + 2].map((j): [number[], Bulge[]] => [
        [corners[j], corners[(j + 1) % 4], corners[(j + 2) % 4]],
        [bulges[j], bulges[(j + 1) % 4], diagonal],
      ]);
      const soundness = Math.min(...halves.map((half) => this.soundness(...half)));
      return { halves, soundness, shape: Math.min(...halves.map(([[a, b, c]]) => this.shape(a, b, c))) };
    };
    const ways = [halve(0, false), halve(1, false)];
    if (ways.every(({ soundness }) => soundness < 0.5)) ways.push(halve(0, true), halve(1, true));
    const best = ways.reduce((p, q) =>
      q.soundness * Math.abs(q.shape) > 1.000001 * p.soundness * Math.abs(p.shape) ? q : p,
    );
    if (!(best.soundness > 0)) throw this.refuse(corners);
    for (const half of best.halves) this.add(...half, region);
  }
}

export function splitFaces(elements: ElementMesh): Faces {
  let [total, capacity] = [0, 0];
  for (const block of elements.faces) {
    const count = Math.ceil(block.nodes.length / NODES[block.kind]);
    total += count;
    capacity += count * (cornersOf(block) - 2);
  }
  if (total === 0) {
    const fix = "Mesh it in 2-D, and put its surfaces in a physical group so that they are saved.";
    throw new InputError(`The mesh has no triangles or quadrilaterals. ${fix}`, ELEMENT_PATH);
  }
  if (capacity > LIMITS.triangles) {
    const message = `The mesh has ${capacity} triangles; the limit is ${LIMITS.triangles}. Use a coarser one: it is refined for you.`;
    throw new InputError(message, ELEMENT_PATH);
  }
  const names = new NameSets();
  const setOf = mergeRepeats(elements, total, names);
  const splitter = new Splitter(elements.points, capacity);
  const regionOf: number[] = [];
  const regionNames: (readonly string[])[] = [];
  let face = 0;
  for (const block of elements.faces) {
    const [size, stride] = [cornersOf(block), NODES[block.kind]];
    for (let first = 0; first < block.nodes.length; first += stride) {
      const set = setOf[face++];
      if (set < 0) continue;
      regionOf[set] ??= regionNames.push(names.sets[set]) - 1;
      splitter.addFace(block.nodes, first, size, stride, regionOf[set]);
    }
  }
  const { triangles, region, bulges, count } = splitter;
  return { triangles: triangles.subarray(0, 3 * count), region: region.subarray(0, count), regionNames, bulges };
}
