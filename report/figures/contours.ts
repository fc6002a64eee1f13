import { SideIndex } from "../../mesh/sides.ts";
import type { FineMesh } from "../../physics/detail/types.ts";
import type { Box } from "./axes.ts";

const BIN_PIXELS = 6;

const after = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

/** A fine mesh as it lies on the page: it finds contours, and the triangle under a pixel. */
export class Canvas {
  /** The sides that have no neighbour, in order around each loop. Side 3t + k runs from corner k to the next. */
  readonly rim: number[] = [];
  /** The weights of the corners of the triangle last found. */
  readonly weights = new Float64Array(3);
  private readonly twin: Int32Array;
  private bins?: { first: Int32Array; triangles: Int32Array; columns: number };
  private last = 0;

  constructor(
    readonly mesh: FineMesh,
    readonly pixels: Float64Array,
    private readonly box: Box,
  ) {
    const { triangles } = mesh;
    const index = new SideIndex(triangles, pixels.length / 2);
    const leaving = new Map<number, number>();
    this.twin = new Int32Array(triangles.length).fill(-1);
    for (let side = 0; side < triangles.length; side++) {
      if (this.twin[side] >= 0) continue;
      const twin = index.find(this.end(side), triangles[side]);
      if (twin < 0) leaving.set(triangles[side], side);
      else {
        this.twin[side] = twin;
        this.twin[twin] = side;
      }
    }
    for (const first of leaving.values()) {
      for (let side: number | undefined = first; side !== undefined; side = leaving.get(this.end(side))) {
        leaving.delete(triangles[side]);
        this.rim.push(side);
      }
    }
  }

  end(side: number): number {
    return this.mesh.triangles[after(side)];
  }

  /** For each of some ascending levels, the loops of pixels around the places where the values reach it. */
  loopsAbove(values: Float64Array, levels: readonly number[]): number[][][] {
    const { twin, pixels } = this;
    const { triangles } = this.mesh;
    const reached = new Uint8Array(values.length);
    for (let point = 0; point < values.length; point++) {
      while (values[point] >= levels[reached[point]]) reached[point]++;
    }
    // A node is a side that a contour crosses, or ~point on the rim.
    const nodeOf = (side: number): number => Math.max(side, twin[side]);
    const links = levels.map(() => new Map<number, number>());
    for (let t = 0; t < triangles.length; t += 3) {
      const a = reached[triangles[t]];
      const b = reached[triangles[t + 1]];
      const c = reached[triangles[t + 2]];
      for (let k = Math.min(a, b, c), most = Math.max(a, b, c); k < most; k++) {
        const falls = a > k && b <= k ? 0 : b > k && c <= k ? 1 : 2;
        const rises = a <= k && b > k ? 0 : b <= k && c > k ? 1 : 2;
        links[k].set(nodeOf(t + falls), nodeOf(t + rises));
      }
    }
    for (const side of this.rim) {
      const [from, to] = [triangles[side], this.end(side)];
      for (let k = 0; k < Math.max(reached[from], reached[to]); k++) {
        links[k].set(reached[from] > k ? ~from : side, reached[to] > k ? ~to : side);
      }
    }
    return links.map((next, k) => {
      const loops: number[][] = [];
      for (const first of next.keys()) {
        const loop: number[] = [];
        for (let node = first, to = next.get(node); to !== undefined; node = to, to = next.get(node)) {
          next.delete(node);
          const a = node < 0 ? ~node : triangles[node];
          const b = node < 0 ? a : this.end(node);
          const s = node < 0 ? 0 : (levels[k] - values[a]) / (values[b] - values[a]);
          loop.push(pixels[2 * a] + s * (pixels[2 * b] - pixels[2 * a]));
          loop.push(pixels[2 * a + 1] + s * (pixels[2 * b + 1] - pixels[2 * a + 1]));
        }
        loops.push(loop);
      }
      return loops;
    });
  }

  /** Finds the triangle under a pixel, for `interpolate`. False outside the mesh. */
  find(x: number, y: number): boolean {
    // The last one's neighbourhood is the likeliest place.
    for (let step = 0, t = this.last; step < 12; step++) {
      if (this.holds(t, x, y)) return true;
      const [a, b, c] = this.weights;
      const twin = this.twin[t + (c <= a && c <= b ? 0 : a <= b ? 1 : 2)];
      if (twin < 0) break;
      t = twin - (twin % 3);
    }
    this.bins ??= this.sortIntoBins();
    const { first, triangles, columns } = this.bins;
    const bin = Math.floor((x - this.box.left) / BIN_PIXELS) + columns * Math.floor((y - this.box.top) / BIN_PIXELS);
    for (let k = first[bin]; k < first[bin + 1]; k++) if (this.holds(triangles[k], x, y)) return true;
    return false;
  }

  /** At the pixel last found. A vector has a `stride` of 2. */
  interpolate(values: Float64Array, stride = 1, component = 0): number {
    let sum = 0;
    for (let k = 0; k < 3; k++)
      sum += this.weights[k] * values[stride * this.mesh.triangles[this.last + k] + component];
    return sum;
  }

  private holds(t: number, x: number, y: number): boolean {
    const { pixels, weights } = this;
    const { triangles } = this.mesh;
    let total = 0;
    for (let k = 0; k < 3; k++) {
      const a = 2 * triangles[t + ((k + 1) % 3)];
      const b = 2 * triangles[t + ((k + 2) % 3)];
      weights[k] = (pixels[a + 1] - y) * (pixels[b] - x) - (pixels[a] - x) * (pixels[b + 1] - y);
      total += weights[k];
    }
    if (!(total > 0 && Math.min(weights[0], weights[1], weights[2]) >= -1e-9 * total)) return false;
    for (let k = 0; k < 3; k++) weights[k] /= total;
    this.last = t;
    return true;
  }

  private sortIntoBins(): NonNullable<Canvas["bins"]> {
    const { box } = this;
    const corners = this.mesh.triangles;
    const columns = Math.ceil(box.width / BIN_PIXELS) + 1;
    const place = new Int32Array(this.pixels.length);
    for (let k = 0; k < place.length; k++) {
      const within =
        k & 1 ? Math.min(box.height, this.pixels[k] - box.top) : Math.min(box.width, this.pixels[k] - box.left);
      place[k] = Math.max(0, within) / BIN_PIXELS;
    }
    const first = new Int32Array(columns * (Math.ceil(box.height / BIN_PIXELS) + 1) + 2);
    let triangles = new Int32Array(0);
    for (const filling of [false, true]) {
      for (let t = 0; t < corners.length; t += 3) {
        const a = 2 * corners[t];
        const b = 2 * corners[t + 1];
        const c = 2 * corners[t + 2];
        const lastRow = Math.max(place[a + 1], place[b + 1], place[c + 1]);
        const lastColumn = Math.max(place[a], place[b], place[c]);
        for (let j = Math.min(place[a + 1], place[b + 1], place[c + 1]); j <= lastRow; j++) {
          for (let i = Math.min(place[a], place[b], place[c]); i <= lastColumn; i++) {
            if (filling) triangles[first[i + columns * j + 1]++] = t;
            else first[i + columns * j + 2]++;
          }
        }
      }
      if (filling) break;
      for (let k = 2; k < first.length; k++) first[k] += first[k - 1];
      triangles = new Int32Array(first[first.length - 1]);
    }
    return { first, triangles, columns };
  }
}
