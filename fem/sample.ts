import { DisjointSets } from "../base/disjoint-sets.ts";
import { valuesOn } from "../forms/measure.ts";
import type { Integral } from "../forms/quantities.ts";
import type { EdgeSampling, Sampling } from "../forms/sampling.ts";
import type { Field } from "../forms/terms.ts";
import { rangeOf } from "../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../mesh/refined/curve.ts";
import { endCorner, SIDE_END, SIDE_START, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import { functionCount, MAX_ORDER, type Shapes, tabulate } from "./element/basis.ts";
import { CORNERS, FRAME_SIZE, writeFrames } from "./element/geometry.ts";
import { Patcher } from "./patches.ts";
import type { Space } from "./space.ts";

/** A picture has about this many pieces across the cell. Each side is cut into a power of two, up to `MOST_CUTS`. */
const ACROSS = 40;
const MOST_CUTS = 32;

/** The points of a triangle whose sides are cut into n, and the small triangles between them. */
interface Lattice {
  readonly at: Float64Array;
  readonly triangles: Int32Array;
  readonly shapes: Shapes[];
}

const lattices: Lattice[] = [];
const evenSteps: Float64Array[] = [];

function latticeOf(n: number): Lattice {
  if (lattices[n]) return lattices[n];
  const at: number[] = [];
  const triangles: number[] = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i + j <= n; i++) {
      const here = at.length / 3;
      const above = here + n + 1 - j;
      at.push((n - i - j) / n, i / n, j / n);
      if (i + j < n) triangles.push(here, here + 1, above);
      if (i + j < n - 1) triangles.push(here + 1, above + 1, above);
    }
  }
  lattices[n] = { at: Float64Array.from(at), triangles: Int32Array.from(triangles), shapes: [] };
  return lattices[n];
}

/** Cuts the elements into small triangles for pictures. Where neighbours differ, the extra points are merged. */
export class ElementSampling implements Sampling {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  readonly region: Int32Array;
  readonly rim: number[] = [];
  /** The pieces of each side, and of each element's lattice. */
  private readonly cuts: Uint8Array;
  private readonly size: Uint8Array;
  /** The point at each place of each element's lattice, or −1 where it was merged into another. */
  private readonly placed: Int32Array;
  private readonly frames = new Float64Array(FRAME_SIZE * functionCount(MOST_CUTS));

  constructor(private readonly space: Space) {
    const { elements, segmentOf } = space;
    const { twin } = elements.topology;
    this.cuts = this.chooseCuts();
    this.size = new Uint8Array(elements.count).map((_, element) =>
      Math.max(...this.cuts.subarray(3 * element, 3 * element + 3)),
    );
    const places = this.size.reduce((sum, n) => sum + (n ? functionCount(n) : 0), 0);
    const joined = (side: number): boolean => twin[side] >= 0 && segmentOf[side] < 0;
    const corners = new DisjointSets(twin.length);
    for (let side = 0; side < twin.length; side++) {
      if (!joined(side)) continue;
      corners.join(startCorner(side), startCorner(twin[side]));
      corners.join(endCorner(side), endCorner(twin[side]));
    }
    const atCorner = new Int32Array(twin.length).fill(-1);
    const firstOnSide = new Int32Array(twin.length);
    const triangles = new Int32Array(3 * this.size.reduce((sum, n) => sum + n * n, 0));
    const points = new Float64Array(2 * places);
    const region = new Int32Array(places);
    const local = new Int32Array(functionCount(MOST_CUTS));
    this.placed = new Int32Array(places);
    const onSide = (side: number, k: number): number => {
      if (k > 0 && k < this.cuts[side]) return firstOnSide[side] + k - 1;
      return atCorner[corners.find(k === 0 ? startCorner(side) : endCorner(side))];
    };
    let [count, filled, place] = [0, 0, 0];
    for (let element = 0; element < elements.count; element++) {
      const n = this.size[element];
      if (n === 0) continue;
      for (let side = 3 * element; side < 3 * element + 3; side++) {
        if (atCorner[corners.find(side)] < 0) atCorner[corners.find(side)] = count++;
        const shared = joined(side) && twin[side] < side;
        firstOnSide[side] = shared ? firstOnSide[twin[side]] : count;
        if (!shared) count += this.cuts[side] - 1;
      }
      const { at, triangles: small } = latticeOf(n);
      const { frames } = this;
      writeFrames(elements, element, at, frames);
      for (let q = 0; q < at.length / 3; q++) {
        const k: number = at[3 * q] === 0 ? 0 : at[3 * q + 1] === 0 ? 1 : at[3 * q + 2] === 0 ? 2 : -1;
        const s = k < 0 ? 0 : at[3 * q + SIDE_END[k]];
        const step = k < 0 ? 0 : s * this.cuts[3 * element + k];
        // Merging toward the nearer corner turns no triangle over.
        const point = k < 0 ? count++ : onSide(3 * element + k, s < 0.5 ? Math.floor(step) : Math.ceil(step));
        local[q] = point;
        this.placed[place++] = Number.isInteger(step) ? point : -1;
        if (!Number.isInteger(step)) continue;
        points[2 * point] = frames[FRAME_SIZE * q];
        points[2 * point + 1] = frames[FRAME_SIZE * q + 1];
        region[point] = elements.region(element);
      }
      const middle = FRAME_SIZE * (n > 2 ? n + 2 : 0);
      const turned = frames[middle + 2] * frames[middle + 5] < frames[middle + 3] * frames[middle + 4] ? 1 : 0;
      for (let t = 0; t < small.length; t += 3) {
        const a = local[small[t]];
        const b = local[small[t + 1 + turned]];
        const c = local[small[t + 2 - turned]];
        if (a === b || b === c || c === a) continue;
        triangles[filled++] = a;
        triangles[filled++] = b;
        triangles[filled++] = c;
      }
    }
    for (const side of space.namedSides) {
      for (let k = 0; k <= this.cuts[side]; k++) this.rim.push(onSide(side, k), segmentOf[side]);
    }
    this.points = points.slice(0, 2 * count);
    this.region = region.slice(0, count);
    this.triangles = triangles.slice(0, filled);
  }

