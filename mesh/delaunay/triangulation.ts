import { orient2d } from "robust-predicates";

/** No side, no piece, or no region. */
export const NONE = -1;

export function next(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

export function previous(side: number): number {
  return side % 3 === 0 ? side + 2 : side - 1;
}

export function triangleOf(side: number): number {
  return (side / 3) | 0;
}

/** Positive when a, b, c turn anticlockwise. The sign is exact. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (bx - ax) * (cy - ay);
  const right = (by - ay) * (cx - ax);
  const area = left - right;
  return Math.abs(area) > 1e-15 * Math.abs(left + right) ? area : -orient2d(ax, ay, bx, by, cx, cy);
}

function widened<A extends Int32Array | Float64Array | Uint8Array>(old: A, larger: A): A {
  larger.set(old);
  return larger;
}

/**
 * A constrained Delaunay triangulation of a frame around the geometry. Side 3t + k of triangle t starts at its
 * corner k and has the triangle on its left.
 */
export class Triangulation {
  vertexCount = 0;
  triangleCount = 0;
  points = new Float64Array(0);
  /** A side that starts at each vertex. */
  sideAt = new Int32Array(0);
  /** The vertex at which each side starts. */
  start = new Int32Array(0);
  twin = new Int32Array(0);
  /** The piece of the drawing on each side. Such sides never flip. */
  piece = new Int32Array(0);
  region = new Int32Array(0);
  private changed = new Int32Array(0);
  private isChanged = new Uint8Array(0);
  private changedCount = 0;
  private readonly suspects: number[] = [];

  constructor(capacity: number) {
    this.reserve(capacity);
  }

  /** A triangulation has fewer than two triangles for each vertex, so one capacity serves all arrays. */
  private reserve(vertices: number): void {
    this.points = widened(this.points, new Float64Array(2 * vertices));
    this.sideAt = widened(this.sideAt, new Int32Array(vertices));
    this.start = widened(this.start, new Int32Array(6 * vertices));
    this.twin = widened(this.twin, new Int32Array(6 * vertices));
    this.piece = widened(this.piece, new Int32Array(6 * vertices));
    this.region = widened(this.region, new Int32Array(2 * vertices));
    this.changed = widened(this.changed, new Int32Array(2 * vertices));
    this.isChanged = widened(this.isChanged, new Uint8Array(2 * vertices));
  }

  /** May replace the arrays. */
  addVertex(x: number, y: number): number {
    if (this.vertexCount === this.sideAt.length) this.reserve(2 * this.vertexCount);
    this.points[2 * this.vertexCount] = x;
    this.points[2 * this.vertexCount + 1] = y;
    this.sideAt[this.vertexCount] = NONE;
    return this.vertexCount++;
  }

  end(side: number): number {
    return this.start[next(side)];
  }

  /** The corner that faces a side. */
  apex(side: number): number {
    return this.start[previous(side)];
  }

  /** The next side anticlockwise that starts at the same vertex. */
  around(side: number): number {
    return this.twin[previous(side)];
  }

  /** Positive when a point is to the left of the way from a to b. */
  turnTo(a: number, b: number, x: number, y: number): number {
    const { points } = this;
    return turn(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], x, y);
  }

  turn(a: number, b: number, c: number): number {
    return this.turnTo(a, b, this.points[2 * c], this.points[2 * c + 1]);
  }

  squaredDistance(a: number, b: number): number {
    const { points } = this;
    return (points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2;
  }

  /** True if a point is inside a triangle's circumcircle by more than rounding, so that flipping cannot cycle. */
  encircles(triangle: number, x: number, y: number): boolean {
    const { points, start } = this;
    const a = 2 * start[3 * triangle];
    const b = 2 * start[3 * triangle + 1];
    const c = 2 * start[3 * triangle + 2];
    const ax = points[a] - x;
    const ay = points[a + 1] - y;
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const cx = points[c] - x;
    const cy = points[c + 1] - y;
    const aa = ax * ax + ay * ay;
    const bb = bx * bx + by * by;
    const cc = cx * cx + cy * cy;
    const determinant = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    if (determinant <= 0) return false;
    const bound =
      aa * (Math.abs(bx * cy) + Math.abs(by * cx)) +
      bb * (Math.abs(cx * ay) + Math.abs(cy * ax)) +
      cc * (Math.abs(ax * by) + Math.abs(ay * bx));
    return determinant > 1e-13 * bound;
  }

  markChanged(triangle: number): void {
    if (this.isChanged[triangle]) return;
    this.isChanged[triangle] = 1;
    this.changed[this.changedCount++] = triangle;
  }

  /** The latest triangle to have changed since it was last taken, or NONE. */
  takeChanged(): number {
    if (this.changedCount === 0) return NONE;
    const triangle = this.changed[--this.changedCount];
    this.isChanged[triangle] = 0;
    return triangle;
  }

  setTriangle(triangle: number, a: number, b: number, c: number, region: number): void {
    const { start, sideAt } = this;
    start[3 * triangle] = a;
    start[3 * triangle + 1] = b;
    start[3 * triangle + 2] = c;
    sideAt[a] = 3 * triangle;
    sideAt[b] = 3 * triangle + 1;
    sideAt[c] = 3 * triangle + 2;
    this.region[triangle] = region;
    this.markChanged(triangle);
  }

  link(side: number, other: number, piece: number): void {
    this.twin[side] = other;
    this.piece[side] = piece;
    if (other === NONE) return;
    this.twin[other] = side;
    this.piece[other] = piece;
  }

  /** Swaps the diagonal of two triangles. Each gets the old apex of `side` as its corner 2, facing an outer side. */
  flip(side: number): void {
    const { twin, piece } = this;
    const other = twin[side];
    const t = triangleOf(side);
    const u = triangleOf(other);
    const a = this.start[side];
    const b = this.start[other];
    const c = this.apex(side);
    const d = this.apex(other);
    const bc = twin[next(side)];
    const ca = twin[previous(side)];
    const ad = twin[next(other)];
    const db = twin[previous(other)];
    this.setTriangle(t, a, d, c, this.region[t]);
    this.setTriangle(u, d, b, c, this.region[t]);
    this.link(3 * t, ad, ad === NONE ? NONE : piece[ad]);
    this.link(3 * t + 2, ca, ca === NONE ? NONE : piece[ca]);
    this.link(3 * u, db, db === NONE ? NONE : piece[db]);
    this.link(3 * u + 1, bc, bc === NONE ? NONE : piece[bc]);
    this.link(3 * t + 1, 3 * u + 2, NONE);
  }

  private shouldFlip(side: number): boolean {
    const other = this.twin[side];
    if (other === NONE || this.piece[side] !== NONE) return false;
    const far = this.apex(other);
    return this.encircles(triangleOf(side), this.points[2 * far], this.points[2 * far + 1]);
  }

  /** Flips sides until these triangles, and all that this disturbs, are Delaunay (Lawson 1977). Empties the list. */
  restore(triangles: number[]): void {
    for (let triangle = triangles.pop(); triangle !== undefined; triangle = triangles.pop()) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        if (!this.shouldFlip(side)) continue;
        triangles.push(triangle, triangleOf(this.twin[side]));
        this.flip(side);
        break;
      }
    }
  }

  /**
   * Replaces some triangles by a fan around a vertex, which takes two more. `rim` lists the sides that enclose them,
   * anticlockwise; it is overwritten by their new numbers.
   */
  fan(vertex: number, rim: Int32Array, triangles: Int32Array, count: number, scratch: Int32Array): void {
    for (let k = 0; k < count; k++) {
      const side = rim[k];
      scratch[4 * k] = this.start[side];
      scratch[4 * k + 1] = this.twin[side];
      scratch[4 * k + 2] = this.piece[side];
      scratch[4 * k + 3] = this.region[triangleOf(side)];
    }
    triangles[count - 2] = this.triangleCount++;
    triangles[count - 1] = this.triangleCount++;
    for (let k = 0; k < count; k++) {
      const after = k + 1 === count ? 0 : k + 1;
      const triangle = triangles[k];
      this.setTriangle(triangle, scratch[4 * k], scratch[4 * after], vertex, scratch[4 * k + 3]);
      this.link(3 * triangle, scratch[4 * k + 1], scratch[4 * k + 2]);
      this.link(3 * triangle + 1, 3 * triangles[after] + 2, NONE);
      rim[k] = 3 * triangle;
    }
  }

  private readonly rim = new Int32Array(4);
  private readonly replaced = new Int32Array(4);
  private readonly scratch = new Int32Array(16);

  /** Puts a vertex inside a triangle, or on a side of it that holds no piece. */
  insertIn(triangle: number, vertex: number): void {
    for (let k = 0; k < 3; k++) {
      const side = 3 * triangle + k;
      this.rim[k] = side;
      if (this.turn(this.start[side], this.end(side), vertex) !== 0) continue;
      this.insertOn(side, vertex, NONE, NONE);
      return;
    }
    this.replaced[0] = triangle;
    this.fan(vertex, this.rim, this.replaced, 3, this.scratch);
    this.flipOutward(3);
  }

  /** Puts a vertex on a side, and gives the two halves their pieces. */
  insertOn(side: number, vertex: number, firstPiece: number, secondPiece: number): void {
    const { rim, replaced } = this;
    const other = this.twin[side];
    rim[0] = next(side);
    rim[1] = previous(side);
    rim[2] = next(other);
    rim[3] = previous(other);
    replaced[0] = triangleOf(side);
    replaced[1] = triangleOf(other);
    this.fan(vertex, rim, replaced, 4, this.scratch);
    this.link(rim[1] + 1, rim[2] + 2, firstPiece);
    this.link(rim[3] + 1, rim[0] + 2, secondPiece);
    this.flipOutward(4);
  }

  /** After an insertion, only sides that face the new vertex can be wrong. */
  private flipOutward(count: number): void {
    const { suspects } = this;
    for (let k = 0; k < count; k++) suspects.push(this.rim[k]);
    for (let side = suspects.pop(); side !== undefined; side = suspects.pop()) {
      if (!this.shouldFlip(side)) continue;
      suspects.push(3 * triangleOf(side), 3 * triangleOf(this.twin[side]));
      this.flip(side);
    }
  }

  /** The side from a to b, or NONE; neither is on the frame. It turns about both, since either may have thousands of neighbours. */
  sideBetween(a: number, b: number): number {
    let out = this.sideAt[a];
    let back = this.sideAt[b];
    do {
      if (this.end(out) === b) return out;
      if (this.end(back) === a) return this.twin[back];
      out = this.around(out);
      back = this.around(back);
    } while (out !== this.sideAt[a] && back !== this.sideAt[b]);
    return NONE;
  }

  /**
   * Follows a straight line that leaves a triangle through `side`, from (x0, y0) to (x, y). Returns the side with a
   * piece that stops it; else ~t for the triangle t where it ends or runs out of steps.
   */
  trace(side: number, x0: number, y0: number, x: number, y: number, steps: number): number {
    const { points } = this;
    let exit = side;
    for (let step = 0; step < steps; step++) {
      if (this.turnTo(this.start[exit], this.end(exit), x, y) > 0) break;
      if (this.piece[exit] !== NONE) return exit;
      const entry = this.twin[exit];
      const apex = this.apex(entry);
      exit = turn(x0, y0, x, y, points[2 * apex], points[2 * apex + 1]) > 0 ? next(entry) : previous(entry);
    }
    return ~triangleOf(exit);
  }
}