  read(field: Field, x: Float64Array, perturbation: boolean): { values: Float64Array; gradients: Float64Array } {
    const { space, frames, placed } = this;
    const own = space.of(field);
    const count = this.region.length;
    const values = new Float64Array(count).fill(Number.NaN);
    const gradients = new Float64Array(2 * count);
    const shares = new Float64Array(count);
    const coefficients = new Float64Array(functionCount(MAX_ORDER));
    for (let element = 0, place = 0; element < space.elements.count; element++) {
      if (this.size[element] === 0) continue;
      const { at, shapes } = latticeOf(this.size[element]);
      const first = place;
      place += at.length / 3;
      const part = space.partOf(own.layout, element);
      if (part < 0) continue;
      const order = space.order[element];
      shapes[order] ??= tabulate(order, at);
      const { points, value, du, dv } = shapes[order];
      const level = own.layout.levels[part] < 0 ? 0 : x[own.layout.levels[part]];
      const functions = functionCount(order);
      space.gather(own, element, x, coefficients, !perturbation);
      writeFrames(space.elements, element, at, frames);
      for (let q = 0; q < points; q++) {
        const point = placed[first + q];
        if (point < 0) continue;
        let sum = 0;
        let alongU = 0;
        let alongV = 0;
        for (let i = 0, entry = q; i < functions; i++, entry += points) {
          sum += coefficients[i] * value[entry];
          alongU += coefficients[i] * du[entry];
          alongV += coefficients[i] * dv[entry];
        }
        const frame = FRAME_SIZE * q;
        values[point] = level + sum;
        gradients[2 * point] += alongU * frames[frame + 2] + alongV * frames[frame + 4];
        gradients[2 * point + 1] += alongU * frames[frame + 3] + alongV * frames[frame + 5];
        shares[point]++;
      }
    }
    for (let k = 0; k < gradients.length; k++) gradients[k] /= shares[k >> 1];
    return { values, gradients };
  }

  along({ over, of }: Integral): EdgeSampling {
    const { space } = this;
    const { elements, segmentOf } = space;
    const { mesh } = space.layout.problem;
    const sides = typeof over === "object" && "edges" in over ? new Patcher(space, of).sides(over.edges ?? []) : [];
    const steps = sides.map((side) => {
      const n = Math.min(Math.max(2 * this.cuts[side], sides.length > 200 ? 2 : 6), MOST_CUTS);
      evenSteps[n] ??= Float64Array.from({ length: n + 1 }, (_, k) => k / n);
      return evenSteps[n];
    });
    const [segment, along, left]: [number[], number[], boolean[]] = [[], [], []];
    const bare = new Patcher(space, []);
    sides.forEach((side, k) => {
      const coarseSide = [0, 1, 2].findIndex(
        (j) => elements.coarse.segmentOf[3 * elements.coarseTriangle[triangleOf(side)] + j] === segmentOf[side],
      );
      const toward = (elements.coarse.ascends(segmentOf[side]) ? SIDE_END : SIDE_START)[coarseSide];
      const [from, to] = [startCorner(side), endCorner(side)].map((corner) => elements.coordinate(corner, toward));
      const { sites } = bare.alongSide(side, Float64Array.of(0.5));
      const [tx, ty] = segmentAt(mesh, mesh.segments[segmentOf[side]], (from + to) / 2).tangent;
      for (const s of steps[k]) {
        segment.push(segmentOf[side]);
        along.push((1 - s) * from + s * to);
        left.push(tx * sites[4] < ty * sites[3]);
      }
    });
    const reader: EdgeSampling["reader"] = (quantity) => {
      const patcher = new Patcher(space, quantity.of);
      const patches = sides.map((side, k) => patcher.alongSide(side, steps[k]));
      return valuesOn(quantity, patches);
    };
    return { segment, along, left, reader };
  }

  /** Lengths count against the cell's extent along each axis, since a slender cell is drawn stretched. */
  private chooseCuts(): Uint8Array {
    const { space, frames } = this;
    const { elements } = space;
    const { points } = space.layout.problem.mesh;
    const ranges = [rangeOf(points, 0), rangeOf(points, 1)];
    // The vertices of a round cell may all lie on one line.
    const [width, height] = ranges.map(([low, high]) => high - low || elements.coarse.size);
    const least = elements.count > 50_000 ? 1 : elements.count > 1000 ? 2 : 4;
    const cuts = new Uint8Array(3 * elements.count);
    for (let element = 0; element < elements.count; element++) {
      if (elements.isOuter(element)) continue;
      writeFrames(elements, element, CORNERS, frames);
      for (let k = 0; k < 3; k++) {
        const side = 3 * element + k;
        const twin = elements.topology.twin[side];
        const [a, b] = [FRAME_SIZE * SIDE_START[k], FRAME_SIZE * SIDE_END[k]];
        const pieces = ACROSS * Math.hypot((frames[b] - frames[a]) / width, (frames[b + 1] - frames[a + 1]) / height);
        const own = Math.min(MOST_CUTS, Math.max(least, 2 ** Math.ceil(Math.log2(pieces))));
        cuts[side] = (twin >= 0 && cuts[twin]) || own;
      }
    }
    return cuts;
  }
}
